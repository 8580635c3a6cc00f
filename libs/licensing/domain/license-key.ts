import { randomInt } from 'node:crypto';

/** No I, L, O or U: a key is read aloud to support. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/** Four groups of five characters, 100 random bits. */
export function newLicenseKey(): string {
  const group = (): string =>
    Array.from({ length: 5 }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
  return Array.from({ length: 4 }, group).join('-');
}
