import { rm } from 'node:fs/promises';
import { BulcError, type SessionFile, sessionFileOf, type Verdict } from '#client';
import { trustedKeys } from '../config.js';
import { type Flags, note } from '../program.js';
import { deviceFingerprint } from '../storage/device-id.js';
import { readState, updateState } from '../storage/machine-state.js';
import { readJson } from '../storage/read.js';
import { replaceFile, withLock } from '../storage/write.js';
import { checkedProduct, defaultSessionPaths, sessionPath } from './session-path.js';
import { check } from './verify.js';

/** The session file that a command's flags name, if there is one. `--license` alone names the file that holds it. */
export function namedPath(flags: Flags): string | undefined {
  if ((flags.out ?? flags.product) !== undefined) return sessionPath(flags, flags.product);
  const licenseId = flags.license?.trim().toLowerCase();
  return licenseId && defaultSessionPaths().find((path) => storedSession(path).licenseId === licenseId);
}

export function storedSession(path: string | undefined): Partial<SessionFile> {
  return (path === undefined ? null : readJson(path)) ?? {};
}

/** Stores a verdict once its token has been verified. Answers the file's path. */
export async function keepVerdict(flags: Flags, verdict: Verdict): Promise<string> {
  const file = sessionFileOf(verdict, await deviceFingerprint());
  if (trustedKeys()) {
    const { issuedAt } = await check(
      JSON.stringify(file),
      checkedProduct(flags.product ?? verdict.productCode),
      { latestSeen: 0 },
    ).catch((error: unknown) => {
      throw error instanceof BulcError && error.code === 'EXPIRED' ? clockAhead(verdict) : error;
    });
    noteSignedTime(issuedAt);
  } else {
    note('The token was stored unchecked: this build has no keys, and BULC_PUBLIC_KEY_FILE is not set.');
  }
  const path = sessionPath(flags, verdict.productCode);
  await withLock(path, () => replaceFile(path, file));
  return path;
}

/** A token that has only just been signed looks expired for no other reason. */
function clockAhead({ serverTime }: Verdict): BulcError {
  const message = `This machine's clock shows ${new Date().toISOString()}, but the server's ${serverTime}. Correct the clock.`;
  return new BulcError('refused', 'CLOCK_AHEAD', message);
}

/** A newly signed time also clears a mark that a clock, once wrongly ahead, left in the future. */
export function noteSignedTime(signedAt: number): void {
  if (signedAt >= readState().latestSigned) updateState({ latestSigned: signedAt, latestSeen: signedAt });
}

/** The server has said no, so the stored tokens must not say yes. Any other failure leaves them. */
export async function clearIfRefused(flags: Flags, error: unknown): Promise<void> {
  const path = namedPath(flags);
  if (!(error instanceof BulcError) || path === undefined) return;
  // A wrong activation id is a mistake in the request, and `serverTime` tells a verdict from a local check.
  const refused =
    error.kind === 'refused' && 'serverTime' in error.details && error.code !== 'INVALID_ACTIVATION_IDS';
  const { licenseId } = storedSession(path);
  const concernsFile =
    licenseId !== undefined && (flags.license?.trim().toLowerCase() ?? licenseId) === licenseId;
  if (concernsFile && (refused || error.code === 'ACCOUNT_DISABLED'))
    await withLock(path, () => rm(path, { force: true }));
}

/** After a release the session token must stop working here too. The device keeps its slot and its offline token. */
export async function dropSessionToken(path: string, licenseId: string): Promise<void> {
  await withLock(path, async () => {
    const stored = storedSession(path);
    if (stored.sessionToken && stored.licenseId === licenseId)
      await replaceFile(path, { ...stored, sessionToken: null });
  });
}
