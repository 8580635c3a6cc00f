import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { plus } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { progressAfter, replayed } from './delivery.js';
import { rotated } from './endpoint.js';

const NOW = new Date('2027-03-01T00:00:00Z');

describe('a delivery', () => {
  it.each([
    ...[200, 204, 299].map((status) => [status, 'DELIVERED']),
    ...[null, 199, 300, 302, 404, 429, 500].map((status) => [status, 'PENDING']),
    [410, 'FAILED'],
  ])('answered with %s is %s', (answer, status) => {
    expect(progressAfter(replayed(NOW), answer, NOW).status).toBe(status);
  });

  it('is scheduled exactly while it is pending, ends within ten attempts and never becomes undelivered', () => {
    const answers = fc.array(fc.constantFrom(null, 302, 404, 410, 500, 200), {
      minLength: 10,
      maxLength: 14,
    });
    forAll(answers, (statuses) => {
      const last = statuses.reduce((before, status) => {
        const after = progressAfter(before, status, NOW);
        expect(after.nextAttemptAt > NOW).toBe(after.status === 'PENDING');
        return after;
      }, replayed(NOW));
      expect(last.status).toBe(statuses.includes(200) ? 'DELIVERED' : 'FAILED');
    });
  });
});

describe('a rotation', () => {
  const once = rotated({ sealedSecret: 'a', formerSecrets: [] }, 'b', 24, NOW);
  const hoursLeft = ({ formerSecrets }) =>
    Object.fromEntries(
      formerSecrets.map(({ sealed, signsUntil }) => [sealed, (new Date(signsUntil) - NOW) / 3_600_000]),
    );

  it('lets an earlier secret sign on, but no longer than it would have', () => {
    expect(hoursLeft(rotated(once, 'c', 48, NOW))).toEqual({ a: 24, b: 48 });
    expect(hoursLeft(rotated(once, 'c', 1, plus(NOW, { hours: 24 })))).toEqual({ b: 25 });
  });

  it('ends every former secret with its overlap', () => {
    expect(hoursLeft(rotated(once, 'c', 2, NOW))).toEqual({ a: 2, b: 2 });
    expect(rotated(once, 'c', 0, NOW)).toEqual({ sealedSecret: 'c', formerSecrets: [] });
  });
});
