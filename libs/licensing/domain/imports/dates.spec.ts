import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { forAll } from '../../../../test/support/properties.js';
import { columnNamed, layoutOf } from './columns.js';
import { looksLikeDate, readDate } from './dates.js';

const SEOUL = { timeZone: 'Asia/Seoul' };
const read = (text, edge = 'start', rules = {}) => readDate(text, edge, { ...SEOUL, ...rules }).toISOString();

describe('a date in an import', () => {
  it.each([
    ...['2027-03-01', '2027.3.1', '2027. 3. 1.', '2027/03/01', '20270301', '2027년 3월 1일', '2027년3월1일'],
    ...['2027년 3월 1일 월요일', '2027.03.01(월)', '1 Mar 2027', '1-Mar-2027', 'Monday, March 1st, 2027'],
  ])('%s starts with its day in the billing zone, and as an end includes it', (text) => {
    expect([read(text), read(text, 'end')]).toEqual(['2027-02-28T15:00:00.000Z', '2027-03-01T15:00:00.000Z']);
    expect(looksLikeDate(text)).toBe(true);
  });

  it.each([
    ['2027-03-01 14:30', '05:30:00'],
    ['2027. 3. 1. 오후 2:30:15', '05:30:15'],
    ['2027-03-01 오후 12:05', '03:05:00'],
    ['2027년 3월 1일 오전 9시 5분', '00:05:00'],
    ['March 1, 2027, 2:30 PM', '05:30:00'],
    ['2027-03-01T00:00:00Z', '00:00:00'],
    ['2027-03-01 12:00:00 AM UTC', '00:00:00'],
    ['2027-03-01 10:00:00-0500', '15:00:00'],
    ['2027-03-01 10:00:00+09', '01:00:00'],
  ])('%s is that moment, as a start or an end', (text, utc) => {
    expect([read(text), read(text, 'end')]).toEqual(Array(2).fill(`2027-03-01T${utc}.000Z`));
  });

  it.each([
    ['03/04/2027', /ambiguous: either the day or the month/],
    ['27.3.1', /ambiguous: its year has two digits/],
    ['3/14/27', /ambiguous: its year has two digits/],
    ['1-Mar-27', /ambiguous: its year has two digits/],
    ['46447', /ambiguous: a spreadsheet's day number/],
    ['2027-03-01 00:00:00', /ambiguous: it could end as that day begins/],
    ['2027-02-29', /not a day of the calendar/],
    ['2027-13-01', /not a day of the calendar/],
    ['1 Smarch 2027', /not a day of the calendar/],
    ['2027-03', /not a date/],
    ['2027-03-011', /not a date/],
    ['2027-03-01 ~ 2028-02-28', /not a date/],
    ['2027-03-01 10:00 EST', /not a date/],
    ['2027-03-01 25:00', /time that does not exist/],
    ['2027-03-01 오전 13:00', /24-hour time/],
    ['1900-01-00', /between the years/],
  ])('%s is refused with the reason', (text, reason) => {
    expect(() => read(text, 'end')).toThrow(reason);
  });

  it('follows the clocks of a zone with summer time', () => {
    const rules = { timeZone: 'America/New_York' };

    expect(read('2027-03-14', 'end', rules)).toBe('2027-03-15T04:00:00.000Z');
    expect(() => read('2027-03-14 02:30', 'end', rules)).toThrow(/skipped or repeated/);
  });

  it('with the year last is read rightly or refused, and always read once the order is given', () => {
    const days = fc.date({ min: new Date('1990-01-01'), max: new Date('2099-01-01'), noInvalidDate: true });
    forAll(days, fc.constantFrom('DMY', 'MDY'), (date, dateOrder) => {
      const [year, month, day] = date.toISOString().slice(0, 10).split('-').map(Number);
      const text = dateOrder === 'DMY' ? `${day}/${month}/${year}` : `${month}/${day}/${year}`;
      const expected = new Date(Date.UTC(year, month - 1, day, -9)).toISOString();

      expect(read(text, 'start', { dateOrder })).toBe(expected);
      if (day > 12 || day === month) expect(read(text)).toBe(expected);
      else expect(() => read(text)).toThrow(/ambiguous/);
    });
  });
});

describe('a heading', () => {
  it.each([
    ['E-Mail *', 'email'],
    ['이메일 (필수)', 'email'],
    ['PLAN_CODE', 'planCode'],
    ['플랜\n코드', 'planCode'],
    ['시작일(YYYY-MM-DD)', 'validFrom'],
    ['만료일 (validUntil)', 'validUntil'],
    ['validUntil (UTC)', undefined],
    ['vaildUntil', undefined],
  ])('%j is %s', (heading, column) => {
    expect(columnNamed(heading)).toBe(column);
  });

  it("yields to a column's own name, and is refused beside an equal rival", () => {
    expect(layoutOf(['plan', 'email', 'planCode'])).toEqual({ email: 1, planCode: 2 });
    expect(() => layoutOf(['종료일', '만료일'])).toThrow(/both mean validUntil/);
  });
});
