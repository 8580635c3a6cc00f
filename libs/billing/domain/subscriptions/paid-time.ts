import type { Remainder } from '#licensing';
import { millisecondsBetween, plus } from '#platform/domain';

/** What one order put into a whole period. It shrinks as the order's balance falls below `of`. */
export interface ValuePart {
  orderId: string;
  /** A rate for the whole period, so it may have a fraction. */
  amount: number;
  of: number;
}

/** The time on a licence that one order paid for. */
export interface PaidPeriod {
  orderId: string;
  startsAt: Date;
  /** Null for a perpetual licence. */
  endsAt: Date | null;
  /** The licence was new or had lapsed, so no grace of an earlier period lies behind this one. */
  opensRun: boolean;
  /** What it is worth: its own order's money, and any that a plan change added. */
  parts: ValuePart[];
}

/** A licence's periods, oldest first. `validUntil` also counts days that staff have added. */
export interface PaidTime {
  periods: PaidPeriod[];
  validUntil: Date | null;
}

export interface Withdrawal {
  periods: PaidPeriod[];
  remainder: Remainder;
}

/** A full refund takes back the time that is still unused. With no paid time ahead, nothing is left. */
export function afterRefund(time: PaidTime, orderId: string, now: Date): Withdrawal {
  const { earlier, period, later } = split(time.periods, orderId);
  const others = [...earlier, ...later];
  if (!period || (hasEnded(period, now) && later.length > 0))
    return { periods: others, remainder: 'unchanged' };
  if (period.endsAt === null || time.validUntil === null || others.every((other) => hasEnded(other, now))) {
    return { periods: others, remainder: 'nothing' };
  }
  if (period.startsAt > now) return dropWholePeriod(time.periods, orderId, time.validUntil);

  const unused = { milliseconds: -millisecondsBetween(now, period.endsAt) };
  const movedUp = later.map((next, index) => ({
    ...next,
    opensRun: index === 0 ? period.opensRun : next.opensRun,
    startsAt: plus(next.startsAt, unused),
    endsAt: next.endsAt && plus(next.endsAt, unused),
  }));
  return {
    periods: [...earlier, ...movedUp],
    remainder: { validUntil: plus(time.validUntil, unused), grace: true },
  };
}

/** A reversed deposit was never paid, so its whole period goes. It never revokes: the money may come again. */
export function afterReversal(time: PaidTime, orderId: string, now: Date): Withdrawal {
  const { earlier, period, later } = split(time.periods, orderId);
  if (!period || later.some(({ opensRun }) => opensRun)) {
    return { periods: [...earlier, ...later], remainder: 'unchanged' };
  }
  if (time.validUntil === null) {
    return {
      periods: earlier,
      remainder: { validUntil: period.startsAt < now ? period.startsAt : now, grace: false },
    };
  }
  return dropWholePeriod(time.periods, orderId, time.validUntil);
}

/** Later orders move up into the slots before them, so the periods stay on their anchor. */
function dropWholePeriod(slots: PaidPeriod[], orderId: string, validUntil: Date): Withdrawal {
  const periods = slots
    .filter((slot) => slot.orderId !== orderId)
    .map(({ orderId, parts }, index) => ({ ...slots[index], orderId, parts }) as PaidPeriod);
  const { startsAt, endsAt, opensRun } = slots.at(-1) as PaidPeriod;
  const length = millisecondsBetween(startsAt, endsAt ?? validUntil);
  return {
    periods,
    remainder: { validUntil: plus(validUntil, { milliseconds: -length }), grace: !opensRun },
  };
}

function hasEnded({ endsAt }: PaidPeriod, now: Date): boolean {
  return endsAt !== null && endsAt <= now;
}

function split(
  periods: PaidPeriod[],
  orderId: string,
): { earlier: PaidPeriod[]; period?: PaidPeriod; later: PaidPeriod[] } {
  const index = periods.findIndex((period) => period.orderId === orderId);
  if (index < 0) return { earlier: periods, later: [] };
  return { earlier: periods.slice(0, index), period: periods[index], later: periods.slice(index + 1) };
}
