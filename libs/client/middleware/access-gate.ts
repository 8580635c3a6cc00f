import type { IncomingMessage } from 'node:http';
import { AccessRefused, unauthorized } from './access-refused.js';
import { AccessTokens } from './access-tokens.js';
import { LicenseCache } from './license-cache.js';
import { LicenseServer } from './license-server.js';
import type { Access, AccessLicense, Requirement } from './types.js';

export interface AccessGateOptions {
  serverUrl: string;
  productCode: string;
  /** The OAuth clients whose tokens are accepted, beside those of a direct sign-in. */
  clientIds?: string[];
  /** The server's public URL, if `serverUrl` is another. */
  issuer?: string;
  /** 30 seconds by default. */
  cacheMs?: number;
  /** 5 seconds by default. */
  timeoutMs?: number;
}

const admitted = new WeakMap<IncomingMessage, Access>();

export function accessOf(request: IncomingMessage): Access {
  const access = admitted.get(request);
  if (!access) throw new Error('This route has neither requireAccess nor a SubscriptionGuard before it.');
  return access;
}

/** Decides which requests may use a product. Make one and share it among routes: it holds the caches. */
export class AccessGate {
  private readonly productCode: string;
  private readonly tokens: AccessTokens;
  private readonly server: LicenseServer;
  private readonly cache: LicenseCache;

  constructor(options: AccessGateOptions) {
    const { productCode, clientIds = [], cacheMs = 30_000, timeoutMs = 5000 } = options;
    const serverUrl = withoutEndSlash(options.serverUrl);
    const issuer = withoutEndSlash(options.issuer ?? serverUrl);
    this.productCode = productCode;
    this.tokens = new AccessTokens({ serverUrl, timeoutMs, issuer, clientIds });
    this.server = new LicenseServer({ serverUrl, timeoutMs });
    this.cache = new LicenseCache(cacheMs);
  }

  /** Throws an `AccessRefused`. The quota comes last, so that a refused request uses none. */
  async admit<Request extends IncomingMessage>(request: Request, needs: Requirement<Request>): Promise<void> {
    const [, token] = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '') ?? [];
    if (token === undefined) throw unauthorized();
    const user = await this.tokens.userOf(token);
    const subject = { productCode: this.productCode, organizationId: needs.organizationId?.(request) };
    if (subject.organizationId === '')
      throw new AccessRefused(400, 'VALIDATION_ERROR', 'organizationId must not be empty.');

    // The cache only ever says yes, so whoever has just paid gets in at once.
    const key = `${user.id} ${subject.organizationId ?? ''}`;
    let license = this.cache.get(key);
    if (!license || shortfallOf(license, needs)) {
      this.cache.delete(key);
      license = await this.server.licenseOf(token, subject);
      this.cache.set(key, license);
    }
    const shortfall = shortfallOf(license, needs);
    if (shortfall) throw shortfall;

    const access: Access = { user, license };
    if (needs.quota) {
      const { metric, amount = 1, resource } = needs.quota;
      const use = { metric, amount: typeof amount === 'number' ? amount : (amount(request) ?? null) };
      access.quota = await this.server.consume(token, { ...subject, ...use, resource: resource?.(request) });
    }
    admitted.set(request, access);
  }
}

function shortfallOf(
  license: AccessLicense,
  { plan, allowTrial = true, entitlement }: Requirement<never>,
): AccessRefused | undefined {
  if (plan && license.plan !== plan)
    return new AccessRefused(403, 'PLAN_REQUIRED', `This needs the ${plan} plan.`);
  if (license.isTrial && !allowTrial)
    return new AccessRefused(403, 'TRIAL_NOT_ALLOWED', 'This is not part of the trial.');
  if (entitlement === undefined || license.entitlements.includes(entitlement)) return undefined;
  return new AccessRefused(403, 'ENTITLEMENT_REQUIRED', `Your plan does not include ${entitlement}.`, {
    details: { entitlement },
  });
}

function withoutEndSlash(url: string): string {
  return url.replace(/\/+$/, '');
}
