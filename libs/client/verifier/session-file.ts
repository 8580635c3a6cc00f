import type { OfflineGrant } from '../api/types.js';
import {
  type Expectations,
  failure,
  type Failure,
  type LicenseClaims,
  parseObject,
  type Values,
  verifyToken,
} from './token.js';

/** session.json. Only the two tokens count; the other fields are for display. */
export interface SessionFile {
  schemaVersion: '2';
  productCode: string;
  licenseId: string;
  deviceFingerprint: string;
  /** Null after a release, and on a machine that works from an offline grant. */
  sessionToken: string | null;
  status: string;
  validUntil: string | null;
  entitlements: string[];
  offlineToken: string | null;
  offlineTokenExpiresAt: string | null;
  issuedAt: string;
}

export interface Unlocked {
  valid: true;
  mode: 'online' | 'offline';
  licenseId: string;
  entitlements: string[];
  values: Values;
  /** Both in epoch seconds. */
  issuedAt: number;
  expiresAt: number;
}

export type Verification = Unlocked | Failure;

export function sessionFileOf(
  answer: OfflineGrant & { sessionToken?: string },
  deviceFingerprint: string,
): SessionFile {
  const {
    productCode,
    licenseId,
    sessionToken = null,
    status,
    validUntil,
    entitlements,
    offlineToken,
    offlineTokenExpiresAt,
  } = answer;
  return {
    ...{ schemaVersion: '2', productCode, licenseId, deviceFingerprint, sessionToken },
    ...{ status, validUntil, entitlements, offlineToken, offlineTokenExpiresAt, issuedAt: answer.serverTime },
  };
}

/** Decides from the text of session.json what may be unlocked. */
export function verifySession(
  text: string,
  expected: Expectations & { allowOffline?: boolean },
): Verification {
  const file = parseObject(text);
  if (!file) return failure('MALFORMED_SESSION');
  if (file.schemaVersion !== '2') return failure('UNSUPPORTED_SCHEMA');

  const online = verifyToken(file.sessionToken, 'session', expected);
  if (online.valid) return unlocked('online', online.claims);
  if (!expected.allowOffline || online.reason === 'CLOCK_SET_BACK') return online;

  const offline = verifyToken(file.offlineToken, 'offline', expected);
  if (offline.valid) return unlocked('offline', offline.claims);
  const merelyOver = online.reason === 'EXPIRED' || online.reason === 'TOKEN_MISSING';
  return merelyOver && offline.reason !== 'TOKEN_MISSING' ? offline : online;
}

function unlocked(mode: Unlocked['mode'], { sub, ent, val = {}, iat, exp }: LicenseClaims): Unlocked {
  return { valid: true, mode, licenseId: sub, entitlements: ent, values: val, issuedAt: iat, expiresAt: exp };
}
