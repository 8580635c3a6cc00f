import { isSameDeal } from '../subscriptions/plan-terms.js';
import { isRenewalDue, type SubscriptionState } from '../subscriptions/subscription-state.js';
import type { OrderState } from './order-state.js';

/** Whether an unpaid order for a subscription would still buy what it was made for. */
export function isStillWanted(
  order: Readonly<OrderState>,
  subscription: SubscriptionState,
  now: Date,
): boolean {
  const { kind, planChange } = order;
  const { ownerId, status, amount, paidThrough } = subscription;
  if (kind === 'RENEWAL') return ownerId === order.ownerId && isRenewalDue(subscription, now);
  if (kind === 'MANUAL_RENEWAL')
    return (
      ownerId === order.ownerId &&
      isSameDeal(subscription, order) &&
      !wasEndedSince(order.createdAt, subscription)
    );
  if (!planChange) return true;
  return (
    ownerId === order.ownerId &&
    status === 'ACTIVE' &&
    isSameDeal(subscription, planChange.from) &&
    amount === planChange.from.amount &&
    paidThrough.toISOString() === planChange.paidThrough &&
    now < paidThrough
  );
}

/** By a revocation, which leaves no cancellation, or by a cancellation asked for since then. */
function wasEndedSince(date: Date, { status, cancellation, stoppedAt }: SubscriptionState): boolean {
  return status === 'CANCELED' && (cancellation === null || (stoppedAt !== null && stoppedAt >= date));
}
