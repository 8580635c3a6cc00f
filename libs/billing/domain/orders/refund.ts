import { randomUUID } from 'node:crypto';
import type { ReportedRefund } from './payment.js';

export const REFUND_STATUSES = ['PENDING', 'DONE', 'FAILED'] as const;
export type RefundStatus = (typeof REFUND_STATUSES)[number];

export const REFUND_SOURCES = ['STAFF', 'GATEWAY'] as const;
export type RefundSource = (typeof REFUND_SOURCES)[number];

export interface Refund {
  id: string;
  orderId: string;
  amount: number;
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

export function newRefund(
  details: Pick<Refund, 'orderId' | 'amount' | 'reason' | 'source'>,
  now: Date,
): Refund {
  return {
    ...details,
    id: randomUUID(),
    status: 'PENDING',
    idempotencyKey: details.source === 'STAFF' ? randomUUID() : null,
    sealedAccount: null,
    transactionKey: null,
    failureMessage: null,
    createdAt: now,
    finishedAt: null,
  };
}

export function totalOf(refunds: readonly Refund[], status: RefundStatus): number {
  return refunds.filter((refund) => refund.status === status).reduce((sum, { amount }) => sum + amount, 0);
}

/** Asked for by us, and not yet acknowledged by the gateway. */
export function isUnsent({ status, transactionKey }: Refund): boolean {
  return status === 'PENDING' && transactionKey === null;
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
