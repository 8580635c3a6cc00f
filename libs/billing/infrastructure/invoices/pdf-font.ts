import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Font } from 'fontkit';

/** Whatever its name says, this file is the whole font: all of Hangul, with Latin, Cyrillic and kana. */
const FONT_FILE = '@fontsource/pretendard/files/pretendard-latin-400-normal.woff2';

const graphemes = new Intl.Segmenter();

let loading: Promise<Font> | undefined;

/** Shared by all documents, since reading its tables takes longer than writing an invoice. */
export function pdfFont(): Promise<Font> {
  return (loading ??= load());
}

/** Puts a box for each character that the font lacks. pdfkit would misjudge its width and overrun the line. */
export function printable(text: string, font: Font): string {
  const hasGlyph = (character: string): boolean => font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
  return Array.from(graphemes.segment(text), ({ segment }) =>
    Array.from(segment).every(hasGlyph) ? segment : '□',
  ).join('');
}

async function load(): Promise<Font> {
  const [{ create }, { default: decompress }] = await Promise.all([
    import('fontkit'),
    import('woff2-encoder/decompress'),
  ]);
  // pdfkit cannot embed WOFF2, and would inflate the package's WOFF again for every glyph.
  const trueType = await decompress(await readFile(createRequire(import.meta.url).resolve(FONT_FILE)));
  const font = create(Buffer.from(trueType)) as Font;
  // A glyph first met as a part of another, like the u of ü, would be cached without its character,
  // and could not be searched for or copied in later documents.
  for (const codePoint of font.characterSet) font.glyphForCodePoint(codePoint);
  return font;
}
