import type { Currency, Owner } from '#platform/domain';
import { isChargeable, MINIMUM_CHARGE } from './lines.js';

export const CREDIT_SOURCES = ['GRANT', 'TOP_UP', 'PLAN_CHANGE'] as const;
export type CreditSource = (typeof CREDIT_SOURCES)[number];

/** RETURN gives back what an order held; WITHDRAWAL takes back a grant or a refunded top-up. */
export const ENTRY_KINDS = [...CREDIT_SOURCES, 'SPEND', 'RETURN', 'EXPIRY', 'WITHDRAWAL'] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

/** Credit that came at one time and expires at one time. */
export interface CreditLot extends Owner {
  id: string;
  currency: Currency;
  source: CreditSource;
  /** The sum of its entries. */
  remaining: number;
  /** What was spent of a top-up that has since been refunded. Credit that returns to the lot pays it off. */
  owed: number;
  expiresAt: Date | null;
  createdAt: Date;
}

export interface CreditEntry {
  id: number;
  lotId: string;
  ownerId: string;
  currency: Currency;
  kind: EntryKind;
  amount: number;
  orderId: string | null;
  reason: string | null;
  createdAt: Date;
}

/** As much of the balance as fits, but leaving nothing that is too small for the gateway. */
export function creditToApply(total: number, balance: number, currency: Currency): number {
  const credit = Math.min(total, balance);
  return isChargeable(total - credit, currency) ? credit : Math.max(total - MINIMUM_CHARGE[currency], 0);
}

/** Takes `amount` from the sources in turn, each up to its `limit`. Less is taken if they run out. */
export function drawFrom<Source>(
  sources: readonly Source[],
  limit: (source: Source) => number,
  amount: number,
): [Source, number][] {
  let left = amount;
  return sources.flatMap((source): [Source, number][] => {
    const part = Math.min(limit(source), left);
    if (part <= 0) return [];
    left -= part;
    return [[source, part]];
  });
}
