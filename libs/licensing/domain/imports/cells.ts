import { truncate } from '#platform/domain';

/** Something that cannot be read. The message says why, and what to write instead. */
export class Unreadable extends Error {}

/** Drops what is not part of the value: width, invisible characters, outer spaces, and the marks that force text. */
export function tidyCell(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace(/\p{Cf}|[^\P{Cc}\t\n]/gu, '')
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2')
    .trim();
}

/** Only its letters and digits, for comparing words as people type them. */
export function wordOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${truncate(text, 60)}…` : text);
}
