import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { plus } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { INTERVAL_UNITS, periodEnd, periodsUntil } from './interval.js';
import { Subscription } from './subscription.js';

const seoul = (date) => new Date(`${date}T00:30:00+09:00`);
const cycle = (date, unit) => ({
  anchorAt: seoul(date),
  makeup: {},
  interval: { unit, count: 1 },
  timeZone: 'Asia/Seoul',
});
const anyCycle = fc.record({
  makeup: fc.constant({}),
  anchorAt: fc.date({ min: new Date('2024-01-01'), max: new Date('2040-01-01'), noInvalidDate: true }),
  interval: fc.record({ unit: fc.constantFrom(...INTERVAL_UNITS), count: fc.integer({ min: 1, max: 6 }) }),
  timeZone: fc.constantFrom('Asia/Seoul', 'America/New_York', 'UTC'),
});

function renewals(subscription, count) {
  return Array.from({ length: count }, () =>
    subscription.addPeriod(subscription.state.paidThrough, subscription.state.anchorAt),
  );
}

describe('periods', () => {
  it.each([
    ['2027-01-31', 'MONTH', ['2027-02-28', '2027-03-31', '2027-04-30']],
    ['2027-04-30', 'MONTH', ['2027-05-30']],
    ['2028-02-29', 'YEAR', ['2029-02-28', '2030-02-28', '2031-02-28', '2032-02-29']],
  ])('from %s by the %s end on %j', (anchor, unit, ends) => {
    const subscription = Subscription.start(cycle(anchor, unit));

    expect([subscription.state.paidThrough, ...renewals(subscription, ends.length - 1)]).toEqual(
      ends.map(seoul),
    );
  });

  it('bought one at a time always end where the anchor says', () => {
    forAll(anyCycle, fc.integer({ min: 1, max: 14 }), (given, count) => {
      const subscription = Subscription.start(given);

      expect(renewals(subscription, count).at(-1)).toEqual(periodEnd(given, count + 1));
      expect(subscription.state.anchorAt).toEqual(given.anchorAt);
    });
  });

  it('are recognised at their very end only', () => {
    forAll(anyCycle, fc.integer({ min: 1, max: 60 }), (given, count) => {
      const end = periodEnd(given, count);

      expect([-1, 0, 1].map((milliseconds) => periodsUntil(given, plus(end, { milliseconds })))).toEqual([
        null,
        count,
        null,
      ]);
    });
  });

  it('keep the anchor through a skipped hour of daylight saving', () => {
    const given = {
      anchorAt: new Date('2027-02-14T02:30:00-05:00'),
      makeup: {},
      interval: { unit: 'MONTH', count: 1 },
      timeZone: 'America/New_York',
    };

    expect(renewals(Subscription.start(given), 1)).toEqual([new Date('2027-04-14T02:30:00-04:00')]);
  });

  it('take a new anchor from a staff extension and from a restart', () => {
    const subscription = Subscription.start(cycle('2027-01-31', 'MONTH'));
    subscription.extendTo(seoul('2027-04-30'), 'Outage', seoul('2027-02-01'));
    expect(renewals(subscription, 1)).toEqual([seoul('2027-05-30')]);

    expect(subscription.addPeriod(seoul('2027-08-31'), seoul('2027-08-31'))).toEqual(seoul('2027-09-30'));
    expect(renewals(subscription, 1)).toEqual([seoul('2027-10-31')]);
  });
});
