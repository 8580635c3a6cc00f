import { earliest, millisecondsBetween, plus } from '#platform/domain';
import { holdsMoney, type OrderState } from './order-state.js';
import type { Payment } from './payment.js';
import { isPending, type Refund } from './refund.js';

const SHORTEST_WAIT_MS = 15_000;
const LONGEST_WAIT_MS = 3_600_000;
/** A bank reverses a deposit within minutes, and the webhook for it may be lost. */
const DEPOSIT_WATCH = { hours: 24 };

/** Waits a quarter of the time that the order has already been unchanged. */
export function backOff({ updatedAt }: OrderState, now: Date): Date {
  const wait = Math.round(millisecondsBetween(updatedAt, now) / 4);
  return plus(now, { milliseconds: Math.min(Math.max(wait, SHORTEST_WAIT_MS), LONGEST_WAIT_MS) });
}

/** A bank transfer is an attempt too, but it waits for staff and not for the gateway. */
export function isOutcomeUnknown({ attempt, channel }: OrderState, refunds: readonly Refund[]): boolean {
  return (attempt !== null && channel !== 'BANK_TRANSFER') || refunds.some(isPending);
}

/** When to ask the gateway about an order again, having just heard from it; null if nothing is open. */
export function nextCheck(
  order: OrderState,
  payment: Payment | null,
  refunds: Refund[],
  now: Date,
): Date | null {
  const soon = backOff(order, now);
  const deadline = order.expiresAt > now ? order.expiresAt : null;
  if (order.attempt || refunds.some(({ status }) => status === 'PENDING')) return soon;
  if (order.status === 'WAITING_FOR_DEPOSIT') return earliest(soon, deadline);
  if (order.status === 'PENDING') return deadline ?? soon;
  if (order.status === 'FAILED') return deadline ?? (order.isOpen ? soon : null);
  const deposited = holdsMoney(order) && payment?.method === 'VIRTUAL_ACCOUNT';
  return deposited && order.paidAt && now < plus(order.paidAt, DEPOSIT_WATCH) ? soon : null;
}
