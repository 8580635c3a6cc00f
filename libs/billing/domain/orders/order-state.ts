import type { Offer } from '#licensing';
import type { Currency, Owner } from '#platform/domain';
import type { Interval } from '../subscriptions/interval.js';
import type { PaymentFailure } from './payment.js';

export const ORDER_STATUSES = [
  'PENDING',
  'WAITING_FOR_DEPOSIT',
  'PAID',
  'PARTIALLY_REFUNDED',
  'REFUNDED',
  'FAILED',
  'EXPIRED',
] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

export const REVIEW_REASONS = ['PAID_LATE', 'NO_LONGER_FITS', 'AMOUNT_MISMATCH'] as const;
export type ReviewReason = (typeof REVIEW_REASONS)[number];

/** A CHECKOUT is paid in the gateway's window, the others by a saved card. */
export const ORDER_KINDS = ['CHECKOUT', 'SUBSCRIBE', 'RENEWAL'] as const;
export type OrderKind = (typeof ORDER_KINDS)[number];

/** Our intent to take a payment, stored before the gateway is called and kept until the outcome is known. */
export interface Attempt {
  /** From the gateway's window; null for a saved card. */
  paymentKey: string | null;
  idempotencyKey: string;
}

/** What is bought, and by whom. Price and policy are fixed when the order is made. */
export interface OrderTerms extends Offer, Owner {
  kind: OrderKind;
  paymentMethodId: string | null;
  placedBy: string;
  /** Of the user who placed it, at that time; erased with their account. */
  buyerEmail: string | null;
  buyerName: string | null;
  priceId: string;
  name: string;
  amount: number;
  currency: Currency;
  interval: Interval | null;
  /** A separate licence, whatever the buyer already has. */
  additional: boolean;
}

export interface OrderState extends OrderTerms {
  id: string;
  status: OrderStatus;
  /** Counts changes of status, so that an answer asked for before a change is not applied after it. */
  revision: number;
  attempt: Attempt | null;
  failure: (PaymentFailure & Pick<Attempt, 'paymentKey'>) | null;
  refundedAmount: number;
  licenseId: string | null;
  subscriptionId: string | null;
  /** Set while staff should look at the order. */
  reviewReason: ReviewReason | null;
  /** When it lapses if still unpaid. */
  expiresAt: Date;
  /** When reconciliation must ask the gateway about it next. */
  checkAt: Date | null;
  paidAt: Date | null;
  createdAt: Date;
  updatedAt: Date;
}

/** Whether the buyer's money, or some of it, is with us. */
export function holdsMoney({ status }: Pick<OrderState, 'status'>): boolean {
  return status === 'PAID' || status === 'PARTIALLY_REFUNDED';
}
