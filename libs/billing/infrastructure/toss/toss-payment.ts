import { z } from 'zod';
import { sha256 } from '#platform';
import { CURRENCIES, type Currency, toMinorUnits, truncate } from '#platform/domain';
import type { PaymentDetails, PaymentReport, ReportedRefund } from '../../domain/orders/payment.js';
import { paymentMethodOf } from './toss-methods.js';
import { fromTossTime } from './toss-time.js';

const MAX_REASON_LENGTH = 200;
const REFUND_TAG = / \[refund ([0-9a-f-]{36})\]$/;

/** A detail that is missing or oddly shaped must not stop a paid payment from being booked. */
export function detail<T>(schema: z.ZodType<T>): z.ZodType<T | null> {
  return schema.nullable().catch(null);
}

const time = z.string().transform(fromTossTime).pipe(z.date());

const cancel = z.object({
  transactionKey: z.string(),
  cancelAmount: z.number(),
  cancelReason: z.string().catch(''),
  cancelStatus: z.string().catch('DONE'),
});

export const tossPayment = z.object({
  paymentKey: z.string(),
  orderId: z.string(),
  status: z.string(),
  currency: z.string(),
  totalAmount: z.number(),
  approvedAt: time.nullish(),
  cancels: z.array(cancel).nullish(),
  method: detail(z.string()),
  suppliedAmount: detail(z.number()),
  vat: detail(z.number()),
  secret: detail(z.string()),
  lastTransactionKey: detail(z.string()),
  easyPay: detail(z.object({ provider: z.string() })),
  card: detail(z.object({ number: z.string() })),
  receipt: detail(z.object({ url: z.string() })),
  virtualAccount: detail(z.object({ bankCode: z.string(), accountNumber: z.string(), dueDate: time })),
  failure: detail(z.object({ code: z.string(), message: z.string() })),
});

export type TossPayment = z.output<typeof tossPayment>;

/** Toss gives a cancel no reference of ours, so the refund's id travels at the end of the reason. */
export function cancelReasonFor(refundId: string, reason: string): string {
  const tag = ` [refund ${refundId}]`;
  return truncate(reason.replace(/\s+/g, ' '), MAX_REASON_LENGTH - tag.length) + tag;
}

export function toReport(payment: TossPayment): PaymentReport {
  const currency = CURRENCIES.find((known) => known === payment.currency);
  const amount = currency ? toMinorUnits(payment.totalAmount, currency) : null;
  const stage = stageOf(payment);
  const { code = payment.status, message = 'The payment was not approved in time.' } = payment.failure ?? {};
  return {
    orderId: payment.orderId,
    stage,
    total: currency && amount !== null ? { amount, currency } : null,
    details: detailsOf(payment, currency),
    refunds:
      currency && stage === 'APPROVED'
        ? (payment.cancels ?? []).map((entry) => refundOf(entry, currency))
        : [],
    failure: stage === 'FAILED' ? { cause: 'DECLINED', code, message } : null,
  };
}

function stageOf({ status, approvedAt }: TossPayment): PaymentReport['stage'] {
  switch (status) {
    case 'DONE':
    case 'PARTIAL_CANCELED':
      return 'APPROVED';
    case 'CANCELED':
      return approvedAt ? 'APPROVED' : 'CLOSED';
    case 'WAITING_FOR_DEPOSIT':
      return 'AWAITING_DEPOSIT';
    case 'ABORTED':
    case 'EXPIRED':
      return 'FAILED';
    default:
      return 'UNDECIDED';
  }
}

function detailsOf(payment: TossPayment, currency: Currency | undefined): PaymentDetails {
  const { method, virtualAccount, secret } = payment;
  const wallet = payment.easyPay?.provider ?? null;
  const minor = (value: number | null): number | null =>
    currency && value !== null ? toMinorUnits(value, currency) : null;
  return {
    provider: 'TOSS',
    paymentKey: payment.paymentKey,
    method: paymentMethodOf(method, wallet),
    providerMethod: wallet === null ? method : `${method ?? ''}/${wallet}`,
    approvedAt: payment.approvedAt ?? null,
    suppliedAmount: minor(payment.suppliedAmount),
    vat: minor(payment.vat),
    receiptUrl: payment.receipt?.url ?? null,
    maskedCardNumber: payment.card?.number ?? null,
    virtualAccount: virtualAccount && { ...virtualAccount, dueDate: virtualAccount.dueDate.toISOString() },
    depositSecretHash: secret === null ? null : sha256(secret),
    lastTransactionKey: payment.lastTransactionKey,
  };
}

function refundOf(entry: z.output<typeof cancel>, currency: Currency): ReportedRefund {
  const amount = toMinorUnits(entry.cancelAmount, currency);
  if (amount === null)
    throw new Error(`Toss reports a cancel of ${entry.cancelAmount} ${currency}, which cannot be booked`);
  return {
    transactionKey: entry.transactionKey,
    refundId: REFUND_TAG.exec(entry.cancelReason)?.[1] ?? null,
    status: entry.cancelStatus === 'DONE' ? 'DONE' : entry.cancelStatus === 'ABORTED' ? 'FAILED' : 'PENDING',
    amount,
    reason: entry.cancelReason.replace(REFUND_TAG, ''),
  };
}
