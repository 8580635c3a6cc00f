import { Conflict, type DomainError, InvalidInput, plus } from '#platform/domain';
import { covers } from '../makeup.js';
import { compareIntervals } from './interval.js';
import type { PriceTerms, ProrationMode } from './plan-terms.js';
import type { Direction } from './proration.js';
import { statusAt, type SubscriptionState, wrongState } from './subscription-state.js';

export const CHANGE_TIMES = ['NOW', 'PERIOD_END'] as const;

export interface ChangeWish {
  byStaff: boolean;
  /** The `effectiveAt` of a preview, to be charged exactly what it showed. */
  quotedAt?: Date;
  /** These three are for staff. */
  when?: (typeof CHANGE_TIMES)[number];
  effectiveAt?: Date;
  proration?: ProrationMode;
}

export interface Timing {
  /** SWITCH is at once with nothing to prorate, since no paid time is left. */
  way: 'PRORATED' | 'SWITCH' | 'PERIOD_END' | 'ON_DATE';
  effectiveAt: Date;
}

const QUOTE_HOLDS = { minutes: 15 };

export function hasTimeToProrate({ status, paidThrough }: SubscriptionState, now: Date): boolean {
  return status === 'ACTIVE' && now < paidThrough;
}

/** When a change takes effect, or why it cannot. */
export function timingOf(
  state: SubscriptionState,
  to: PriceTerms,
  direction: Direction,
  { byStaff, quotedAt, when, effectiveAt, proration }: ChangeWish,
  now: Date,
): Timing | DomainError {
  const status = statusAt(state, now);
  if (status !== 'TRIAL' && status !== 'ACTIVE' && status !== 'PAST_DUE')
    return wrongState(`The plan cannot change while the subscription is ${status}.`);
  if (effectiveAt && when) return InvalidInput.of('effectiveAt', 'cannot be given together with when');
  if (effectiveAt && effectiveAt <= now) return InvalidInput.of('effectiveAt', 'must be in the future');

  const waits =
    !effectiveAt && (when ? when === 'PERIOD_END' : direction === 'DOWNGRADE' && status === 'ACTIVE');
  if (waits && now < state.paidThrough) {
    return state.cancellation
      ? wrongState('The subscription is set to end before the change. Reactivate it first.')
      : { way: 'PERIOD_END', effectiveAt: state.paidThrough };
  }
  const isPaid = effectiveAt !== undefined || hasTimeToProrate(state, now);
  if (
    isPaid &&
    (proration ?? 'INVOICE_NOW') !== 'INVOICE_NOW' &&
    compareIntervals(to.interval, state.interval) !== 0
  )
    return InvalidInput.of(
      'proration',
      'must be INVOICE_NOW for another interval, which starts a new period',
    );
  if (effectiveAt) return { way: 'ON_DATE', effectiveAt };
  if (!isPaid) {
    const getsMore = direction === 'UPGRADE' || !covers(state.makeup, to.makeup);
    return getsMore && !byStaff && now >= state.paidThrough
      ? wrongState('The renewal is not paid yet. Pay it before you upgrade.')
      : { way: 'SWITCH', effectiveAt: now };
  }
  if (quotedAt && (quotedAt > now || quotedAt < state.updatedAt || now > plus(quotedAt, QUOTE_HOLDS)))
    return new Conflict(
      'QUOTE_OUTDATED',
      'The preview is too old, or the subscription has changed. Ask again.',
    );
  return { way: 'PRORATED', effectiveAt: quotedAt ?? now };
}
