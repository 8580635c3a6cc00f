import { type EpochMs, formatWithoutOffset } from './korean-time.js';
import { paymentJson } from './payment-json.js';
import type { Payment } from './payment.js';

/** The webhook bodies that report the payment's current status. */
export function webhookEvents(payment: Payment, now: EpochMs): object[] {
  const { status, orderId, virtualAccount, lastTransactionKey: transactionKey } = payment;
  const createdAt = formatWithoutOffset(now);
  const events: object[] = [];
  if (virtualAccount)
    events.push({ createdAt, secret: virtualAccount.secret, status, transactionKey, orderId });
  if (status !== 'WAITING_FOR_DEPOSIT') {
    events.push({ eventType: 'PAYMENT_STATUS_CHANGED', createdAt, data: paymentJson(payment, now) });
  }
  return events;
}

export function deletionEvent(billingKey: string, now: EpochMs): object {
  const data = { billingKey, reason: '빌링키 삭제' };
  return { eventType: 'BILLING_DELETED', createdAt: formatWithoutOffset(now), data };
}
