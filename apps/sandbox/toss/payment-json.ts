import { type EpochMs, formatWithOffset } from './korean-time.js';
import { METHOD_NAMES, PROVIDER_NAMES } from './methods.js';
import { toTossUnits } from './money.js';
import { type Cancel, isPastDue, type Payment } from './payment.js';

export function paymentJson(payment: Payment, now: EpochMs): object {
  const { currency, method, provider, savedCardNumber, cancels } = payment;
  const amount = toTossUnits(payment.total, currency);
  const vat = Math.round(payment.balance / 11);
  const number = savedCardNumber ?? '43301234****123*';
  return {
    mId: payment.mId,
    version: '2022-11-16',
    type: savedCardNumber ? 'BILLING' : 'NORMAL',
    paymentKey: payment.paymentKey,
    orderId: payment.orderId,
    orderName: payment.orderName,
    status: payment.status,
    method: METHOD_NAMES[method],
    currency,
    totalAmount: amount,
    balanceAmount: toTossUnits(payment.balance, currency),
    suppliedAmount: toTossUnits(payment.balance - vat, currency),
    vat: toTossUnits(vat, currency),
    taxFreeAmount: 0,
    taxExemptionAmount: 0,
    requestedAt: formatWithOffset(payment.requestedAt),
    approvedAt: payment.approvedAt === null ? null : formatWithOffset(payment.approvedAt),
    lastTransactionKey: payment.lastTransactionKey,
    isPartialCancelable: payment.status !== 'WAITING_FOR_DEPOSIT',
    secret: null,
    // Wallets fill `card` as well, which misleads a client that does not go by `method`.
    card: method === 'CARD' || method === 'EASY_PAY' ? { number, amount } : null,
    easyPay: provider && { provider: PROVIDER_NAMES[provider], amount, discountAmount: 0 },
    virtualAccount: virtualAccountJson(payment, now),
    cancels: cancels.length > 0 ? cancels.map((cancel) => cancelJson(cancel, currency)) : null,
    receipt: null,
    failure: payment.failure,
  };
}

export function paymentJsonWithSecret(payment: Payment, now: EpochMs): object {
  return { ...paymentJson(payment, now), secret: payment.virtualAccount?.secret ?? null };
}

function virtualAccountJson(payment: Payment, now: EpochMs): object | null {
  if (!payment.virtualAccount) return null;
  const refunded = payment.approvedAt !== null && payment.cancels.length > 0;
  return {
    accountNumber: payment.virtualAccount.accountNumber,
    bankCode: '20',
    customerName: '김토스',
    dueDate: formatWithOffset(payment.virtualAccount.dueAt),
    expired: isPastDue(payment, now),
    refundStatus: refunded ? 'COMPLETED' : 'NONE',
  };
}

function cancelJson(cancel: Cancel, currency: string): object {
  return {
    transactionKey: cancel.transactionKey,
    cancelAmount: toTossUnits(cancel.amount, currency),
    cancelReason: cancel.reason,
    taxFreeAmount: 0,
    refundableAmount: toTossUnits(cancel.balanceAfter, currency),
    canceledAt: formatWithOffset(cancel.canceledAt),
    cancelStatus: 'DONE',
    cancelRequestId: null,
  };
}
