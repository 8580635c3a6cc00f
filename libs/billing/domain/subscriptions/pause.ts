import { Conflict, earliest, InvalidInput, millisecondsBetween, plus } from '#platform/domain';
import type { PaidPeriod } from './paid-time.js';

/** Times are ISO 8601, as they are stored. */
export interface Pause {
  /** Paid time from here on is kept. Until then an offline token may still be using it. */
  keptFrom: string;
  resumeAt: string | null;
  byStaff: boolean;
}

export interface PauseRequest {
  resumeAt?: Date;
  reason?: string;
  byStaff: boolean;
}

export function newPause(
  { resumeAt, byStaff }: PauseRequest,
  time: { paidThrough: Date; offlineUntil: Date | null },
  now: Date,
): Pause {
  if (resumeAt && resumeAt <= now) throw InvalidInput.of('resumeAt', 'must be in the future');
  const usableUntil = time.offlineUntil && time.offlineUntil > now ? time.offlineUntil : now;
  return {
    keptFrom: earliest(usableUntil, time.paidThrough).toISOString(),
    resumeAt: resumeAt?.toISOString() ?? null,
    byStaff,
  };
}

export function assertOwnerMayPause(
  price: { pausable: boolean },
  lastResumedAt: Date | null,
  periodStart: Date,
): void {
  if (!price.pausable)
    throw new Conflict('PAUSE_NOT_ALLOWED', 'Subscriptions at this price cannot be paused.');
  if (lastResumedAt && lastResumedAt >= periodStart)
    throw new Conflict('PAUSE_NOT_ALLOWED', 'The subscription has already been paused in this period.');
}

/** How far paid time has been used. It stands still during a pause. */
export function usedUntil(pause: Pause | null, now: Date): Date {
  return earliest(now, pause && new Date(pause.keptFrom));
}

/** Where a date in the paid time lies if it goes on from `now`. */
export function resumed(date: Date, pause: Pause | null, now: Date): Date {
  return plus(date, { milliseconds: millisecondsBetween(usedUntil(pause, now), now) });
}

/** The interrupted period moves whole, so that it keeps its length and the pause is the gap before it. */
export function resumedPeriod<Period extends PaidPeriod>(period: Period, pause: Pause, now: Date): Period {
  const { startsAt, endsAt } = period;
  if (endsAt === null || endsAt <= new Date(pause.keptFrom)) return period;
  return { ...period, startsAt: resumed(startsAt, pause, now), endsAt: resumed(endsAt, pause, now) };
}
