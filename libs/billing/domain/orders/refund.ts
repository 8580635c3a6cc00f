import { randomUUID } from 'node:crypto';
import { Conflict, InvalidInput } from '#platform/domain';
import { holdsMoney, keptOf, type OrderState, totalOf } from './order-state.js';
import type { Payment, ReportedRefund } from './payment.js';

export const REFUND_STATUSES = ['PENDING', 'DONE', 'FAILED'] as const;
export type RefundStatus = (typeof REFUND_STATUSES)[number];

export const REFUND_SOURCES = ['STAFF', 'GATEWAY'] as const;
export type RefundSource = (typeof REFUND_SOURCES)[number];

export interface Refund {
  id: string;
  orderId: string;
  /** What goes back through the gateway or the bank. */
  amount: number;
  /** What goes back to the balance, once `amount` has. */
  credit: number;
  /** It pays for unused time, so access ends when it is done. */
  endsAccess: boolean;
  reason: string;
  source: RefundSource;
  status: RefundStatus;
  /** Stored before the gateway is called; null for a refund made in its dashboard. */
  idempotencyKey: string | null;
  /** The buyer's bank account, encrypted, and kept only until the refund is decided. */
  sealedAccount: string | null;
  transactionKey: string | null;
  failureMessage: string | null;
  createdAt: Date;
  finishedAt: Date | null;
}

export interface RefundWish {
  /** Money and credit together; all that is left, if not given. */
  amount?: number;
  reason: string;
  sealedAccount: string | null;
  endsAccess?: boolean;
}

/** A refund that is still pending counts against the order, so two at once cannot exceed it. */
export function refundableOf(order: Readonly<OrderState>, refunds: readonly Refund[]): number {
  const pending = refunds.filter(isPending).reduce((sum, { amount, credit }) => sum + amount + credit, 0);
  return Math.max(keptOf(order) - pending, 0);
}

/** Money goes back before credit does, since credit was used before money. */
export function staffRefund(
  order: Readonly<OrderState>,
  payment: Payment | null,
  refunds: readonly Refund[],
  wish: RefundWish,
  now: Date,
): Refund {
  const { id: orderId, status, currency } = order;
  if (!holdsMoney(order) || totalOf(order) === 0)
    throw new Conflict('ORDER_NOT_REFUNDABLE', `The order is ${status} and holds no money to refund.`);
  const refundable = refundableOf(order, refunds);
  const { amount: whole = refundable, reason, sealedAccount, endsAccess = false } = wish;
  if (whole > refundable || refundable === 0) {
    const message = `Only ${refundable} (minor units of ${currency}) of the order can still be refunded.`;
    throw new Conflict('REFUND_EXCEEDS_BALANCE', message, { refundable });
  }
  const amount = Math.min(
    whole,
    Math.max(order.amount - order.refundedAmount - sumIn(refunds, 'PENDING'), 0),
  );
  const needsAccount = amount > 0 && payment?.method === 'VIRTUAL_ACCOUNT';
  if (needsAccount && sealedAccount === null)
    throw InvalidInput.of('refundAccount', 'is required to refund a payment by virtual account');
  return {
    ...newRefund({ orderId, amount, reason, source: 'STAFF' }, now),
    ...{ credit: whole - amount, endsAccess, sealedAccount: needsAccount ? sealedAccount : null },
  };
}

export function sumIn(refunds: readonly Refund[], status: RefundStatus): number {
  return refunds.filter((refund) => refund.status === status).reduce((sum, { amount }) => sum + amount, 0);
}

export function isPending({ status }: Refund): boolean {
  return status === 'PENDING';
}

/** Asked for by us, and not yet acknowledged by the gateway. */
export function isUnsent(refund: Refund): boolean {
  return isPending(refund) && refund.transactionKey === null;
}

export function finishRefund(refund: Refund, status: 'DONE' | 'FAILED', now: Date): void {
  Object.assign(refund, { status, sealedAccount: null, finishedAt: now });
}

/** Brings `refunds` in line with the gateway's history, and answers those that have just been paid out. */
export function mergeRefunds(
  orderId: string,
  refunds: Refund[],
  history: ReportedRefund[],
  now: Date,
): Refund[] {
  const completed: Refund[] = [];
  for (const { transactionKey, refundId, status, amount, reason } of history) {
    let refund =
      refunds.find((known) => known.transactionKey === transactionKey) ??
      refunds.find((known) => known.id === refundId && known.transactionKey === null);
    if (!refund) refunds.push((refund = newRefund({ orderId, amount, reason, source: 'GATEWAY' }, now)));
    if (refund.status === 'DONE') continue;

    Object.assign(refund, { transactionKey, amount });
    if (status === 'PENDING' || status === refund.status) continue;
    finishRefund(refund, status, now);
    if (status === 'DONE') completed.push(refund);
  }
  return completed;
}

function newRefund(details: Pick<Refund, 'orderId' | 'amount' | 'reason' | 'source'>, now: Date): Refund {
  return {
    ...details,
    id: randomUUID(),
    credit: 0,
    endsAccess: false,
    status: 'PENDING',
    idempotencyKey: details.source === 'STAFF' ? randomUUID() : null,
    sealedAccount: null,
    transactionKey: null,
    failureMessage: null,
    createdAt: now,
    finishedAt: null,
  };
}
