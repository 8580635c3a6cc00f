import { plus } from '#platform/domain';
import type { Limit } from './limit.js';

export const LICENSE_TYPES = ['SUBSCRIPTION', 'PERPETUAL', 'TRIAL'] as const;
export type LicenseType = (typeof LICENSE_TYPES)[number];

export const USAGE_CATEGORIES = ['COMMERCIAL', 'RESEARCH', 'EDUCATION', 'INTERNAL'] as const;
export type UsageCategory = (typeof USAGE_CATEGORIES)[number];

/** FLOATING seats are one pool of devices and sessions for all members; a NAMED one is assigned to a member. */
export const SEATINGS = ['FLOATING', 'NAMED'] as const;
export type Seating = (typeof SEATINGS)[number];

export type Values = Record<string, string | number | boolean>;

/** What a plan allows. Devices, sessions and transfers are per seat. */
export interface Terms {
  licenseType: LicenseType;
  /** Ignored for a perpetual licence. */
  durationDays: number;
  graceDays: number;
  maxActivations: number;
  maxConcurrentSessions: number;
  allowOfflineDays: number;
  /** Null for no limit. */
  maxTransfersPer30Days: number | null;
  entitlements: string[];
  /** Settings that the application enforces itself, such as the largest upload. */
  values: Values;
  limits: Limit[];
  seating: Seating;
  /** Free named seats for each paid one. */
  guestsPerSeat: number;
  /** Null gives guests what members have. */
  guestEntitlements: string[] | null;
}

/** What staff may change on one licence. */
export type Override = Partial<
  Omit<Terms, 'licenseType' | 'durationDays' | 'graceDays' | 'seating'> & { seats: number }
>;

/** A plan's terms as they stood when they were sold. Later edits of the plan do not reach it. */
export interface Policy extends Terms {
  productCode: string;
  planCode: string;
  planName: string;
  planVersion: number;
}

/** When a licence that starts at `start` ends by its plan's own duration; null for never. */
export function endOfTerm({ licenseType, durationDays }: Terms, start: Date): Date | null {
  return licenseType === 'PERPETUAL' ? null : plus(start, { days: durationDays });
}

/** How the seller of a licence wants its plan's grace applied. */
export type GraceRule = 'PLAN' | 'AT_LEAST_A_DAY' | 'NONE';

export function endOfGrace({ graceDays }: Terms, rule: GraceRule, validUntil: Date | null): Date | null {
  const days = { PLAN: graceDays, AT_LEAST_A_DAY: Math.max(graceDays, 1), NONE: 0 }[rule];
  return validUntil && plus(validUntil, { days });
}
