import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

/** For values too random to guess, such as tokens. Short ones need `SecretBox.digest`. */
export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function randomToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Hashes are compared, so that the time taken does not tell the length either. */
export function isSameSecret(one: string, other: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(one)), Buffer.from(sha256(other)));
}
