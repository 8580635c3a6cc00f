import { millisecondsBetween, shareOf } from '#platform/domain';
import { discountOn } from '../coupon.js';
import { type Line, sumOf } from '../lines.js';
import { covers } from '../makeup.js';
import type { OrderState } from '../orders/order-state.js';
import { compareIntervals, periodEnd } from './interval.js';
import type { PaidPeriod } from './paid-time.js';
import { periodsAhead, shareLeft, type Shares, sumOfShares, timeLeft } from './period-value.js';
import type { PriceTerms } from './plan-terms.js';
import type { SubscriptionState } from './subscription-state.js';

export const DIRECTIONS = ['UPGRADE', 'DOWNGRADE'] as const;
export type Direction = (typeof DIRECTIONS)[number];

type Ranked = PriceTerms & { tier: number };

/** A subscription's time from `at` on, and what was paid for it. */
export interface UnusedTime {
  at: Date;
  periods: PaidPeriod[];
  shares: Shares;
  /** Those that paid for the periods. */
  orders: Pick<OrderState, 'id' | 'coupon'>[];
}

export interface Proration {
  /** What was paid for the unused time. */
  credit: number;
  /** What the new plan costs in its place, after `discount`. */
  charge: number;
  discount: number;
  /** The part of `charge` that falls on paid periods, and not on days that staff gave. */
  forPaidTime: number;
  startsPeriod: boolean;
}

export function directionOf(from: Ranked, to: Ranked): Direction {
  // With volume bands, more seats may cost less and fewer may cost more.
  const [grows, shrinks] = [covers(to.makeup, from.makeup), covers(from.makeup, to.makeup)];
  if (to.priceId === from.priceId && grows !== shrinks) return grows ? 'UPGRADE' : 'DOWNGRADE';
  const rise = to.tier - from.tier || compareIntervals(to.interval, from.interval) || to.amount - from.amount;
  return rise > 0 ? 'UPGRADE' : 'DOWNGRADE';
}

export function prorate(
  subscription: Pick<SubscriptionState, 'amount' | 'interval' | 'timeZone' | 'paidThrough' | 'coupon'>,
  { at, periods, shares, orders }: UnusedTime,
  to: Pick<PriceTerms, 'amount' | 'interval'>,
): Proration {
  const [credit, off] = [sumOfShares(shares), discountOn(to.amount, subscription.coupon)];
  if (compareIntervals(to.interval, subscription.interval) !== 0) {
    const charge = to.amount - off;
    return { credit, charge, discount: off, forPaidTime: charge, startsPeriod: true };
  }
  const ahead = periodsAhead(periods, at);
  const over = (amount: number, covered: typeof ahead): number =>
    covered.reduce((sum, period) => sum + shareLeft(amount, period, at), 0);
  // A coupon reaches the periods that it was used for, and no further.
  const withCoupon = orders.filter(({ coupon }) => coupon?.promotionId === subscription.coupon?.promotionId);
  const discount = over(
    off,
    ahead.filter(({ orderId }) => withCoupon.some(({ id }) => id === orderId)),
  );
  const forPaidTime = over(to.amount, ahead) - discount;

  // Days that were given stay given: only the difference between the two prices is asked for them.
  const given = ahead.reduce(
    (rest, period) => rest - timeLeft(period, at),
    millisecondsBetween(at, subscription.paidThrough),
  );
  const length = millisecondsBetween(at, periodEnd({ ...subscription, anchorAt: at }, 1));
  const forGivenTime = shareOf(Math.max(to.amount - subscription.amount, 0), Math.max(given, 0), length);
  return { credit, charge: forPaidTime + forGivenTime, discount, forPaidTime, startsPeriod: false };
}

export function amountDue({ charge, credit }: Pick<Proration, 'charge' | 'credit'>): number {
  return Math.max(charge - credit, 0);
}

/** The credit that the charge does not use up. It goes to the balance. */
export function leftover({ charge, credit }: Pick<Proration, 'charge' | 'credit'>): number {
  return Math.max(credit - charge, 0);
}

export function prorationLines(
  { charge, credit, discount }: Proration,
  names: { from: string; to: string; coupon: string },
): Line[] {
  const lines: Line[] = [
    { kind: 'CHARGE', description: names.to, amount: charge + discount },
    { kind: 'DISCOUNT', description: names.coupon, amount: -discount },
    { kind: 'UNUSED_TIME', description: names.from, amount: -Math.min(credit, charge) },
  ];
  return lines.filter(({ amount }) => amount !== 0);
}

/**
 * The periods ahead once the plan has changed within its interval: each is worth more by its part of
 * what `order` adds, or less by what went to the balance.
 */
export function revalued(
  { at, periods }: UnusedTime,
  { credit, forPaidTime }: Proration,
  order: { id: string; lines: readonly Line[]; isCarried: boolean },
): PaidPeriod[] {
  const ahead = periodsAhead(periods, at);
  const total = sumOf(order.lines);
  const added = order.isCarried ? forPaidTime - credit : Math.min(forPaidTime - credit, total);
  const periodsLeft = ahead.reduce(
    (sum, period) => sum + timeLeft(period, at) / millisecondsBetween(period.startsAt, period.endsAt),
    0,
  );
  return ahead.map((period) => ({
    ...period,
    parts:
      forPaidTime >= credit
        ? [...period.parts, { orderId: order.id, amount: added / periodsLeft, of: total }]
        : period.parts.map((part) => ({ ...part, amount: (part.amount * forPaidTime) / credit })),
  }));
}
