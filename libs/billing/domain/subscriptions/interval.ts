import { Temporal } from 'temporal-polyfill';

const DURATION_FIELDS = { DAY: 'days', WEEK: 'weeks', MONTH: 'months', YEAR: 'years' } as const;

export type IntervalUnit = keyof typeof DURATION_FIELDS;

export const INTERVAL_UNITS = Object.keys(DURATION_FIELDS) as IntervalUnit[];

export interface Interval {
  unit: IntervalUnit;
  count: number;
}

/** A run of periods. Each end is counted from the anchor, so a short month does not shorten the later ones. */
export interface Cycle {
  anchorAt: Date;
  interval: Interval;
  timeZone: string;
}

export function periodEnd({ anchorAt, interval, timeZone }: Cycle, periods: number): Date {
  const duration = { [DURATION_FIELDS[interval.unit]]: interval.count * periods };
  return new Date(inZone(anchorAt, timeZone).add(duration).epochMilliseconds);
}

/** How many whole periods end exactly at `date`; null if it falls inside one. */
export function periodsUntil(cycle: Cycle, date: Date): number | null {
  const { anchorAt, interval, timeZone } = cycle;
  if (date < anchorAt) return null;
  const field = DURATION_FIELDS[interval.unit];
  const elapsed = inZone(anchorAt, timeZone).until(inZone(date, timeZone), { largestUnit: field })[field];
  const estimate = Math.floor(elapsed / interval.count);
  // An end clamped to a short month is less than a whole month from the anchor.
  return (
    [estimate, estimate + 1].find((periods) => periodEnd(cycle, periods).getTime() === date.getTime()) ?? null
  );
}

/** Positive if `one` is the longer. Taken over many periods, so that a month is longer than 30 days. */
export function compareIntervals(one: Interval, other: Interval): number {
  const end = (interval: Interval): number =>
    periodEnd({ anchorAt: new Date(0), interval, timeZone: 'UTC' }, 48).getTime();
  return end(one) - end(other);
}

/** Null is a single purchase. */
export function isSameInterval(one: Interval | null, other: Interval | null): boolean {
  if (!one || !other) return one === other;
  return one.unit === other.unit ? one.count === other.count : compareIntervals(one, other) === 0;
}

function inZone(date: Date, timeZone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(date.getTime()).toZonedDateTimeISO(timeZone);
}
