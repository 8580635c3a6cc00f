import type { LicenseState } from './license-state.js';

/** All that a SaaS sees of a plan. NONE stands for no usable licence. */
export const SERVICE_PLANS = ['NONE', 'BASIC', 'PRO'] as const;
export type ServicePlan = (typeof SERVICE_PLANS)[number];
export type Level = Exclude<ServicePlan, 'NONE'>;

export function levelNamedBy(planCode: string): Level | undefined {
  return (['BASIC', 'PRO'] as const).find((level) => planCode.toUpperCase().split(/[-_.]/).at(-1) === level);
}

export function levelOf({ policySnapshot, isFree, isFallback }: LicenseState): Level {
  if (isFallback) return 'BASIC';
  const isFreeForGood = isFree && policySnapshot.licenseType === 'PERPETUAL';
  return levelNamedBy(policySnapshot.planCode) ?? (isFreeForGood ? 'BASIC' : 'PRO');
}

/** A seller's trial is of the plan that will be paid for, so any term that was ordered for nothing counts as one. */
export function isTrial({ policySnapshot, isFree, sourceOrderId, validUntil }: LicenseState): boolean {
  return policySnapshot.licenseType === 'TRIAL' || (isFree && sourceOrderId !== null && validUntil !== null);
}
