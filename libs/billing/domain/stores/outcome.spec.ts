import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { forAll } from '../../../../test/support/properties.js';
import { FACT_KINDS } from './notice.js';
import { outcomesOf } from './outcome.js';

const THIRTY_DAYS = { unit: 'DAY', count: 30 };
const START = Date.parse('2027-01-31T00:00:00Z');
const day = (count) => new Date(START + Math.round(count * 86_400_000));

const fact = (kind, at, paymentId = null, rest = {}) => ({
  ...{ key: `${kind} ${paymentId ?? at}`, kind, at: day(at), paymentId, subscriptionId: null },
  ...{ evidence: 'STATED', interval: THIRTY_DAYS, level: 'PRO', namesLevel: false, ...rest },
});
const paid = (...rest) => fact('PAID', ...rest);
const refunded = (...rest) => fact('REFUNDED', ...rest);
const [UNDATED, IMPLIED] = [{ evidence: 'UNDATED' }, { evidence: 'IMPLIED' }];
const BASIC = { level: 'BASIC', namesLevel: true };
const ONCE = { interval: null };

const summary = (facts) =>
  outcomesOf(facts)
    .map(({ level, standing, paidUntil }) =>
      [
        level,
        standing,
        standing === 'WITHDRAWN' ? [] : paidUntil ? (paidUntil - START) / 86_400_000 : 'for ever',
      ]
        .flat()
        .join(' '),
    )
    .join(', ');

describe('the outcome of what a store said', () => {
  it.each([
    ['an early renewal adds to what is left', [paid(0, 'a'), paid(29, 'b')], 'PRO PAID 60'],
    ['a renewal after a lapse counts from its date', [paid(0, 'a'), paid(45, 'b')], 'PRO PAID 75'],
    ['a refund alone is nothing yet', [refunded(1, 'a')], ''],
    [
      'refunding the last period leaves the earlier',
      [paid(0, 'a'), paid(30, 'b'), refunded(31, 'b')],
      'PRO CUT_SHORT 30',
    ],
    [
      'refunding an old period changes no end',
      [paid(0, 'a'), paid(30, 'b'), refunded(31, 'a')],
      'PRO PAID 60',
    ],
    ['a dispute withdraws', [paid(0, 'a'), fact('DISPUTED', 1, 'a')], 'PRO WITHDRAWN'],
    [
      'a won dispute does not',
      [paid(0, 'a'), fact('DISPUTED', 1, 'a'), fact('DISPUTE_WON', 1, 'a')],
      'PRO PAID 30',
    ],
    [
      'a won dispute undoes no refund',
      [paid(0, 'a'), refunded(1, 'a'), fact('DISPUTE_WON', 2, 'a')],
      'PRO WITHDRAWN',
    ],
    ['an end cuts the paid time', [paid(0, 'a'), fact('ENDED', 10)], 'PRO ENDED 10'],
    ['a payment after an end starts afresh', [paid(0, 'a'), fact('ENDED', 10), paid(20, 'b')], 'PRO PAID 50'],
    ['an end leaves a single sale alone', [paid(0, 'a', ONCE), fact('ENDED', 10)], 'PRO PAID for ever'],
    [
      'an end leaves another subscription alone',
      [
        paid(0, 'a', { ...BASIC, subscriptionId: 's' }),
        paid(5, 'b', { subscriptionId: 't' }),
        fact('ENDED', 9, null, { subscriptionId: 's' }),
      ],
      'BASIC ENDED 9, PRO PAID 35',
    ],
    ['a refund of an unknown order takes no other order', [paid(0, 'a'), refunded(1, 'b')], 'PRO PAID 30'],
    [
      'a refund without an id takes the last payment before it',
      [paid(0), paid(30), paid(60), refunded(61)],
      'PRO CUT_SHORT 60',
    ],
    ['and none of another level', [paid(0), refunded(1, null, BASIC)], 'PRO PAID 30'],
    ['and none of another type', [paid(0), refunded(1, null, ONCE)], 'PRO PAID 30'],
    [
      'an undated copy within a day is a repeat',
      [paid(0, null, UNDATED), paid(0.9, null, UNDATED)],
      'PRO PAID 30',
    ],
    [
      'an undated refund takes a sale just after it',
      [refunded(0, null, UNDATED), paid(0.001, null, UNDATED)],
      'PRO WITHDRAWN',
    ],
    ['but not one the next day', [refunded(0, null, UNDATED), paid(1, null, UNDATED)], 'PRO PAID 31'],
    [
      'a renewal without a payment keeps the level',
      [paid(0, 'a', BASIC), paid(30, null, IMPLIED)],
      'BASIC PAID 60',
    ],
    [
      'and yields to its own payment',
      [paid(0, 'a'), paid(29.9, null, IMPLIED), paid(30, 'b')],
      'PRO PAID 60',
    ],
  ])('%s', (_rule, facts, expected) => {
    expect(summary(facts)).toBe(expected);
  });

  it('counts months from the first payment, so that February shortens no later one', () => {
    const monthly = { interval: { unit: 'MONTH', count: 1 } };

    expect(outcomesOf([paid(0, 'a', monthly), paid(28, 'b', monthly)])[0].paidUntil).toEqual(
      new Date('2027-03-31'),
    );
  });

  const anyFacts = fc
    .array(
      fc.record({
        kind: fc.constantFrom('PAID', 'PAID', ...FACT_KINDS),
        at: fc.constantFrom(0, 0.001, 1, 29, 30, 31, 90).map(day),
        paymentId: fc.constantFrom(null, 'a', 'b', 'c'),
        subscriptionId: fc.constantFrom(null, 's', 't'),
        evidence: fc.constantFrom('STATED', 'STATED', 'UNDATED', 'IMPLIED'),
        interval: fc.constantFrom(null, THIRTY_DAYS, { unit: 'DAY', count: 7 }),
        level: fc.constantFrom('BASIC', 'PRO'),
        namesLevel: fc.boolean(),
      }),
      { maxLength: 8 },
    )
    .map((facts) => facts.map((one, index) => ({ ...one, key: String(index) })));

  it('is the same in any order and with any repeats', () => {
    const withCopies = anyFacts.chain((facts) =>
      fc.subarray(facts).chain((copies) => {
        const all = [...facts, ...copies.map((copy) => ({ ...copy }))];
        return fc.tuple(fc.constant(facts), fc.shuffledSubarray(all, { minLength: all.length }));
      }),
    );
    forAll(withCopies, ([facts, delivered]) => {
      expect(outcomesOf(delivered)).toEqual(outcomesOf(facts));
    });
  });

  it('gives each standing payment its period, and no time that nobody paid for', () => {
    const payments = fc.array(fc.record({ at: fc.nat(200), isRefunded: fc.boolean() }), {
      minLength: 1,
      maxLength: 6,
    });
    forAll(payments, (made) => {
      const facts = made.flatMap(({ at, isRefunded }, id) => [
        paid(at, `p${id}`),
        ...(isRefunded ? [refunded(at, `p${id}`)] : []),
      ]);
      const standing = made.filter(({ isRefunded }) => !isRefunded).map(({ at }) => at);
      const ends = standing.map((from) => from + 30 * standing.filter((at) => at >= from).length);

      expect(summary(facts)).toMatch(
        standing.length > 0 ? new RegExp(` ${Math.max(...ends)}$`) : /WITHDRAWN$/,
      );
    });
  });
});
