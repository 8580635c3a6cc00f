import { BulcError } from './bulc-error.js';
import { type Answer, type Connection, send, textOf, unexpected } from './http.js';
import { OAuthLogin } from './oauth-login.js';
import type { Tokens, TokenStore } from './token-store.js';
import type { DeviceRequest, License, OfflineGrant, Verdict } from './types.js';

export interface BulcApiOptions extends Connection {
  tokens: TokenStore;
  /** The OAuth client that the tokens were issued to; `bulc-auth` by default. */
  clientId?: string;
}

const REFRESH_AHEAD_MS = 60_000;

/** The calls of a signed-in application. It refreshes its access token as needed. Every failure is a `BulcError`. */
export class BulcApi {
  constructor(private readonly options: BulcApiOptions) {}

  async licenses(productCode?: string): Promise<License[]> {
    const { licenses } = await this.call(
      `/me/licenses${productCode ? `?productCode=${encodeURIComponent(productCode)}` : ''}`,
    );
    if (!Array.isArray(licenses)) throw unexpected(200);
    return licenses as License[];
  }

  validate(request: DeviceRequest): Promise<Verdict> {
    return this.signed('/licenses/validate', request, 'sessionToken');
  }

  /** Removes the devices that a refusal's `activeSessions` named, and admits this one. */
  validateForce(
    request: DeviceRequest & { licenseId: string; deactivateActivationIds: string[] },
  ): Promise<Verdict> {
    return this.signed('/licenses/validate/force', request, 'sessionToken');
  }

  heartbeat(request: DeviceRequest): Promise<Verdict> {
    return this.signed('/licenses/heartbeat', request, 'sessionToken');
  }

  /** On behalf of an air-gapped machine. */
  offlineGrant(request: DeviceRequest): Promise<OfflineGrant> {
    return this.signed('/licenses/offline-grants', request, 'offlineToken');
  }

  async release(licenseId: string, deviceFingerprint: string): Promise<void> {
    await this.call('/licenses/release', { licenseId, deviceFingerprint });
  }

  async redeem(code: string): Promise<License> {
    return (await this.call('/redeem', { code })) as unknown as License;
  }

  /** Tokens that are good for at least another minute. */
  async currentTokens(): Promise<Tokens> {
    const tokens = (await this.options.tokens.read()) ?? notSignedIn();
    return Date.parse(tokens.accessTokenExpiresAt) - Date.now() > REFRESH_AHEAD_MS
      ? tokens
      : this.refresh(tokens);
  }

  /** Whoever gets the lock second finds the tokens already replaced, and uses those. */
  private refresh(stale: Tokens): Promise<Tokens> {
    const store = this.options.tokens;
    return store.exclusively(async () => {
      const stored = (await store.read()) ?? notSignedIn();
      if (stored.refreshToken !== stale.refreshToken) return stored;
      try {
        const fresh = await new OAuthLogin(this.options).refresh(stored.refreshToken);
        await store.write(fresh);
        return fresh;
      } catch (error) {
        if (!(error instanceof BulcError) || error.code !== 'INVALID_GRANT') throw error;
        await store.write(null);
        throw new BulcError('auth', 'SIGN_IN_ENDED', 'The sign-in has expired or was ended. Sign in again.');
      }
    });
  }

  private async signed<Result>(path: string, request: DeviceRequest, token: string): Promise<Result> {
    const answer = await this.call(path, request);
    if (answer.valid !== true || !textOf(answer[token]) || !textOf(answer.productCode)) throw unexpected(200);
    return answer as Result;
  }

  private async call(path: string, body?: object): Promise<Record<string, unknown>> {
    const attempt = ({ accessToken }: Tokens): Promise<Answer> =>
      send(this.options, `/api/v1${path}`, {
        method: body ? 'POST' : 'GET',
        headers: { authorization: `Bearer ${accessToken}`, 'content-type': 'application/json' },
        body: body && JSON.stringify(body),
      });
    const tokens = await this.currentTokens();
    let answer = await attempt(tokens);
    if (answer.status === 401) answer = await attempt(await this.refresh(tokens));
    if (answer.status < 300) return answer.body;
    throw errorOf(answer);
  }
}

function notSignedIn(): never {
  throw new BulcError('auth', 'NOT_SIGNED_IN', 'Nobody is signed in.');
}

function errorOf({ status, body }: Answer): BulcError {
  const { valid, errorCode, errorMessage, error, message, timestamp, ...details } = body;
  const code = String(errorCode ?? error);
  const text = textOf(errorMessage ?? message) ?? code;
  if (status === 401 || code === 'ACCOUNT_DISABLED') return new BulcError('auth', code, text);
  // An unknown route means a wrong address, not a missing licence.
  if (code === 'NOT_FOUND') return unexpected(status);
  return new BulcError(valid === false || status > 400 ? 'refused' : 'client', code, text, details);
}
