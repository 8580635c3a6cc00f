import { isRenewalDue, type SubscriptionState } from '../subscriptions/subscription-state.js';
import type { OrderState } from './order-state.js';

/** Whether an unpaid order for a subscription would still buy what it was made for. */
export function isStillWanted(
  order: Readonly<OrderState>,
  subscription: SubscriptionState,
  now: Date,
): boolean {
  const { kind, planChange } = order;
  const { ownerId, status, priceId, paidThrough } = subscription;
  if (kind === 'RENEWAL') return ownerId === order.ownerId && isRenewalDue(subscription, now);
  if (kind === 'MANUAL_RENEWAL') return ownerId === order.ownerId && priceId === order.priceId;
  if (!planChange) return true;
  return (
    ownerId === order.ownerId &&
    status === 'ACTIVE' &&
    priceId === planChange.from.priceId &&
    paidThrough.toISOString() === planChange.paidThrough &&
    now < paidThrough
  );
}
