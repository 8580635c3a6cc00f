import { randomInt } from 'node:crypto';

/** No I, L, O or U: these codes are read aloud and typed from paper. Each character holds five bits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/** Random groups of characters, joined by hyphens. */
export function readableCode(groups: number, length: number): string {
  const group = (): string =>
    Array.from({ length }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
  return Array.from({ length: groups }, group).join('-');
}

/** The characters of a code as someone typed it: in any case or width, with any spacing, and O for 0 or I for 1. */
export function typedCode(text: string): string {
  return text
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s\p{Pd}\p{Cf}]/gu, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1');
}
