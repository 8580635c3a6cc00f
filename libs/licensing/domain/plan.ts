import type { Translations, Wording } from '#platform/domain';
import type { Terms } from './policy.js';

/**
 * Who can get a plan while it is active. HIDDEN is sold but not listed; DEPRECATED is sold only to those
 * who have it.
 */
export type Availability = 'ACTIVE' | 'HIDDEN' | 'DEPRECATED';

export const PLAN_STATUSES = ['ACTIVE', 'HIDDEN', 'DEPRECATED', 'INACTIVE', 'RETIRED'] as const;
export type PlanStatus = (typeof PLAN_STATUSES)[number];

/** A line on a pricing page. Nothing enforces it. */
export interface Feature {
  name: string;
  description: string | null;
  isIncluded: boolean;
  translations: Translations;
}

export type NewFeature = Pick<Feature, 'name'> & Partial<Feature>;

export interface PlanWording extends Wording {
  termsText?: string;
}

/** `isActive` is apart from the availability, so that switching a hidden plan off and on does not publish it. */
export function planStatusOf(plan: {
  isDeleted: boolean;
  isActive: boolean;
  availability: Availability;
}): PlanStatus {
  if (plan.isDeleted) return 'RETIRED';
  return plan.isActive ? plan.availability : 'INACTIVE';
}

export function featureOf({
  name,
  description = null,
  isIncluded = true,
  translations = {},
}: NewFeature): Feature {
  return { name, description, isIncluded, translations };
}

/** What a version consists of. An edit of anything else is cosmetic. */
export function termsOf(plan: Terms): Terms {
  const { licenseType, durationDays, graceDays, maxActivations, maxConcurrentSessions, allowOfflineDays } =
    plan;
  const { maxTransfersPer30Days, values, limits, seating, guestsPerSeat, guestEntitlements } = plan;
  return {
    ...{ licenseType, durationDays, graceDays, maxActivations, maxConcurrentSessions, allowOfflineDays },
    ...{ maxTransfersPer30Days, values, limits, seating, guestsPerSeat, guestEntitlements },
    entitlements: [...new Set(plan.entitlements)],
  };
}
