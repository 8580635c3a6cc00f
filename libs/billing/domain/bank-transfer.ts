import type { Currency } from '#platform/domain';
import type { OrderState } from './orders/order-state.js';
import type { PaymentReport } from './orders/payment.js';

/** Where a buyer is asked to send the money. */
export interface BankDetails {
  bankName: string;
  accountNumber: string;
  holderName: string;
  instructions: string | null;
}

export const TRANSFER_STATUSES = ['SUBMITTED', 'APPROVED', 'REJECTED'] as const;
export type TransferStatus = (typeof TRANSFER_STATUSES)[number];

/** A buyer's word that they have sent the money, and what staff made of it. */
export interface BankTransfer {
  id: string;
  orderId: string;
  ownerId: string;
  amount: number;
  currency: Currency;
  /** These two are erased with the owner's account. */
  reference: string | null;
  proofUrl: string | null;
  status: TransferStatus;
  note: string | null;
  decidedAt: Date | null;
  createdAt: Date;
}

/** An approval by staff, in the words that the gateway's answers are settled in. */
export function approvalReport(order: Readonly<OrderState>, transferId: string, now: Date): PaymentReport {
  return {
    orderId: order.id,
    stage: 'APPROVED',
    total: { amount: order.amount, currency: order.currency },
    details: {
      ...{ provider: 'BANK', paymentKey: transferId, method: 'BANK_TRANSFER', approvedAt: now },
      ...{ providerMethod: null, suppliedAmount: null, vat: null, receiptUrl: null, maskedCardNumber: null },
      ...{ virtualAccount: null, depositSecretHash: null, lastTransactionKey: null },
    },
    refunds: [],
    failure: null,
  };
}
