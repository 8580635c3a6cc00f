import { millisecondsBetween, plus } from '#platform/domain';
import { afterRefund, type PaidPeriod, type PaidTime } from './paid-time.js';
import type { FinitePeriod } from './period-value.js';
import type { PlanChange, StoredPeriod } from './plan-terms.js';

export function toStored({ orderId, startsAt, endsAt, opensRun, parts }: FinitePeriod): StoredPeriod {
  return { orderId, startsAt: startsAt.toISOString(), endsAt: endsAt.toISOString(), opensRun, parts };
}

/**
 * The paid time as it would be had the change never been made; null if none of it is still paid for.
 * A pause or days that staff gave since then stay. `unpaid` are the orders refunded in the meantime.
 */
export function beforeChange(
  time: { periods: PaidPeriod[]; validUntil: Date },
  { orderId, replaced, paidThrough }: PlanChange & { orderId: string },
  unpaid: string[],
  now: Date,
): PaidTime | null {
  const others = time.periods
    .filter((period) => period.orderId !== orderId)
    .map((period) => ({ ...period, parts: period.parts.filter((part) => part.orderId !== orderId) }));
  const own = time.periods.find((period) => period.orderId === orderId);
  if (!replaced || !own?.endsAt) return { periods: others, validUntil: time.validUntil };

  const paused = { milliseconds: millisecondsBetween(new Date(replaced.at), own.startsAt) };
  const given = { milliseconds: millisecondsBetween(own.endsAt, time.validUntil) };
  const moved = (date: string): Date => plus(new Date(date), paused);
  const back = replaced.periods.map((period) => ({
    ...period,
    startsAt: moved(period.startsAt),
    endsAt: moved(period.endsAt),
  }));
  const earlier = others.filter((period) => !back.some((restored) => restored.orderId === period.orderId));

  let restored: PaidTime = { periods: [...earlier, ...back], validUntil: plus(moved(paidThrough), given) };
  for (const refunded of unpaid) {
    const { periods, remainder } = afterRefund(restored, refunded, now);
    if (remainder === 'nothing') return null;
    restored = {
      periods,
      validUntil: remainder === 'unchanged' ? restored.validUntil : remainder.validUntil,
    };
  }
  return restored;
}
