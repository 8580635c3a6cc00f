import { Temporal } from 'temporal-polyfill';

export type Duration = Partial<Record<'days' | 'hours' | 'minutes' | 'seconds' | 'milliseconds', number>>;

/** Adds elapsed time; a day is 24 hours. Calendar periods are Billing's concern. */
export function plus(date: Date, { days = 0, hours = 0, ...rest }: Duration): Date {
  const instant = Temporal.Instant.fromEpochMilliseconds(date.getTime());
  return new Date(instant.add({ hours: days * 24 + hours, ...rest }).epochMilliseconds);
}

export function millisecondsBetween(from: Date, to: Date): number {
  return to.getTime() - from.getTime();
}

/** Null stands for "never", so it loses to any date. */
export function earliest(date: Date, other: Date | null): Date {
  return other !== null && other < date ? other : date;
}
