import { createHash, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { BulcError } from './bulc-error.js';
import { type Connection, send, textOf, unexpected } from './http.js';
import { withLoopbackRedirect } from './loopback.js';
import type { Tokens } from './token-store.js';

export interface DevicePrompt {
  userCode: string;
  verificationUri: string;
  verificationUriComplete: string;
}

const AUTH_ERRORS = ['invalid_grant', 'access_denied', 'expired_token', 'authorization_pending', 'slow_down'];

/** Signs a public client in at the server's OAuth endpoints. */
export class OAuthLogin {
  constructor(private readonly options: Connection & { clientId?: string }) {}

  /** Authorization code with PKCE, on a loopback redirect. `show` must get the address into a browser on this machine. */
  async withBrowser(show: (address: string) => unknown, waitMs = 300_000): Promise<Tokens> {
    // Otherwise a server that is down would look like a user who never finishes.
    await send(this.options, '/.well-known/oauth-authorization-server', {});
    const [verifier, state] = [randomBytes(32).toString('base64url'), randomBytes(16).toString('base64url')];
    const { code, redirectUri } = await withLoopbackRedirect(state, waitMs, (redirect) => {
      const query = new URLSearchParams({
        ...{ response_type: 'code', client_id: this.clientId, redirect_uri: redirect, state },
        ...{
          code_challenge: createHash('sha256').update(verifier).digest('base64url'),
          code_challenge_method: 'S256',
        },
      });
      return show(`${this.options.serverUrl.replace(/\/+$/, '')}/oauth/authorize?${query.toString()}`);
    });
    return this.requestTokens({
      grant_type: 'authorization_code',
      code,
      code_verifier: verifier,
      redirect_uri: redirectUri,
    });
  }

  /** The device flow. `show` must tell the user where to go on another machine. */
  async withDeviceCode(show: (prompt: DevicePrompt) => unknown, waitMs = Infinity): Promise<Tokens> {
    const begun = await this.post('/oauth/device_authorization', {});
    const [deviceCode, userCode, verificationUri] = [
      begun.device_code,
      begun.user_code,
      begun.verification_uri,
    ].map(textOf);
    if (!deviceCode || !userCode || !verificationUri) throw unexpected(200);
    await show({
      userCode,
      verificationUri,
      verificationUriComplete: textOf(begun.verification_uri_complete) ?? verificationUri,
    });

    const giveUpAt = performance.now() + Math.min(waitMs, Number(begun.expires_in) * 1000);
    let intervalMs = (Number(begun.interval) || 5) * 1000;
    while (performance.now() < giveUpAt) {
      await sleep(intervalMs);
      try {
        return await this.requestTokens({
          grant_type: 'urn:ietf:params:oauth:grant-type:device_code',
          device_code: deviceCode,
        });
      } catch (error) {
        const { kind, code } = error as BulcError;
        if (code === 'SLOW_DOWN' || kind === 'server') intervalMs += 5000;
        else if (code !== 'AUTHORIZATION_PENDING' && kind !== 'network') throw error;
      }
    }
    throw new BulcError('auth', 'LOGIN_TIMEOUT', 'Nobody allowed the sign-in in time.');
  }

  refresh(refreshToken: string): Promise<Tokens> {
    return this.requestTokens({ grant_type: 'refresh_token', refresh_token: refreshToken });
  }

  async revoke(token: string): Promise<void> {
    await this.post('/oauth/revoke', { token });
  }

  private get clientId(): string {
    return this.options.clientId ?? 'bulc-auth';
  }

  private async requestTokens(form: Record<string, string>): Promise<Tokens> {
    const answer = await this.post('/oauth/token', form);
    const [accessToken, refreshToken, seconds] = [
      textOf(answer.access_token),
      textOf(answer.refresh_token),
      Number(answer.expires_in),
    ];
    if (!accessToken || !refreshToken || !(seconds > 0)) throw unexpected(200);
    return {
      accessToken,
      refreshToken,
      accessTokenExpiresAt: new Date(Date.now() + seconds * 1000).toISOString(),
    };
  }

  private async post(path: string, form: Record<string, string>): Promise<Record<string, unknown>> {
    const { status, body } = await send(this.options, path, {
      method: 'POST',
      body: new URLSearchParams({ ...form, client_id: this.clientId }),
    });
    if (status < 300) return body;
    const error = String(body.error);
    const message = textOf(body.error_description ?? body.message) ?? error;
    throw new BulcError(AUTH_ERRORS.includes(error) ? 'auth' : 'client', error.toUpperCase(), message);
  }
}
