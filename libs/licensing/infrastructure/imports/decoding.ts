import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export const ENCODINGS = ['UTF-8', 'UTF-16LE', 'UTF-16BE', 'CP949'] as const;
export type Encoding = (typeof ENCODINGS)[number];

const CHUNK_BYTES = 32 * 1024;

const SAVE_AS_CSV = 'Save it as "CSV UTF-8" and send that.';
const SIGNATURES = {
  '504b0304': `This is an .xlsx workbook or a zip archive, not CSV. ${SAVE_AS_CSV}`,
  d0cf11e0: `This is an .xls or encrypted workbook, not CSV. ${SAVE_AS_CSV}`,
  '25504446': 'This is a PDF, not CSV.',
  '1f8b08': 'This file is compressed. Unpack it and send the CSV.',
  fffe0000: `This file is in UTF-32. ${SAVE_AS_CSV}`,
  '0000feff': `This file is in UTF-32. ${SAVE_AS_CSV}`,
};

export function whyNotText(bytes: Buffer): string | undefined {
  if (bytes.length === 0) return 'The file is empty.';
  const start = bytes.toString('hex', 0, 4);
  return Object.entries(SIGNATURES).find(([signature]) => start.startsWith(signature))?.[1];
}

/**
 * CP949 is what is left. Another code page does no harm as that: no byte of a delimiter or quote can be the
 * second of a CP949 pair, and a value that is misdecoded is no address, code or date.
 */
export function encodingOf(bytes: Buffer): Encoding {
  const start = bytes.toString('hex', 0, 3);
  if (start === 'efbbbf') return 'UTF-8';
  if (start.startsWith('fffe')) return 'UTF-16LE';
  if (start.startsWith('feff')) return 'UTF-16BE';
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) > sample.length / 16) return odd > even ? 'UTF-16LE' : 'UTF-16BE';
  return isUtf8(bytes) || isDamagedUtf8(sample) ? 'UTF-8' : 'CP949';
}

/** CP949 read as UTF-8 gives almost no Hangul, so a stray byte need not cost a file its Korean headings. */
function isDamagedUtf8(sample: Buffer): boolean {
  const count = (pattern: RegExp): number => sample.toString().match(pattern)?.length ?? 0;
  return count(/[가-힣]/g) > count(/\uFFFD/g);
}

/** The text in pieces, without a byte-order mark and with every kind of line break as \n. */
export function* textOf(bytes: Buffer, encoding: Encoding): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  let held = '';
  for (let offset = 0; offset < bytes.length; offset += CHUNK_BYTES) {
    const text = held + decoder.write(bytes.subarray(offset, offset + CHUNK_BYTES));
    held = text.endsWith('\r') ? '\r' : '';
    yield text.slice(0, text.length - held.length).replace(/\r\n?/g, '\n');
  }
  yield `${decoder.end() ?? ''}\n`;
}
