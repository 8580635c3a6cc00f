import { describe, expect, it } from '@jest/globals';
import { earnedBy, isPercent, rateOf, ruleFor, statedRate } from './rule.js';

const day = (number) => new Date(Date.UTC(2027, 0, number));
const sale = { kind: 'PARTNER', partnerId: 'kim', planId: 'pro', currency: 'KRW' };
const rule = (details = {}) => ({
  ...{ kind: 'PARTNER', partnerId: null, planId: null, currency: null },
  ...{ effectiveFrom: day(10), effectiveUntil: day(20), ...details },
});

describe('the rule for a sale', () => {
  it('is the most specific: by person, then plan, then currency', () => {
    const ranked = ['kim', null].flatMap((partnerId) =>
      ['pro', null].flatMap((planId) =>
        ['KRW', null].map((currency) => rule({ partnerId, planId, currency })),
      ),
    );

    for (const [index, best] of ranked.entries())
      expect(ruleFor(ranked.slice(index).reverse(), sale, day(15))).toBe(best);
  });

  it.each([{ kind: 'SALES' }, { partnerId: 'lee' }, { planId: 'basic' }, { currency: 'USD' }])(
    'is never one for %j',
    (other) => expect(ruleFor([rule(other)], sale, day(15))).toBeUndefined(),
  );

  it('applies from its first moment until just before its end', () => {
    const times = [day(10).getTime() - 1, day(10), day(20).getTime() - 1, day(20)];

    expect(times.map((time) => ruleFor([rule()], sale, new Date(time)) !== undefined)).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });
});

describe('a rate', () => {
  it('keeps every percentage of two decimals exactly, and takes no other', () => {
    const all = Array.from({ length: 10_001 }, (_, hundredths) => Number((hundredths / 100).toFixed(2)));

    expect(all.every(isPercent)).toBe(true);
    expect(all.map((percent) => rateOf('PERCENT', { percent }).value)).toEqual([...all.keys()]);
    expect(all.map((percent) => statedRate(rateOf('PERCENT', { percent })).percent)).toEqual(all);
    expect([-1, 100.01, 0.001, 12.345, NaN, '5'].filter(isPercent)).toEqual([]);
  });

  it.each([
    ['PERCENT', 1250, 100_000, true, 12_500],
    ['PERCENT', 1250, 100_000, false, 12_500],
    ['PERCENT', 1000, 15, true, 2],
    ['PERCENT', 1000, 14, true, 1],
    ['FIXED', 5000, 100_000, true, 5000],
    ['FIXED', 5000, 3000, true, 3000],
    ['FIXED', 5000, 100_000, false, 0],
  ])('%s %d on %d, buying a period: %s, earns %d', (type, value, base, buysPeriod, earned) =>
    expect(earnedBy({ type, value }, base, buysPeriod)).toBe(earned),
  );
});
