import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { plus } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { afterRefund, afterReversal } from './paid-time.js';

const day = (days) => plus(new Date('2027-01-01T00:00:00Z'), { days });

/** Back-to-back periods of these lengths, for the orders "0", "1" and so on. */
function paidTime(lengths, giftDays = 0) {
  let end = 0;
  const periods = lengths.map((length, index) => ({
    orderId: String(index),
    startsAt: day(end),
    endsAt: day((end += length)),
    opensRun: index === 0,
  }));
  return { periods, validUntil: day(end + giftDays) };
}

describe('a full refund', () => {
  it.each([
    ['the only period, running', [30], '0', 10, 'nothing'],
    ['the only period, over', [30], '0', 33, 'nothing'],
    ['the running renewal', [30, 30], '1', 40, 'nothing'],
    ['an old period', [30, 30], '0', 30, 'unchanged'],
    ['an old period, when the renewal is over too', [30, 30], '0', 63, 'unchanged'],
    ['the running period, with another ahead', [30, 30], '0', 10, { validUntil: day(40), grace: true }],
    [
      'a period ahead, keeping the ends on their anchor',
      [28, 31, 30],
      '1',
      10,
      { validUntil: day(59), grace: true },
    ],
  ])('of %s', (_what, lengths, orderId, today, remainder) => {
    expect(afterRefund(paidTime(lengths), orderId, day(today)).remainder).toEqual(remainder);
  });

  it('leaves the days that staff gave', () => {
    expect(afterRefund(paidTime([30, 30], 5), '1', day(10)).remainder.validUntil).toEqual(day(35));
  });

  it('in any order keeps the periods ahead back to back, and ends in nothing', () => {
    const scenario = fc
      .array(fc.integer({ min: 28, max: 31 }), { minLength: 1, maxLength: 6 })
      .chain((lengths) =>
        fc.tuple(
          fc.constant(lengths),
          fc.shuffledSubarray([...lengths.keys()], { minLength: lengths.length }),
          fc.nat(200),
        ),
      );
    forAll(scenario, ([lengths, order, today]) => {
      let time = paidTime(lengths);
      for (const index of order) {
        const { periods, remainder } = afterRefund(time, String(index), day(today));
        if (remainder === 'nothing')
          return expect(periods.filter(({ endsAt }) => endsAt > day(today))).toEqual([]);

        const validUntil = remainder.validUntil ?? time.validUntil;
        const ahead = periods.filter(({ endsAt }) => endsAt > day(today));
        expect(periods.map(({ orderId }) => orderId)).toEqual(
          time.periods.map(({ orderId }) => orderId).filter((id) => id !== String(index)),
        );
        expect(ahead.slice(1).map(({ startsAt }) => startsAt)).toEqual(
          ahead.slice(0, -1).map(({ endsAt }) => endsAt),
        );
        expect([periods.at(-1).endsAt, validUntil <= time.validUntil]).toEqual([validUntil, true]);
        time = { periods, validUntil };
      }
      throw new Error('Every order was refunded, and time is still left');
    });
  });
});

describe('a reversed deposit', () => {
  it.each([
    ['a first period, without grace', [30], '0', { validUntil: day(0), grace: false }],
    ['a renewal, back into the earlier grace', [30, 30], '1', { validUntil: day(30), grace: true }],
    ['a first period, whose place the next order takes', [30, 31], '0', { validUntil: day(30), grace: true }],
  ])('takes back all of %s', (_what, lengths, orderId, remainder) => {
    expect(afterReversal(paidTime(lengths), orderId, day(1)).remainder).toEqual(remainder);
  });

  it('gives no fresh grace to a licence that had lapsed', () => {
    const periods = [
      ...paidTime([30]).periods,
      { orderId: 'restart', startsAt: day(90), endsAt: day(120), opensRun: true },
    ];

    expect(afterReversal({ periods, validUntil: day(120) }, 'restart', day(91)).remainder).toEqual({
      validUntil: day(90),
      grace: false,
    });
  });
});
