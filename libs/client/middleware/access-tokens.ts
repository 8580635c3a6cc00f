import { createRemoteJWKSet, customFetch, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { textOf } from '../api/http.js';
import { AccessRefused, unauthorized, unavailable } from './access-refused.js';
import type { AccessUser } from './types.js';

export interface TokenRules {
  serverUrl: string;
  timeoutMs: number;
  issuer: string;
  clientIds: string[];
}

const KEY_FETCH_INTERVAL_MS = 5000;

/** Verifies access tokens with the server's published sign-in keys. */
export class AccessTokens {
  private readonly keys: JWTVerifyGetKey;
  private nextFetchAt = 0;

  constructor(private readonly rules: TokenRules) {
    this.keys = createRemoteJWKSet(new URL(`${rules.serverUrl}/.well-known/jwks.json`), {
      timeoutDuration: rules.timeoutMs,
      cooldownDuration: KEY_FETCH_INTERVAL_MS,
      [customFetch]: (url, init) => this.fetchKeys(url, init),
    });
  }

  async userOf(token: string): Promise<AccessUser> {
    const { issuer, clientIds } = this.rules;
    const checks = { issuer, algorithms: ['RS256'], requiredClaims: ['exp'] };
    const { payload } = await jwtVerify(token, this.keyFor.bind(this), checks).catch((error: unknown) => {
      if (error instanceof AccessRefused) throw error;
      throw error instanceof errors.JWTExpired
        ? new AccessRefused(401, 'TOKEN_EXPIRED', 'The access token has expired. Refresh it.')
        : unauthorized();
    });
    const [id, email, clientId = null] = [payload.sub, payload.email, payload.client_id].map(textOf);
    if (payload.type !== 'access' || !id || !email) throw unauthorized();
    // Otherwise any application that a user signed in to could act for them here.
    if (clientId !== null && !clientIds.includes(clientId))
      throw new AccessRefused(401, 'WRONG_CLIENT', 'The access token was issued to another application.');
    return { id, email, clientId };
  }

  /** Tells a token that names no key of the server's from a server that cannot say. */
  private async keyFor(...named: Parameters<JWTVerifyGetKey>): Promise<Awaited<ReturnType<JWTVerifyGetKey>>> {
    try {
      return await this.keys(...named);
    } catch (error) {
      const isUnknown =
        error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys;
      throw isUnknown ? unauthorized() : unavailable(error);
    }
  }

  /** jose waits only after a success, so strangers could make it hammer a server that is failing. */
  private fetchKeys(url: string, init: RequestInit): Promise<Response> {
    if (Date.now() < this.nextFetchAt) return Promise.reject(new Error('The last fetch of the keys failed.'));
    this.nextFetchAt = Date.now() + KEY_FETCH_INTERVAL_MS;
    return fetch(url, init);
  }
}
