import type { Currency } from '#platform/domain';

export const PAYMENT_METHODS = [
  'CARD',
  'VIRTUAL_ACCOUNT',
  'TRANSFER',
  'BANK_TRANSFER',
  'MOBILE',
  'GIFT_CARD',
  'EASY_PAY',
  'EASY_PAY_TOSS',
  'EASY_PAY_NAVER',
  'EASY_PAY_KAKAO',
  'EASY_PAY_SAMSUNG',
  'EASY_PAY_APPLE',
  'EASY_PAY_PAYCO',
  'OTHER',
] as const;
export type PaymentMethod = (typeof PAYMENT_METHODS)[number];

export interface VirtualAccount {
  bankCode: string;
  accountNumber: string;
  /** ISO 8601. */
  dueDate: string;
}

export interface PaymentDetails {
  provider: string;
  paymentKey: string;
  method: PaymentMethod;
  /** The provider's own word for it. */
  providerMethod: string | null;
  approvedAt: Date | null;
  suppliedAmount: number | null;
  vat: number | null;
  receiptUrl: string | null;
  maskedCardNumber: string | null;
  virtualAccount: VirtualAccount | null;
  depositSecretHash: string | null;
  lastTransactionKey: string | null;
}

export interface Payment extends PaymentDetails {
  orderId: string;
  createdAt: Date;
}

export interface PaymentFailure {
  cause: 'DECLINED' | 'MISMATCH' | 'GATEWAY';
  code: string;
  message: string;
}

export interface ReportedRefund {
  transactionKey: string;
  /** Ours, if we asked for it; null for one made in the provider's dashboard. */
  refundId: string | null;
  status: 'PENDING' | 'DONE' | 'FAILED';
  amount: number;
  reason: string;
}

/** The gateway's answer to our own call, in our words and units. Nothing else moves money or licences. */
export interface PaymentReport {
  orderId: string;
  /** APPROVED includes refunded. CLOSED is a virtual account shut before any deposit. */
  stage: 'UNDECIDED' | 'FAILED' | 'AWAITING_DEPOSIT' | 'APPROVED' | 'CLOSED';
  /** Null in a currency or precision that we cannot book. */
  total: { amount: number; currency: Currency } | null;
  details: PaymentDetails;
  refunds: ReportedRefund[];
  failure: PaymentFailure | null;
}

/** Tax figures shrink with each refund and the secret is told only once, so those keep their first values. */
export function mergePayment(payment: Payment, { details, refunds }: PaymentReport): void {
  const { suppliedAmount, vat } = refunds.length > 0 ? payment : details;
  const depositSecretHash = payment.depositSecretHash ?? details.depositSecretHash;
  Object.assign(payment, details, { suppliedAmount, vat, depositSecretHash });
}
