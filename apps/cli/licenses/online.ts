import type { DeviceRequest, Verdict } from '#client';
import { connect } from '../connect.js';
import { type Flags, note, usageError } from '../program.js';
import { deviceFingerprint } from '../storage/device-id.js';
import { checkedId, deviceRequest } from './device-request.js';
import { type Hold, unlessHeld } from './holders.js';
import { checkedProduct } from './session-path.js';
import { clearIfRefused, dropSessionToken, keepVerdict, namedPath, storedSession } from './session-store.js';

export async function list({ product }: Flags): Promise<object> {
  return {
    ok: true,
    licenses: await connect().licenses(product === undefined ? undefined : checkedProduct(product)),
  };
}

export function validate(flags: Flags): Promise<object> {
  return ask(flags, (request) => connect().validate(request));
}

export function validateForce(flags: Flags): Promise<object> {
  const ids = (flags.deactivate ?? [])
    .flatMap((given) => given.split(','))
    .map((id) => checkedId('deactivate', id));
  if (flags.license === undefined || ids.length === 0)
    throw usageError('--license and --deactivate are required.');
  const licenseId = checkedId('license', flags.license);
  return ask(flags, (request) =>
    connect().validateForce({ ...request, licenseId, deactivateActivationIds: ids }),
  );
}

export function heartbeat(given: Flags): Promise<object> {
  // The name that the device was given when it validated stays.
  return ask(withStoredLicense(given), (request) =>
    connect().heartbeat({ ...request, deviceDisplayName: given.name }),
  );
}

export async function release(given: Flags): Promise<object> {
  const flags = withStoredLicense(given);
  const { licenseId } = await deviceRequest(flags);
  if (licenseId === undefined) return { ok: true, released: false };
  const path = namedPath(flags);
  const productCode = flags.product ?? storedSession(path).productCode;
  const released = await releaseSession({ productCode, licenseId }, path);
  if (!released)
    note('A program started with bulc-lic run still needs the session, and releases it at its end.');
  return { ok: true, released, licenseId };
}

/** False if a `run` still needs it. */
export function releaseSession(
  held: Hold & { licenseId: string },
  path: string | undefined,
): Promise<boolean> {
  return unlessHeld(held, async () => {
    await connect().release(held.licenseId, await deviceFingerprint());
    if (path) await dropSessionToken(path, held.licenseId);
  });
}

function withStoredLicense(flags: Flags): Flags {
  const { licenseId } = storedSession(namedPath(flags));
  return { ...flags, license: flags.license ?? (typeof licenseId === 'string' ? licenseId : undefined) };
}

async function ask(flags: Flags, call: (request: DeviceRequest) => Promise<Verdict>): Promise<object> {
  try {
    const verdict = await call(await deviceRequest(flags));
    return { ok: true, ...verdict, sessionPath: await keepVerdict(flags, verdict) };
  } catch (error) {
    await clearIfRefused(flags, error);
    throw error;
  }
}
