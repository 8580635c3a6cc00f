import { deviceLimitsOf, entitlementsOf, limitsOf } from './allowance.js';
import type { LicenseState, Scope } from './license-state.js';
import { tightenedLimits } from './usage/reading.js';

/** Each number is the new, lower one, or null if it does not fall. */
export interface Losses {
  entitlements: string[];
  /** The metrics with a lower limit. */
  metrics: string[];
  seats: number | null;
  devices: number | null;
}

/** What a licence gives up by moving to another plan or size. */
export function lossesOf(license: LicenseState, { policy, seats, addOns }: Scope): Losses {
  const next = { ownerType: license.ownerType, policySnapshot: policy, seats, addOns };
  const [kept, devices] = [entitlementsOf(next), deviceLimitsOf(next).maxActivations];
  return {
    entitlements: entitlementsOf(license).filter((entitlement) => !kept.includes(entitlement)),
    metrics: [...new Set(tightenedLimits(limitsOf(license), limitsOf(next)).map(({ metric }) => metric))],
    seats: seats < license.seats ? seats : null,
    devices: devices < deviceLimitsOf(license).maxActivations ? devices : null,
  };
}
