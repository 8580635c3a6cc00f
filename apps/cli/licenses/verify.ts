import { BulcError, type Unlocked, verifySession } from '#client';
import { configError, trustedIssuers, trustedKeys } from '../config.js';
import type { Flags } from '../program.js';
import { deviceFingerprint } from '../storage/device-id.js';
import { readState, updateState } from '../storage/machine-state.js';
import { readText } from '../storage/read.js';
import { checkedProduct, sessionPath } from './session-path.js';

/** Checks a session against this machine, or throws the reason as a refusal. */
export async function check(
  text: string,
  productCode: string,
  options: { allowOffline?: boolean; latestSeen: number },
): Promise<Unlocked> {
  const keys = trustedKeys();
  if (!keys)
    throw configError(
      'This build has no keys embedded. Set BULC_PUBLIC_KEY_FILE to the output of: bulc-server keys export',
    );
  const issuer = trustedIssuers(readState().issuer);
  const result = verifySession(text, {
    ...options,
    keys,
    issuer,
    productCode,
    deviceFingerprint: await deviceFingerprint(),
  });
  if (result.valid) return result;
  throw new BulcError('refused', result.reason, result.message);
}

export function report({ mode, licenseId, entitlements, values, expiresAt }: Unlocked, path: string): object {
  return {
    ok: true,
    valid: true,
    mode,
    licenseId,
    entitlements,
    values,
    expiresAt: new Date(expiresAt * 1000).toISOString(),
    sessionPath: path,
  };
}

export async function verify(flags: Flags): Promise<object> {
  const productCode = checkedProduct(flags.product);
  const path = sessionPath(flags, productCode);
  const text = readText(path);
  if (text === null)
    throw new BulcError('refused', 'SESSION_NOT_FOUND', `There is no session at ${path}. Validate first.`);

  // Noted before the check, so that having seen a token expire cannot be undone by the clock.
  const [{ latestSeen }, now] = [readState(), Math.floor(Date.now() / 1000)];
  if (now > latestSeen) updateState({ latestSeen: now });
  return report(await check(text, productCode, { allowOffline: flags['allow-offline'], latestSeen }), path);
}
