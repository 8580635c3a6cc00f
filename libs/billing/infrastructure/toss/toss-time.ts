import { Temporal } from 'temporal-polyfill';

const KOREA = 'Asia/Seoul';

/** A time without an offset is Korean time. Null if it is no time at all. */
export function fromTossTime(text: string): Date | null {
  try {
    const moment = /(Z|[+-]\d\d:\d\d)$/.test(text)
      ? Temporal.Instant.from(text)
      : Temporal.PlainDateTime.from(text).toZonedDateTime(KOREA);
    return new Date(moment.epochMilliseconds);
  } catch {
    return null;
  }
}

export function toTossTime(date: Date): string {
  const inKorea = Temporal.Instant.fromEpochMilliseconds(date.getTime()).toZonedDateTimeISO(KOREA);
  return inKorea.toPlainDateTime().toString({ smallestUnit: 'second' });
}
