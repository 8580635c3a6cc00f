import { describe, expect, it } from '@jest/globals';
import { cellWriter } from './csv-cells.js';

const write = cellWriter('Asia/Seoul');

describe('an exported cell', () => {
  it.each([
    '=1+1',
    '+1',
    '-1+1',
    '@SUM(A1)',
    '\tx',
    '\rx',
    '＝1',
    '＋1',
    '－1',
    '＠x',
    '  =1',
    '\u3000\u200b=1',
  ])('cannot run %j as a formula', (text) => expect(write(text)).toBe(`'${text}`));

  it('holds no formula for an Excel that splits at semicolons', () => {
    expect(write('a;=1\n@b')).toBe("a;'=1\n'@b");
  });

  it.each(['001', '1E5', '1.10', '3-1', '2027-03-01', 'MAR-1', 'SEPT2', '123456789012', 'TRUE'])(
    'keeps the code %s from becoming a number or a date',
    (code) => expect(write(code)).toBe(`'${code}`),
  );

  it.each(['김민', 'a-b@example.com', 'INV-2027-000001', '123-45-67890', '127.0.0.1', '42', 'MARKET-1'])(
    'leaves %s alone',
    (text) => expect(write(text)).toBe(text),
  );

  it('writes numbers as numbers and times in the billing zone', () => {
    expect([-19.99, -0, null, new Date('2027-02-28T15:00:00.500Z')].map(write)).toEqual([
      '-19.99',
      '0',
      '',
      '2027-03-01 00:00:00',
    ]);
  });
});
