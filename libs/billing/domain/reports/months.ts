import { Temporal } from 'temporal-polyfill';
import { earliest, InvalidInput, plus } from '#platform/domain';

export const MAX_MONTHS = 36;
export const DEFAULT_MONTHS = 12;

/** Both are inclusive, and written as 2027-03. */
export interface MonthRange {
  from?: string;
  to?: string;
}

export interface Month {
  name: string;
  startsAt: Date;
  /** Exclusive. The present month ends just after now. */
  endsAt: Date;
}

/** The months of the range that have begun, oldest first. */
export function monthsOf({ from, to }: MonthRange, timeZone: string, now: Date): Month[] {
  const today = Temporal.Instant.fromEpochMilliseconds(now.getTime()).toZonedDateTimeISO(timeZone);
  const last = to === undefined ? today.toPlainDate().toPlainYearMonth() : Temporal.PlainYearMonth.from(to);
  const first =
    from === undefined ? last.subtract({ months: DEFAULT_MONTHS - 1 }) : Temporal.PlainYearMonth.from(from);
  const length = first.until(last, { largestUnit: 'months' }).months + 1;
  if (length < 1 || length > MAX_MONTHS)
    throw InvalidInput.of(
      'from',
      `must begin a range of 1 to ${MAX_MONTHS} months that ends with ${last.toString()}`,
    );

  const startOf = (month: Temporal.PlainYearMonth): Date =>
    new Date(month.toPlainDate({ day: 1 }).toZonedDateTime(timeZone).epochMilliseconds);
  return Array.from({ length }, (_, months) => first.add({ months }))
    .map((month) => ({
      name: month.toString(),
      startsAt: startOf(month),
      endsAt: earliest(startOf(month.add({ months: 1 })), plus(now, { milliseconds: 1 })),
    }))
    .filter(({ startsAt }) => startsAt <= now);
}
