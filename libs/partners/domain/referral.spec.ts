import { describe, expect, it } from '@jest/globals';
import { plus } from '#platform/domain';
import { masked, referralStatus } from './referral.js';

const now = new Date('2027-01-01T00:00:00Z');

describe('a referred licence', () => {
  it.each([
    ['ACTIVE', 31, false, 'ACTIVE'],
    ['ACTIVE', 30, false, 'EXPIRING'],
    ['ACTIVE', 1, true, 'ACTIVE'],
    ['ACTIVE', null, false, 'ACTIVE'],
    ['EXPIRED_GRACE', -1, true, 'EXPIRING'],
    ['EXPIRED_HARD', -10, false, 'EXPIRED'],
    ['REVOKED', 10, false, 'EXPIRED'],
    ['SUSPENDED', 10, false, 'SUSPENDED'],
  ])(
    'that is %s with %s days left, renewing itself: %s, counts as %s',
    (status, days, autoRenew, expected) => {
      const validUntil = days === null ? null : plus(now, { days });

      expect(referralStatus({ status, validUntil, autoRenew }, now)).toBe(expected);
    },
  );
});

describe('a partner sees', () => {
  it.each([
    ['김민수', 'minsu@example.com', '김*수', 'mi***@example.com'],
    ['김민', 'mk@example.com', '김*', 'm***@example.com'],
    ['𠮷', 'a@example.com', '*', '***@example.com'],
    [null, null, null, null],
  ])('%s <%s> as %s <%s>', (name, email, shownName, shownEmail) =>
    expect(masked({ type: 'USER', name, email })).toEqual({
      type: 'USER',
      name: shownName,
      email: shownEmail,
    }),
  );

  it("an organization's name, and no address", () =>
    expect(masked({ type: 'ORG', name: 'Lab', email: 'pay@example.com' })).toEqual({
      type: 'ORG',
      name: 'Lab',
      email: null,
    }));
});
