import { millisecondsBetween, shareOf } from '#platform/domain';
import { sumOfKind } from '../lines.js';
import { balanceOf, type OrderState, totalOf } from '../orders/order-state.js';
import type { PaidPeriod, ValuePart } from './paid-time.js';

export type FinitePeriod = PaidPeriod & { endsAt: Date };

/** Shares are added up in these fractions of a minor unit. A power of two, so that scaling to it is exact. */
const FINE = 2 ** 20;

/** By order id. */
export type Shares = Map<string, number>;

/** What an order pays for its own period. A proration that it carries paid for earlier time. */
export function ownPart(order: Readonly<OrderState>): ValuePart {
  const amount = Math.max(totalOf(order) - sumOfKind(order.lines, 'PRORATION'), 0);
  return { orderId: order.id, amount, of: totalOf(order) };
}

export function periodsAhead(periods: readonly PaidPeriod[], from: Date): FinitePeriod[] {
  return periods.filter((period): period is FinitePeriod => period.endsAt !== null && period.endsAt > from);
}

export function timeLeft({ startsAt, endsAt }: FinitePeriod, from: Date): number {
  return millisecondsBetween(from > startsAt ? from : startsAt, endsAt);
}

/** The part of `amount`, which is for the whole period, that falls on the time from `from` on. */
export function shareLeft(amount: number, period: FinitePeriod, from: Date): number {
  return shareOf(amount, timeLeft(period, from), millisecondsBetween(period.startsAt, period.endsAt));
}

/** What each order really paid, after refunds, for the time from `from` on. Only their sum is rounded. */
export function unusedShares(
  periods: readonly PaidPeriod[],
  orders: readonly Readonly<OrderState>[],
  from: Date,
): Shares {
  const exact = new Map<string, bigint>();
  for (const period of periodsAhead(periods, from)) {
    for (const { orderId, amount, of } of period.parts) {
      const order = orders.find(({ id }) => id === orderId);
      const [kept, paid] = order && of > 0 ? [Math.min(balanceOf(order), of), of] : [1, 1];
      const left = BigInt(Math.round(amount * FINE)) * BigInt(kept) * BigInt(timeLeft(period, from));
      const whole = BigInt(paid) * BigInt(millisecondsBetween(period.startsAt, period.endsAt));
      exact.set(orderId, (exact.get(orderId) ?? 0n) + left / whole);
    }
  }
  let [sum, given] = [0n, 0];
  return new Map(
    [...exact].map(([orderId, share]) => {
      sum += share;
      const piece = Number((sum + BigInt(FINE / 2)) / BigInt(FINE)) - given;
      given += piece;
      return [orderId, piece];
    }),
  );
}

export function sumOfShares(shares: Shares): number {
  return [...shares.values()].reduce((sum, share) => sum + share, 0);
}

/** Divides `amount` in proportion to the shares, so that the pieces add up to it exactly. */
export function apportion(amount: number, shares: Shares): Shares {
  const whole = sumOfShares(shares);
  let [weighed, given] = [0, 0];
  return new Map(
    [...shares].map(([orderId, share]) => {
      weighed += share;
      const piece = (whole === 0 ? 0 : shareOf(amount, weighed, whole)) - given;
      given += piece;
      return [orderId, piece];
    }),
  );
}
