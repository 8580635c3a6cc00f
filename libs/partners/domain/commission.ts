import type { OrderState } from '#billing';
import { type Currency, shareOf } from '#platform/domain';
import type { Rate } from './rule.js';

export const ENTRY_KINDS = ['ACCRUAL', 'REFUND', 'DEPOSIT_REVERSAL'] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

/** What an order earned, and how. It is fixed at the first payment, and each of the order's entries repeats it. */
export interface Commission {
  partnerId: string;
  referralId: string;
  orderId: string;
  orderName: string;
  currency: Currency;
  /** The buyer's own money in the order. */
  gross: number;
  /** The same without VAT. */
  base: number;
  rule: Rate & { id: string };
  earned: number;
  earnedAt: Date;
}

export interface Movement {
  /** Counts the order's entries from 1. */
  step: number;
  kind: EntryKind;
  amount: number;
  /** The sum of the order's entries up to this one. */
  balance: number;
}

export interface Entry extends Commission, Movement {
  id: number;
  createdAt: Date;
}

export interface Payout {
  id: string;
  partnerId: string;
  amount: number;
  currency: Currency;
  reference: string | null;
  createdAt: Date;
}

type Payment = Pick<OrderState, 'amount' | 'refundedAmount' | 'refundedCredit' | 'paidAt'>;

/** Refunded credit counts as prepaid first: that part can be spent again, and must not earn twice. */
function keptOf({ amount, refundedAmount, refundedCredit, paidAt }: Payment, gross: number): number {
  return paidAt === null ? 0 : amount - refundedAmount + Math.max(gross - amount - refundedCredit, 0);
}

/**
 * Brings the order's balance to the share of `earned` that the money still held stands for. Working from
 * that total, and not from each refund, keeps rounding from adding up and makes a repeat do nothing.
 */
export function nextMovement(
  kind: EntryKind,
  { earned, gross }: Pick<Commission, 'earned' | 'gross'>,
  last: Pick<Movement, 'step' | 'balance'> | undefined,
  order: Payment,
): Movement | null {
  const balance = shareOf(earned, keptOf(order, gross), gross);
  const amount = balance - (last?.balance ?? 0);
  // Refunds first heard of with the payment are already in its accrual when their own events arrive.
  const goesItsWay = kind === 'ACCRUAL' ? amount > 0 : amount < 0;
  return goesItsWay ? { step: (last?.step ?? 0) + 1, kind, amount, balance } : null;
}
