import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { DomainError, plus, shareOf } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { isRenewalDue, nextRetry, statusAt } from './subscription-state.js';
import { Subscription } from './subscription.js';

const START = new Date('2027-01-31T00:00:00Z');
const CANCELLATION = { reason: null, feedback: null, refundable: 0 };

/** These follow money or a licence that has already moved, so none may throw. */
const FACTS = {
  renewed: (subscription, now) => subscription.addPeriod(subscription.state.paidThrough, now),
  bought: (subscription, now) =>
    subscription.buyPeriod(subscription.state.paidThrough, { createdAt: now }, now),
  subscribed: (subscription, now) => subscription.renewBy(null, { createdAt: now }, now),
  declined: (subscription, now) => subscription.failRenewal('DECLINED', now),
  shortened: (subscription, now) =>
    subscription.shortenTo(plus(subscription.state.paidThrough, { days: -2 }), '', now),
  extended: (subscription, now) =>
    subscription.extendTo(plus(subscription.state.paidThrough, { days: 2 }), '', now),
  transferred: (subscription, now) =>
    subscription.transferTo({ ownerType: 'USER', ownerId: 'other' }, '', now),
  suspended: (subscription, now) => subscription.follow('suspend', '', now),
  reinstated: (subscription, now) => subscription.follow('reinstate', '', now),
};
const WISHES = {
  cancel: (subscription, now) => subscription.cancelAtPeriodEnd(CANCELLATION, now),
  cancelNow: (subscription, now) => subscription.cancelNow(CANCELLATION, now),
  reactivate: (subscription, now) => subscription.reactivate('', now),
  pause: (subscription, now) => subscription.pause({ keptFrom: now.toISOString(), resumeAt: null }, '', now),
  resume: (subscription, now) => subscription.resume('', now),
  renewOn: (subscription, now) => subscription.configure({ autoRenew: true }, now),
  renewOff: (subscription, now) => subscription.configure({ autoRenew: false }, now),
  newCard: (subscription, now) => subscription.configure({ paymentMethodId: 'card' }, now),
};
const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys({ ...FACTS, ...WISHES })), fc.nat(100)), {
  maxLength: 25,
  size: 'max',
});

describe('a subscription, through any history', () => {
  it('takes every fact, is charged only when it may be, and is never forgotten by the job', () => {
    forAll(steps, (history) => {
      const subscription = Subscription.start({
        anchorAt: START,
        makeup: {},
        interval: { unit: 'WEEK', count: 1 },
        timeZone: 'Asia/Seoul',
      });
      let now = START;
      for (const [name, hours] of history) {
        now = plus(now, { hours });
        try {
          (FACTS[name] ?? WISHES[name])(subscription, now);
        } catch (error) {
          if (name in FACTS || !(error instanceof DomainError)) throw error;
        }
        const foreseen = statusAt(subscription.state, now);
        subscription.catchUp(now);

        const { status, autoRenew, cancellation, paidThrough, checkAt } = subscription.state;
        const alive = status === 'ACTIVE' || status === 'PAST_DUE';
        expect([status, checkAt !== null]).toEqual([foreseen, alive]);
        if (isRenewalDue(subscription.state, now))
          expect([alive, autoRenew, cancellation, paidThrough <= now]).toEqual([true, true, null, true]);
        else if (alive) expect(checkAt > now).toBe(true);
      }
    });
  });
});

describe('retries', () => {
  it.each([
    [0, 1],
    [1, 3],
    [2, 3],
    [4, 5],
    [5, null],
  ])('after a failure on day %i come on day %s', (day, next) => {
    expect(nextRetry(START, plus(START, { days: day }))).toEqual(next && plus(START, { days: next }));
  });
});

describe('a share of an amount', () => {
  it.each([
    [10_000, 20, 30, 6667],
    [100_000, 166, 366, 45_355],
    [5, 1, 2, 3],
    [999_999_999_999, 31_535_999_999, 31_536_000_000, 999_999_999_967],
  ])('%i × %i / %i is %i', (amount, part, whole, share) => {
    expect(shareOf(amount, part, whole)).toBe(share);
  });
});
