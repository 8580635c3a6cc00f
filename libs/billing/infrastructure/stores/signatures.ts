import { createHmac } from 'node:crypto';
import { isSameSecret } from '#platform';

const TOLERANCE_MS = 5 * 60_000;

export const SIGNATURE_STATES = ['NOT_CHECKED', 'VALID', 'MISSING', 'INVALID'] as const;
export type SignatureState = (typeof SIGNATURE_STATES)[number];

export interface Signature {
  /** As it was sent, since it is signed too. */
  stamp: string;
  signedAtMs: number;
  /** Hexadecimal. A store that is changing its secret may send several. */
  digests: string[];
}

/** Both stores sign `<stamp>.<body>` with HMAC-SHA256. */
export function checkSignature(
  secret: string | undefined,
  signature: Signature | null,
  body: Buffer,
  realNow: Date,
): SignatureState {
  if (secret === undefined) return 'NOT_CHECKED';
  if (!signature) return 'MISSING';
  const expected = createHmac('sha256', secret).update(`${signature.stamp}.`).update(body).digest('hex');
  const isFresh = Math.abs(realNow.getTime() - signature.signedAtMs) <= TOLERANCE_MS;
  return isFresh && signature.digests.some((digest) => isSameSecret(digest.toLowerCase(), expected))
    ? 'VALID'
    : 'INVALID';
}
