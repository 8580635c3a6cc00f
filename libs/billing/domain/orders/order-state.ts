import type { Offer, Policy } from '#licensing';
import type { Currency, Owner } from '#platform/domain';
import type { Coupon } from '../coupon.js';
import type { Line } from '../lines.js';
import type { Makeup } from '../makeup.js';
import type { Interval } from '../subscriptions/interval.js';
import type { PlanChange } from '../subscriptions/plan-terms.js';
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

export const REVIEW_REASONS = [
  'PAID_LATE',
  'NO_LONGER_FITS',
  'AMOUNT_MISMATCH',
  'CREDIT_SHORTFALL',
  'COUPON_OVER_LIMIT',
  'PLAN_CHANGE_AFFECTED',
  'PRORATION_UNBILLED',
] as const;
export type ReviewReason = (typeof REVIEW_REASONS)[number];

/** What an order is for. SUBSCRIBE is a CHECKOUT that also turns automatic renewal on. */
export const ORDER_KINDS = [
  'CHECKOUT',
  'SUBSCRIBE',
  'TRIAL',
  'COMPLIMENTARY',
  'RENEWAL',
  'MANUAL_RENEWAL',
  'PLAN_CHANGE',
  'TOP_UP',
] as const;
export type OrderKind = (typeof ORDER_KINDS)[number];

/** How the part that credit does not cover is paid. */
export const CHANNELS = ['WINDOW', 'CARD', 'BANK_TRANSFER'] as const;
export type Channel = (typeof CHANNELS)[number];

/** Our intent to take a payment, stored before the gateway is called and kept until the outcome is known. */
export interface Attempt {
  /** From the gateway's window, or the id of a submitted bank transfer; null for a saved card. */
  paymentKey: string | null;
  idempotencyKey: string;
}

export interface Buyer extends Owner {
  placedBy: string;
  /** Of the user who placed it, at that time; erased with their account. */
  buyerEmail: string | null;
  buyerName: string | null;
}

/** What is bought, and by whom. Price and policy are fixed when the order is made. */
export interface OrderDraft extends Buyer {
  kind: OrderKind;
  name: string;
  lines: Line[];
  currency: Currency;
  /** These five are null for a top-up. */
  productId: string | null;
  planId: string | null;
  priceId: string | null;
  policy: Policy | null;
  makeup: Makeup | null;
  /** The price before any reduction. */
  listAmount: number;
  interval: Interval | null;
  /** A separate licence, whatever the buyer already has. */
  additional: boolean;
  /** As it stood before this order. */
  coupon: Coupon | null;
  /** The coupon came with this order, which holds one of its uses. */
  redeemsCoupon: boolean;
  /** Whose referral code came with this order. */
  referrerId: string | null;
  /** The length of a trial or complimentary subscription; null there for one interval. */
  freeDays: number | null;
  planChange: PlanChange | null;
  licenseId: string | null;
  subscriptionId: string | null;
}

export interface OrderTerms extends OrderDraft {
  channel: Channel;
  paymentMethodId: string | null;
  creditApplied: number;
  /** Its invoice is issued at once, and there are days to pay it. */
  onInvoice: boolean;
}

export interface OrderState extends OrderTerms {
  id: string;
  status: OrderStatus;
  /** What the gateway or the bank is to bring: the lines less `creditApplied`. */
  amount: number;
  /** It is unpaid and can still be paid, so it holds its coupon use and its credit. */
  isOpen: boolean;
  /** Counts changes of status, so that an answer asked for before a change is not applied after it. */
  revision: number;
  attempt: Attempt | null;
  failure: (PaymentFailure & Pick<Attempt, 'paymentKey'>) | null;
  /** Of `amount`. */
  refundedAmount: number;
  /** Of `creditApplied`. */
  refundedCredit: number;
  /** What a plan change turned into credit. It cannot be refunded again. */
  convertedAmount: number;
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

/** An order for a licence, which is any but a top-up. */
export type Sale<Order = Readonly<OrderState>> = Order & Offer & { priceId: string; makeup: Makeup };

export function isSale<Order extends Pick<OrderDraft, 'kind'>>(order: Order): order is Sale<Order> {
  return order.kind !== 'TOP_UP';
}

/** Whether the buyer's money, or some of it, is with us. */
export function holdsMoney({ status }: Pick<OrderState, 'status'>): boolean {
  return status === 'PAID' || status === 'PARTIALLY_REFUNDED';
}

/** A payment that was refunded in full before we heard of it never counted as paid. */
export function wasPaid(order: Pick<OrderState, 'status' | 'paidAt'>): boolean {
  return holdsMoney(order) || (order.status === 'REFUNDED' && order.paidAt !== null);
}

export function totalOf({ amount, creditApplied }: Pick<OrderState, 'amount' | 'creditApplied'>): number {
  return amount + creditApplied;
}

/** What was paid, in money and credit, and not refunded. */
export function balanceOf(order: Readonly<OrderState>): number {
  return holdsMoney(order) ? totalOf(order) - order.refundedAmount - order.refundedCredit : 0;
}

/** The same, less what has become credit. */
export function keptOf(order: Readonly<OrderState>): number {
  return Math.max(balanceOf(order) - order.convertedAmount, 0);
}

/** All that has gone back to the buyer, by any way. */
export function returnedOf(order: Readonly<OrderState>): number {
  return order.refundedAmount + order.refundedCredit + order.convertedAmount;
}

/** How much of the owner's balance the order should be holding. */
export function creditHeld(order: Readonly<OrderState>): number {
  return order.isOpen || wasPaid(order) ? order.creditApplied - order.refundedCredit : 0;
}
