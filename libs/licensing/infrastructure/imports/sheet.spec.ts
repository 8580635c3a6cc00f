import { describe, expect, it } from '@jest/globals';
import iconv from 'iconv-lite';
import { Sheet } from './sheet.js';

async function rowsOf(content) {
  const sheet = await Sheet.open(Buffer.from(content));
  const rows = [];
  for await (const batch of sheet.batches()) rows.push(...batch.map(({ line, cells }) => [line, ...cells]));
  return rows;
}

describe('a sheet', () => {
  const encodings = ['utf8', 'utf16le', 'utf16be'].flatMap((name) => [
    [name, true],
    [name, false],
  ]);

  it.each([...encodings, ['cp949', false]])('reads the same in %s, with a mark: %s', async (name, addBOM) => {
    for (const [delimiter, newline] of [
      [',', '\r\n'],
      [';', '\n'],
      ['\t', '\r'],
    ]) {
      const text = '고객, 명단; 2027\n\n이메일|요금제|비고\na@b.kr|PRO|"똠방\n각하"\n||\n\nc@d.kr|PRO|'
        .replaceAll('|', delimiter)
        .replaceAll('\n', newline);

      expect(await rowsOf(iconv.encode(text, name, { addBOM }))).toEqual([
        [4, 'a@b.kr', 'PRO', '똠방\n각하'],
        [8, 'c@d.kr', 'PRO', ''],
      ]);
    }
  });

  it.each([
    ['sep=;\nemail;plan\na@b.kr;001', 3],
    ['\n\nemail,plan\n\n a@b.kr , "001" \n', 5],
    ['"Two\nlines"\n"e\nmail",plan\nａ＠b.kr\u200b,="001"', 5],
    ["email,plan\na@b.kr,'001\n\u001a", 2],
  ])('finds the row and its line in %j', async (text, line) => {
    expect(await rowsOf(text)).toEqual([[line, 'a@b.kr', '001']]);
  });

  it('stays UTF-8 despite a stray byte', async () => {
    const bytes = Buffer.concat([Buffer.from('이메일,요금제,비고\na@b.kr,PRO,'), Buffer.from([0xe9])]);

    expect(await rowsOf(bytes)).toEqual([[2, 'a@b.kr', 'PRO', '\ufffd']]);
  });

  it('keeps characters and line numbers whole across the pieces of a large file', async () => {
    const rows = await rowsOf(iconv.encode(`email,plan\r\n${'가,"나\r\n"\r\n'.repeat(33_000)}`, 'cp949'));

    expect(rows).toHaveLength(33_000);
    expect(rows.filter((row, index) => row.join() !== `${2 + index * 2},가,나`)).toEqual([]);
  });

  it.each([
    ['nothing', '', 1, /empty/],
    ['a workbook', 'PK\u0003\u0004…', 1, /\.xlsx/],
    ['no header', 'a@b.kr,PRO', 1, /No header/],
    ['half a header', 'Title\nemail,plna', 2, /no planCode column.*"plna"/],
    ['an open quote', 'email,plan\na,b\n\nc,"d\ne,f\n', 4, /never closed/],
    ['an endless row', `email,plan\na,b\n${','.repeat(400_000)}`, 3, /longer than 256 KB/],
  ])('refuses %s by its line', async (_name, text, line, message) => {
    await expect(rowsOf(text)).rejects.toMatchObject({ line, message: expect.stringMatching(message) });
  });
});
