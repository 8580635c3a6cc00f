import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { plus } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { secondsUntilRetry } from './notice.js';
import { daysLeft, leadAt } from './reminders.js';

const startsAt = new Date('2027-01-01T00:00:00Z');
const term = (days) => ({ startsAt, endsAt: plus(startsAt, { days }) });

describe('reminders', () => {
  it.each([
    [365, [30, 7, 1]],
    [32, [30, 7, 1]],
    [31, [7, 1]],
    [14, [7, 1]],
    [7, [1]],
    [2, []],
  ])('of a term of %i days come %j days ahead', (days, leads) => {
    const hours = Array.from({ length: days * 2 + 2 }, (_, half) => plus(startsAt, { hours: half * 12 }));

    expect([...new Set(hours.flatMap((now) => leadAt(term(days), now) ?? []))]).toEqual(leads);
  });

  it('never say that more time is left than their lead, or less than there is', () => {
    forAll(fc.integer({ min: 1, max: 30 * 86_400 }), (seconds) => {
      const { endsAt } = term(365);
      const now = plus(endsAt, { seconds: -seconds });

      expect(daysLeft(endsAt, now)).toBe(Math.ceil(seconds / 86_400));
      expect(daysLeft(endsAt, now)).toBeLessThanOrEqual(leadAt(term(365), now));
    });
  });
});

it('tries mail again soon, and then every five minutes however long the outage', () => {
  expect([1, 2, 3, 7, 5000].map(secondsUntilRetry)).toEqual([5, 10, 20, 300, 300]);
});
