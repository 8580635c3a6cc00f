import type { Level } from '#licensing';
import type { Interval } from '../subscriptions/interval.js';

export const STORES = ['GUMROAD', 'LATPEED'] as const;
export type Store = (typeof STORES)[number];

/** At the same instant they count in this order. */
export const FACT_KINDS = ['PAID', 'REFUNDED', 'DISPUTED', 'DISPUTE_WON', 'ENDED', 'RESUMED'] as const;
export type FactKind = (typeof FACT_KINDS)[number];

/**
 * UNDATED: the store gave neither an id nor a time, so `at` is when it arrived and it may be a repeat.
 * IMPLIED: a renewal that names no payment, which may be reported separately.
 */
export type Evidence = 'STATED' | 'UNDATED' | 'IMPLIED';

/** Something that happened at a store. It never stops being true, so facts only accumulate. */
export interface Fact {
  /** The same each time that the store reports it. */
  key: string;
  kind: FactKind;
  at: Date;
  evidence: Evidence;
  paymentId: string | null;
  subscriptionId: string | null;
  /** The time that the payment buys; null for ever. */
  interval: Interval | null;
  level: Level;
  /** False where `level` is only the default. */
  namesLevel: boolean;
}

/** One delivery, without its store's words. */
export interface Notice {
  /** Facts with the same subject are weighed together. Null makes the buyer and the product the subject. */
  subject: string | null;
  product: { code: string } | { gumroadProductId: string } | null;
  email: string | null;
  facts: Fact[];
  /** Why it was sent, if it turns out to bring nothing new. */
  aside?: Remark;
}

export const REMARK_CODES = [
  'DUPLICATE',
  'TEST',
  'PARTIAL_REFUND',
  'PREORDER',
  'GIFT_SENT',
  'NO_EFFECT',
  'UNKNOWN_EVENT',
  'UNSIGNED',
  'BAD_SIGNATURE',
  'UNREADABLE',
  'SHADOWED_FIELD',
  'SALE_NOT_FOUND',
  'LOOKUP_FAILED',
  'UNKNOWN_PRODUCT',
  'AMBIGUOUS_PRODUCT',
  'PLAN_NOT_AVAILABLE',
  'INTERNAL_ERROR',
] as const;

/** Why a delivery changed nothing. The message holds nothing personal. */
export interface Remark {
  code: (typeof REMARK_CODES)[number];
  message: string;
}

export const DELIVERY_STATUSES = ['PENDING', 'APPLIED', 'IGNORED', 'FAILED'] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** Stops a delivery short: IGNORED needs nothing, PENDING is tried again, and FAILED waits for staff. */
export class SetAside extends Error implements Remark {
  constructor(
    readonly status: Exclude<DeliveryStatus, 'APPLIED'>,
    readonly code: Remark['code'],
    message: string,
  ) {
    super(message);
  }
}
