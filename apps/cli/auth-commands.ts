import { spawn } from 'node:child_process';
import { BulcError, OAuthLogin, type Tokens } from '#client';
import { serverUrl } from './config.js';
import { connect } from './connect.js';
import { type Flags, note, secondsFlag } from './program.js';
import { updateState } from './storage/machine-state.js';
import { StoredTokens } from './storage/stored-tokens.js';

export async function login(flags: Flags): Promise<object> {
  const oauth = new OAuthLogin({ serverUrl: serverUrl() });
  const waitMs = secondsFlag('timeout', flags.timeout, 1800);
  const tokens = flags.device
    ? await oauth.withDeviceCode(
        ({ userCode, verificationUri, verificationUriComplete }) =>
          note(
            `On any device, open\n  ${verificationUriComplete}\nor enter the code ${userCode} at ${verificationUri}`,
          ),
        waitMs,
      )
    : await oauth.withBrowser((address) => {
        note(`Sign in with a browser on this machine:\n  ${address}`);
        if (!flags['no-browser']) openBrowser(address);
      }, waitMs);

  await replaceTokens(tokens);
  const { iss, email } = claimsOf(tokens);
  updateState({ issuer: iss });
  return { ok: true, email };
}

/** Being offline signs nobody out, so then the stored tokens are reported as they are. */
export async function status(): Promise<object> {
  try {
    const stored = await new StoredTokens().read();
    if (!stored) throw new BulcError('auth', 'NOT_SIGNED_IN', 'Nobody is signed in.');
    const tokens = await connect()
      .currentTokens()
      .catch((error: unknown) => {
        if (error instanceof BulcError && ['network', 'server'].includes(error.kind)) return stored;
        throw error;
      });
    return {
      ok: true,
      signedIn: true,
      accessTokenExpiresAt: tokens.accessTokenExpiresAt,
      email: claimsOf(tokens).email,
    };
  } catch (error) {
    throw error instanceof BulcError && error.kind === 'auth'
      ? new BulcError('auth', error.code, error.message, { signedIn: false })
      : error;
  }
}

export async function logout(): Promise<object> {
  await replaceTokens(null);
  return { ok: true };
}

/** The former sign-in is ended at the server if it can be reached. */
async function replaceTokens(tokens: Tokens | null): Promise<void> {
  const store = new StoredTokens();
  const former = await store.exclusively(async () => {
    const stored = await store.read().catch(() => null);
    await store.write(tokens);
    return stored;
  });
  try {
    if (former) await new OAuthLogin({ serverUrl: serverUrl(), timeoutMs: 5000 }).revoke(former.refreshToken);
  } catch (error) {
    note(
      `The former sign-in is gone from this machine, but the server was not told: ${(error as Error).message}`,
    );
  }
}

/** Unverified, and so only for display and for a development build's issuer. */
function claimsOf({ accessToken }: Tokens): { iss?: string; email?: string } {
  try {
    return JSON.parse(Buffer.from(accessToken.split('.')[1] ?? '', 'base64url').toString()) as object;
  } catch {
    return {};
  }
}

/** No shell is involved, so the address stays one argument. */
function openBrowser(address: string): void {
  const openers: Partial<Record<string, string[]>> = {
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
    darwin: ['open'],
  };
  const [program = 'xdg-open', ...args] = openers[process.platform] ?? [];
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => note('No browser could be started. Open the address yourself, or use --device.'))
    .unref();
}
