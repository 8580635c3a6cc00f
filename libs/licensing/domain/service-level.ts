import type { LicenseState } from './license-state.js';

/** All that a SaaS sees of a plan. NONE stands for no usable licence. */
export const SERVICE_PLANS = ['NONE', 'BASIC', 'PRO'] as const;
export type ServicePlan = (typeof SERVICE_PLANS)[number];
export type Level = Exclude<ServicePlan, 'NONE'>;

export function levelNamedBy(planCode: string): Level | undefined {
  return (['BASIC', 'PRO'] as const).find((level) => planCode.toUpperCase().split(/[-_.]/).at(-1) === level);
}

export function levelOf({ policySnapshot, isFree, isTrial, isFallback }: LicenseState): Level {
  if (isFallback) return 'BASIC';
  return levelNamedBy(policySnapshot.planCode) ?? (isFree && !isTrial ? 'BASIC' : 'PRO');
}
