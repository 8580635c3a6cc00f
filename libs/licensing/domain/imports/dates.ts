import { Temporal } from 'temporal-polyfill';
import { Unreadable, wordOf } from './cells.js';

export const DATE_ORDERS = ['DMY', 'MDY'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface DateRules {
  timeZone: string;
  /** The row names its zone, as an export's does, so its times were not added by a spreadsheet. */
  zoneIsStated?: boolean;
  dateOrder?: DateOrder;
}

type Edge = 'start' | 'end';
type Parts = Partial<Record<string, string>>;

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const NO_END =
  /^(?:never|unlimited|perpetual|lifetime|forever|영구|무기한|무제한|평생|99991231(?:235959|000000)?)$/;

const WEEKDAY = /\([월화수목금토일]\)|[월화수목금토일]요일|\(?\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\)?,?/;
const DAYS = [
  /^(?<year>\d{4}) ?[-./년年 ] ?(?<month>\d\d?) ?[-./월月 ] ?(?<day>\d\d?)(?![\d:]) ?[.일日]?/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?!\d)/,
  /^(?<first>\d\d?) ?[-./] ?(?<second>\d\d?) ?[-./] ?(?<year>\d{4})(?!\d)\.?/,
  /^(?<day>\d\d?)(?:st|nd|rd|th)?[-./ ]*(?<name>[a-z]{3,9})[-./, ]*(?<year>\d{4})(?!\d)/,
  /^(?<name>[a-z]{3,9})[-./ ]*(?<day>\d\d?)(?:st|nd|rd|th)?[-./, ]+(?<year>\d{4})(?!\d)/,
];
const TIME = new RegExp(
  String.raw`^(?:t|, )?(?:(?<before>오전|오후|am|pm) ?)?(?<hour>\d\d?)` +
    String.raw`(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?|시(?: ?(?<분>\d\d?)분(?: ?(?<초>\d\d?)초)?)?)` +
    String.raw` ?(?<after>오전|오후|am|pm)? ?(?<zone>z|utc|gmt|kst|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?$`,
);
const SHORT_YEAR = /^\d\d? ?[-./년 ] ?(?:\d\d?|[a-z]{3,9}) ?[-./월 ] ?\d\d?(?!\d)/;

export function meansNoEnd(text: string): boolean {
  return NO_END.test(wordOf(text));
}

/** Whether someone may have meant it as a date, readable or not. */
export function looksLikeDate(text: string): boolean {
  if (text.length > 60 || !/\d/.test(text)) return false;
  const { typed, match } = findDay(text);
  return SHORT_YEAR.test(typed) || /^(?:19|20)/.test(match?.groups?.year ?? '');
}

/** A bare date starts as its day does, or as an end includes the day. A time is taken as written. */
export function readDate(text: string, edge: Edge, rules: DateRules): Date {
  const { typed, match } = findDay(text);
  if (!match) throw new Unreadable(whyNoDate(typed));
  const day = dayOf(match.groups as Parts, rules.dateOrder);
  const rest = typed.slice(match[0].length).trim();
  const moment =
    rest === ''
      ? (edge === 'end' ? day.add({ days: 1 }) : day).toZonedDateTime(rules.timeZone)
      : timeOn(day, rest, edge, rules);
  return new Date(moment.epochMilliseconds);
}

export function readTimeZone(name: string): string {
  orElse('is not a time zone such as Asia/Seoul', () =>
    Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name),
  );
  return name;
}

function findDay(text: string): { typed: string; match?: RegExpExecArray } {
  const typed = text
    .toLowerCase()
    .replace(WEEKDAY, ' ')
    .replace(/\p{Pd}/gu, '-')
    .replace(/\s+/g, ' ')
    .trim();
  const match = DAYS.map((pattern) => pattern.exec(typed)).find((found) => found !== null);
  return { typed, match };
}

function whyNoDate(typed: string): string {
  if (SHORT_YEAR.test(typed))
    return 'is ambiguous: its year has two digits, so any part could be the year. Write it like 2027-03-01';
  if (/^\d{5}(?:[.,]\d+)?$/.test(typed))
    return "is ambiguous: a spreadsheet's day number counts from 1900 or from 1904. Format the column as dates and save again";
  return 'is not a date. Write it like 2027-03-01';
}

function dayOf(parts: Parts, order?: DateOrder): Temporal.PlainDate {
  const { name } = parts;
  const year = Number(parts.year);
  const [month, day] =
    parts.first !== undefined
      ? monthAndDay(Number(parts.first), Number(parts.second), order)
      : [
          name ? MONTHS.findIndex((full) => full.startsWith(name)) + 1 : Number(parts.month),
          Number(parts.day),
        ];
  if (year < 1970 || year > 2999) throw new Unreadable('is not between the years 1970 and 2999');
  return orElse('is not a day of the calendar', () => new Temporal.PlainDate(year, month, day));
}

function monthAndDay(first: number, second: number, order?: DateOrder): [number, number] {
  if (order) return order === 'MDY' ? [first, second] : [second, first];
  if (first > 12) return [second, first];
  if (second > 12 || first === second) return [first, second];
  throw new Unreadable(
    'is ambiguous: either the day or the month could come first. Write it like 2027-03-01, or set the date order to DMY or MDY',
  );
}

function timeOn(day: Temporal.PlainDate, text: string, edge: Edge, rules: DateRules): Temporal.ZonedDateTime {
  const parts: Parts | undefined = TIME.exec(text)?.groups;
  if (!parts) throw new Unreadable('is not a date and time. Write it like 2027-03-01 or 2027-03-01 14:30');
  const time = timeOf(parts);
  const { zone } = parts;
  if (edge === 'end' && !zone && !rules.zoneIsStated && time.equals('00:00'))
    throw new Unreadable(
      'is ambiguous: it could end as that day begins, or include it. Drop the time to include the day, or add an offset such as +09:00',
    );
  const timeZone = zone ? zoneOf(zone) : rules.timeZone;
  return orElse(
    zone
      ? 'has an offset that does not exist'
      : `is skipped or repeated by the clocks of ${timeZone}. Add an offset`,
    () => day.toPlainDateTime(time).toZonedDateTime(timeZone, { disambiguation: 'reject' }),
  );
}

function timeOf(parts: Parts): Temporal.PlainTime {
  const half = parts.before ?? parts.after;
  const written = Number(parts.hour);
  if (half && written > 12) throw new Unreadable('has a 24-hour time beside AM or PM');
  const hour = half ? (written % 12) + (half === 'pm' || half === '오후' ? 12 : 0) : written;
  const [minute, second] = [Number(parts.minute ?? parts.분 ?? 0), Number(parts.second ?? parts.초 ?? 0)];
  const millisecond = Number((parts.fraction ?? '').padEnd(3, '0').slice(0, 3));
  return orElse(
    'has a time that does not exist',
    () => new Temporal.PlainTime(hour, minute, second, millisecond),
  );
}

function zoneOf(zone: string): string {
  return zone === 'kst' ? '+09:00' : zone.replace(/^[a-z]+/, '') || 'UTC';
}

/** Temporal reports every impossible value as a RangeError. */
function orElse<T>(complaint: string, make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw error instanceof RangeError ? new Unreadable(complaint) : error;
  }
}
