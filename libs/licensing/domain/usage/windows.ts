import { Temporal } from 'temporal-polyfill';
import { plus } from '#platform/domain';
import type { LicenseState } from '../license-state.js';
import { type Limit, LIMIT_WINDOWS, type LimitWindow } from '../limit.js';

export const LONGEST_ROLLING_DAYS = 366;

export interface Period {
  /** Stays the same when the period's dates move. */
  key: string;
  /** Null while the next period waits for a payment or a resume. */
  endsAt: Date | null;
}

/** Where a time lies in every kind of window. */
export interface Moment {
  /** The date in `timeZone`, such as 2027-03-01. */
  day: string;
  timeZone: string;
  period: Period;
}

/** The counters whose keys lie from `first` to `last`. Only ROLLING has more than one: a counter a day. */
export interface Window {
  per: LimitWindow;
  first: string;
  last: string;
}

export function dayOf(time: Date, timeZone: string): string {
  return inZone(time, timeZone).toPlainDate().toString();
}

export function addDays(day: string, days: number): string {
  return Temporal.PlainDate.from(day).add({ days }).toString();
}

export function windowOf({ per, days }: Pick<Limit, 'per' | 'days'>, { day, period }: Moment): Window {
  const last = { DAY: day, ROLLING: day, MONTH: day.slice(0, 7), PERIOD: period.key, TOTAL: '' }[per];
  return { per, first: per === 'ROLLING' && days !== null ? addDays(day, 1 - days) : last, last };
}

/** A use counts in every kind, limited or not, so that another plan finds its counts. */
export function everyWindow(moment: Moment, rollingDays: number | null = null): Window[] {
  return LIMIT_WINDOWS.map((per) => windowOf({ per, days: rollingDays }, moment));
}

/** When use next falls by itself. A ROLLING window sheds `oldest`, its first day with any use. */
export function resetOf(
  { per, days }: Pick<Limit, 'per' | 'days'>,
  { day, timeZone, period }: Moment,
  oldest: string | undefined,
): Date | null {
  const midnight = (date: Temporal.PlainDate): Date =>
    new Date(date.toZonedDateTime(timeZone).epochMilliseconds);
  switch (per) {
    case 'DAY':
      return midnight(Temporal.PlainDate.from(day).add({ days: 1 }));
    case 'MONTH':
      return midnight(Temporal.PlainDate.from(day).with({ day: 1 }).add({ months: 1 }));
    case 'ROLLING':
      return oldest && days ? midnight(Temporal.PlainDate.from(oldest).add({ days })) : null;
    case 'PERIOD':
      return period.endsAt;
    case 'TOTAL':
      return null;
  }
}

/** For a licence that is not billed by period: its plan's duration, or a month if it never ends. Grace adds none. */
export function ownPeriod(
  license: Pick<LicenseState, 'validFrom' | 'validUntil'> & { policySnapshot: { durationDays: number } },
  now: Date,
  timeZone: string,
): Period {
  const { validFrom, validUntil, policySnapshot } = license;
  const hasEnded = validUntil !== null && validUntil <= now;
  const at = hasEnded ? plus(validUntil, { milliseconds: -1 }) : now;
  const days = validUntil === null ? 0 : policySnapshot.durationDays;
  // A licence's days are 24 hours each, as in UTC.
  const zone = days > 0 ? 'UTC' : timeZone;
  const [unit, length] = days > 0 ? (['days', days] as const) : (['months', 1] as const);
  const anchor = inZone(validFrom, zone);
  const startOf = (index: number): Date => new Date(anchor.add({ [unit]: index * length }).epochMilliseconds);

  const elapsed = anchor.until(inZone(at, zone), { largestUnit: unit })[unit];
  const estimate = Math.max(0, Math.floor(elapsed / length));
  // A start clamped to a short month is less than a whole month from the one before.
  const index = startOf(estimate + 1) <= at ? estimate + 1 : estimate;
  return { key: startOf(index).toISOString(), endsAt: hasEnded ? null : startOf(index + 1) };
}

function inZone(time: Date, timeZone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(time.getTime()).toZonedDateTimeISO(timeZone);
}
