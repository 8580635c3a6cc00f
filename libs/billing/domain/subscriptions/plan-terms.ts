import type { Offer } from '#licensing';
import { type Makeup, meets } from '../makeup.js';
import { type Interval, isSameInterval } from './interval.js';
import type { ValuePart } from './paid-time.js';

/** What a subscription buys each period. */
export interface PriceTerms {
  priceId: string;
  name: string;
  /** For all its seats and add-ons. */
  amount: number;
  interval: Interval;
  makeup: Makeup;
}

export interface Deal {
  priceId: string | null;
  interval: Interval | null;
  makeup: Makeup | null;
}

/** Whether a period of the one would do as a period of the other. */
export function isSameDeal(one: Deal, other: Deal): boolean {
  const isSameSize = one.makeup !== null && other.makeup !== null && meets(one.makeup, other.makeup);
  return isSameSize && one.priceId === other.priceId && isSameInterval(one.interval, other.interval);
}

export interface PlanTerms extends PriceTerms, Offer {}

export const PRORATIONS = ['INVOICE_NOW', 'NEXT_INVOICE', 'WAIVE'] as const;
export type ProrationMode = (typeof PRORATIONS)[number];

// What follows is stored as JSON, so its times are ISO 8601.

export interface ScheduledChange {
  to: PlanTerms;
  /** Null for the end of the paid time, wherever that comes to lie. */
  at: string | null;
  proration: ProrationMode;
}

/** What a change was priced on, and all that it takes to undo it. */
export interface PlanChange {
  from: PlanTerms;
  proration: ProrationMode;
  quotedAt: string;
  credit: number;
  charge: number;
  paidThrough: string;
  anchorAt: string;
  /** The change that could be undone before this one. */
  previousOrderId: string | null;
  /** Set once it has started a period of another interval, in place of these. */
  replaced?: { at: string; periods: StoredPeriod[] };
}

export interface StoredPeriod {
  orderId: string;
  startsAt: string;
  endsAt: string;
  opensRun: boolean;
  parts: ValuePart[];
}
