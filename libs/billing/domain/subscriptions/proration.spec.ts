import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { plus } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { sumOf } from '../lines.js';
import { apportion, ownPart, sumOfShares, unusedShares } from './period-value.js';
import { amountDue, directionOf, leftover, prorate, prorationLines, revalued } from './proration.js';

const START = new Date('2028-01-01T00:00:00Z');
const day = (days) => plus(START, { days });
const [MONTH, YEAR] = [
  { unit: 'MONTH', count: 1 },
  { unit: 'YEAR', count: 1 },
];
const NAMES = { from: 'Old', to: 'New', coupon: 'SALE' };

const paid = (id, amount) => ({
  id,
  status: 'PAID',
  amount,
  creditApplied: 0,
  refundedAmount: 0,
  refundedCredit: 0,
  lines: [],
});

/** A subscription with `count` periods of `length` days, each paid in full. */
function subscribed(amount, interval, length, count = 1) {
  const orders = Array.from({ length: count }, (_, n) => paid(`period ${n}`, amount));
  const periods = orders.map((order, n) => ({
    orderId: order.id,
    startsAt: day(n * length),
    endsAt: day((n + 1) * length),
    parts: [ownPart(order)],
  }));
  return {
    orders,
    periods,
    state: { amount, interval, timeZone: 'UTC', paidThrough: day(count * length), coupon: null },
  };
}

const unusedAt = ({ periods, orders }, at) => ({
  at,
  periods,
  orders,
  shares: unusedShares(periods, orders, at),
});

describe('a proration', () => {
  it.each([
    [10_000, MONTH, 30_000, MONTH, 10, 30, [6667, 20_000, 13_333, false]],
    [100_000, YEAR, 300_000, YEAR, 200, 366, [45_355, 136_066, 90_711, false]],
    [10_000, MONTH, 100_000, YEAR, 15, 30, [5000, 100_000, 95_000, true]],
    [3 * 1000, MONTH, 3 * 2000, MONTH, 10, 30, [2000, 4000, 2000, false]],
  ])(
    'from %i a %j to %i a %j, after %i of %i days, is %j',
    (from, interval, amount, next, used, length, expected) => {
      const subscription = subscribed(from, interval, length);

      const result = prorate(subscription.state, unusedAt(subscription, day(used)), {
        amount,
        interval: next,
      });

      expect([result.credit, result.charge, amountDue(result), result.startsPeriod]).toEqual(expected);
    },
  );

  it('through any run of changes has lines that sum to what is due, and leaves the time worth its new price', () => {
    const amount = fc.integer({ min: 0, max: 50_000_000 });
    const changes = fc.array(fc.tuple(amount, fc.nat(5 * 86_400)), { minLength: 1, maxLength: 5 });
    forAll(amount, fc.integer({ min: 1, max: 3 }), changes, (first, count, steps) => {
      const subscription = subscribed(first, MONTH, 30, count);
      let at = START;
      steps.forEach(([next, seconds], n) => {
        at = plus(at, { seconds });
        const unused = unusedAt(subscription, at);
        const result = prorate(subscription.state, unused, { amount: next, interval: MONTH });
        const lines = prorationLines(result, NAMES);
        subscription.periods = revalued(unused, result, { id: `change ${n}`, lines, isCarried: false });
        subscription.orders.push(paid(`change ${n}`, sumOf(lines)));
        subscription.state.amount = next;

        expect([sumOf(lines), amountDue(result) - leftover(result)]).toEqual([
          amountDue(result),
          result.charge - result.credit,
        ]);
        expect(sumOfShares(apportion(leftover(result), unused.shares))).toBe(leftover(result));

        expect(Math.abs(sumOfShares(unusedAt(subscription, at).shares) - result.charge)).toBeLessThanOrEqual(
          1,
        );
      });
    });
  });
});

describe('the direction of a change', () => {
  const from = { tier: 1, amount: 1000, interval: MONTH, makeup: { quantity: 9, addOns: [] } };

  it.each([
    [{ tier: 2, amount: 500 }, 'UPGRADE'],
    [{ tier: 2, interval: { unit: 'WEEK', count: 1 } }, 'UPGRADE'],
    [{ amount: 1001 }, 'UPGRADE'],
    [{ amount: 900, interval: YEAR }, 'UPGRADE'],
    [{ amount: 800, makeup: { quantity: 10, addOns: [] } }, 'UPGRADE'],
    [{ amount: 1100, makeup: { quantity: 8, addOns: [] } }, 'DOWNGRADE'],
    [{}, 'DOWNGRADE'],
    [{ tier: 0, amount: 9000, interval: YEAR }, 'DOWNGRADE'],
    [{ amount: 9000, interval: { unit: 'DAY', count: 30 } }, 'DOWNGRADE'],
  ])('to %j is %s', (changes, direction) => {
    expect(directionOf(from, { ...from, ...changes })).toBe(direction);
  });

  it('takes twelve months for a year', () => {
    const twelve = { ...from, interval: { unit: 'MONTH', count: 12 } };

    expect([
      directionOf(twelve, { ...from, interval: YEAR }),
      directionOf({ ...from, interval: YEAR }, twelve),
    ]).toEqual(['DOWNGRADE', 'DOWNGRADE']);
  });
});
