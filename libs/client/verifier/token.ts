import { isUtf8 } from 'node:buffer';
import { verify } from 'node:crypto';
import type { PublicKey } from './public-keys.js';

export const FAILURES = {
  MALFORMED_SESSION: 'The session file is not a JSON object.',
  UNSUPPORTED_SCHEMA: 'The session file is not of schema version 2. Validate again.',
  TOKEN_MISSING: 'The session file holds no token. Validate again.',
  MALFORMED_TOKEN: 'The token is not a licence token.',
  WRONG_ALGORITHM: 'The token is not signed with RS256.',
  UNKNOWN_KEY: 'The token is signed with a key that this program does not know. It may need an update.',
  BAD_SIGNATURE: "The token's signature is wrong.",
  WRONG_ISSUER: 'The token comes from another server.',
  WRONG_TOKEN_TYPE: 'An offline token and a session token have changed places.',
  WRONG_PRODUCT: 'The token is for another product.',
  WRONG_DEVICE: 'The token is for another machine.',
  CLOCK_SET_BACK:
    "This machine's clock is more than two minutes behind a time that has already passed. Correct the clock.",
  EXPIRED: 'The token has expired.',
} as const;

export type Reason = keyof typeof FAILURES;

export interface Failure {
  valid: false;
  reason: Reason;
  message: string;
}

export interface Expectations {
  keys: PublicKey[];
  /** The server's public URL; any of them, if there are several. */
  issuer: string | string[];
  productCode: string;
  deviceFingerprint: string;
  /** In epoch seconds; this machine's clock by default. */
  now?: number;
  /** The latest time that this machine is known to have reached, in epoch seconds. Keep it between runs. */
  latestSeen?: number | null;
}

export type Values = Record<string, string | number | boolean>;

export interface LicenseClaims {
  iss: unknown;
  typ?: unknown;
  sub: string;
  aud: string;
  dfp: string;
  ent: string[];
  /** The plan's plain values, if it has any. */
  val?: Values;
  iat: number;
  exp: number;
}

const CLOCK_TOLERANCE_SECONDS = 120;

export function failure(reason: Reason): Failure {
  return { valid: false, reason, message: FAILURES[reason] };
}

export function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value)
      ? (value as Record<string, unknown>)
      : undefined;
  } catch {
    return undefined;
  }
}

export function verifyToken(
  token: unknown,
  kind: 'session' | 'offline',
  expected: Expectations,
): Failure | { valid: true; claims: LicenseClaims } {
  if (token === undefined || token === null || token === '') return failure('TOKEN_MISSING');
  const parts = typeof token === 'string' && /^[\w-]+\.[\w-]+\.[\w-]*$/.test(token) ? token.split('.') : [];
  const [header, claims] = parts
    .slice(0, 2)
    .map((part) => Buffer.from(part, 'base64url'))
    .map((bytes) => (isUtf8(bytes) ? parseObject(bytes.toString()) : undefined));
  if (!header || !claims || parts.some((part) => part.length % 4 === 1)) return failure('MALFORMED_TOKEN');
  if (header.alg !== 'RS256') return failure('WRONG_ALGORITHM');

  const keys = expected.keys.filter(({ kid }) => kid === undefined || kid === header.kid);
  if (keys.length === 0) return failure('UNKNOWN_KEY');
  const [content, signature] = [
    Buffer.from(parts.slice(0, 2).join('.')),
    Buffer.from(parts[2] ?? '', 'base64url'),
  ];
  if (!keys.some(({ key }) => verify('sha256', content, key, signature))) return failure('BAD_SIGNATURE');

  if (!isLicenseClaims(claims)) return failure('MALFORMED_TOKEN');
  const reason = objectionTo(claims, kind, expected);
  return reason ? failure(reason) : { valid: true, claims };
}

function isLicenseClaims(claims: object): claims is LicenseClaims {
  const { sub, aud, dfp, ent, iat, exp } = claims as Record<string, unknown>;
  const texts: unknown[] = Array.isArray(ent) ? [sub, aud, dfp, ...(ent as unknown[])] : [undefined];
  return (
    texts.every((value) => typeof value === 'string') && typeof iat === 'number' && typeof exp === 'number'
  );
}

function objectionTo(
  claims: LicenseClaims,
  kind: 'session' | 'offline',
  expected: Expectations,
): Reason | undefined {
  const [now, latestSeen] = [expected.now ?? Date.now() / 1000, expected.latestSeen ?? 0];
  // The server keeps product codes unique without regard to letter case.
  const folded = (code: string): string => code.replace(/[a-z]/g, (letter) => letter.toUpperCase());
  if (![expected.issuer].flat().some((issuer) => issuer === claims.iss)) return 'WRONG_ISSUER';
  if (claims.typ !== (kind === 'offline' ? 'offline' : undefined)) return 'WRONG_TOKEN_TYPE';
  if (folded(claims.aud) !== folded(expected.productCode + (kind === 'offline' ? ':offline' : '')))
    return 'WRONG_PRODUCT';
  if (claims.dfp !== expected.deviceFingerprint) return 'WRONG_DEVICE';
  if (now + CLOCK_TOLERANCE_SECONDS < Math.max(claims.iat, latestSeen)) return 'CLOCK_SET_BACK';
  return Math.max(now, latestSeen) >= claims.exp ? 'EXPIRED' : undefined;
}
