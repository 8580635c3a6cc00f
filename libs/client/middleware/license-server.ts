import { type Connection, send, textOf, unexpected } from '../api/http.js';
import { AccessRefused, unauthorized, unavailable } from './access-refused.js';
import type { AccessLicense, QuotaUse } from './types.js';

export interface Subject {
  productCode: string;
  organizationId?: string;
}

export interface Use extends Subject {
  metric: string;
  /** The server refuses null, but would take a missing amount for 1. */
  amount: number | null;
  resource?: string;
}

/** The two calls that a gate makes with its user's token. Whatever is not a clear yes is thrown as a refusal. */
export class LicenseServer {
  constructor(private readonly connection: Connection) {}

  async licenseOf(token: string, { productCode, organizationId }: Subject): Promise<AccessLicense> {
    const query = new URLSearchParams({ productCode, ...(organizationId && { organizationId }) });
    const body = await this.call(token, `/api/v1/me/current-license?${query.toString()}`);
    if (!Array.isArray(body.entitlements)) throw unavailable(unexpected(200));
    return body as unknown as AccessLicense;
  }

  /** No Idempotency-Key is passed on: the route runs for every request, so every request must count. */
  async consume(token: string, use: Use): Promise<QuotaUse> {
    const body = await this.call(token, '/api/v1/usage/consume', use);
    if (typeof body.used !== 'number') throw unavailable(unexpected(200));
    const { used, limit, remaining } = body as unknown as QuotaUse;
    return { used, limit, remaining };
  }

  private async call(token: string, path: string, json?: object): Promise<Record<string, unknown>> {
    const { status, body } = await send(this.connection, path, {
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      ...(json && { method: 'POST', body: JSON.stringify(json) }),
    }).catch((error: unknown) => {
      throw unavailable(error);
    });
    if (status === 200) return body;
    const [code = '', message = ''] = [body.error, body.message].map(textOf);
    if (status === 401) throw unauthorized();
    if (code.startsWith('LICENSE_'))
      throw new AccessRefused(403, 'SUBSCRIPTION_REQUIRED', 'This needs an active subscription.', {
        details: { reason: code },
      });
    if (status === 400 || status === 403 || status === 409)
      throw new AccessRefused(status, code, message, { details: body.details });
    throw unavailable(unexpected(status));
  }
}
