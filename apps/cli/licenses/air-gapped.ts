import { resolve } from 'node:path';
import { BulcError, type DeviceRequest, type OfflineGrant, sessionFileOf } from '#client';
import { connect } from '../connect.js';
import type { Flags } from '../program.js';
import { deviceFingerprint } from '../storage/device-id.js';
import { readState } from '../storage/machine-state.js';
import { readJson, readText } from '../storage/read.js';
import { replaceFile, withLock } from '../storage/write.js';
import { checkedId, deviceRequest } from './device-request.js';
import { checkedProduct, sessionPath } from './session-path.js';
import { noteSignedTime } from './session-store.js';
import { check, report } from './verify.js';

/** These files are carried from machine to machine, often by someone else, and work on only one. */
const CARRIED = 0o644;

/** On the air-gapped machine. The file is the very body that the API takes. */
export async function writeRequest(flags: Flags): Promise<object> {
  const request = await deviceRequest(flags);
  const requestPath = resolve(flags.out ?? 'offline-request.json');
  await replaceFile(requestPath, request, CARRIED);
  return { ok: true, requestPath, deviceFingerprint: request.deviceFingerprint };
}

/** On a connected machine, signed in as the licence's owner. */
export async function fetchGrant({ license, out }: Flags, file: string): Promise<object> {
  const request = readCarried(file, 'deviceFingerprint', 'offline-request') as unknown as DeviceRequest;
  const grant = await connect().offlineGrant({
    ...request,
    ...(license !== undefined && { licenseId: checkedId('license', license) }),
  });
  const grantPath = resolve(out ?? 'offline-grant.json');
  await replaceFile(grantPath, grant, CARRIED);
  return {
    ok: true,
    grantPath,
    licenseId: grant.licenseId,
    offlineTokenExpiresAt: grant.offlineTokenExpiresAt,
  };
}

/** Back on the air-gapped machine. A grant that does not verify replaces nothing. */
export async function importGrant(flags: Flags, file: string): Promise<object> {
  const grant = readCarried(file, 'offlineToken', 'offline-grant') as unknown as OfflineGrant;
  const productCode = checkedProduct(flags.product ?? grant.productCode);
  const session = { ...sessionFileOf(grant, await deviceFingerprint()), sessionToken: null };
  const checkAt = (latestSeen: number): ReturnType<typeof check> =>
    check(JSON.stringify(session), productCode, { allowOffline: true, latestSeen });

  const unlocked = await checkAt(0);
  const state = readState();
  // Only a grant newer than any before it may move the mark back; an old one must not undo an expiry.
  if (unlocked.issuedAt > state.latestSigned) noteSignedTime(unlocked.issuedAt);
  else await checkAt(state.latestSeen);

  const path = sessionPath(flags, productCode);
  await withLock(path, () => replaceFile(path, session));
  return report(unlocked, path);
}

function readCarried(file: string, field: string, writtenBy: string): Record<string, unknown> {
  if (readText(file) === null)
    throw new BulcError('client', 'FILE_NOT_FOUND', `There is no file at ${resolve(file)}.`);
  const content = readJson(file);
  if (!content)
    throw new BulcError(
      'client',
      'WRONG_FILE',
      `${file} is not a JSON object. Use the file just as ${writtenBy} wrote it.`,
    );
  if (typeof content[field] === 'string') return content;
  const refusal = typeof content.errorCode === 'string' ? ` It holds the refusal ${content.errorCode}.` : '';
  throw new BulcError(
    'client',
    'WRONG_FILE',
    `${file} is not from ${writtenBy}: it has no ${field}.${refusal}`,
  );
}
