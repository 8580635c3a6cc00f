import type { LicenseType, Policy, UsageCategory } from './policy.js';
import type { Validity } from './status.js';

export const OWNER_TYPES = ['USER'] as const;
export type OwnerType = (typeof OWNER_TYPES)[number];

export interface Owner {
  ownerType: OwnerType;
  ownerId: string;
}

export interface LicenseState extends Validity, Owner {
  id: string;
  productId: string;
  planId: string;
  licenseType: LicenseType;
  usageCategory: UsageCategory;
  licenseKey: string;
  policySnapshot: Policy;
  /** The order that first bought it; null for a trial or a licence that staff issued. */
  sourceOrderId: string | null;
  /** Why it is suspended or revoked. */
  statusReason: string | null;
  /** When the expiry job must look at it next. */
  nextTransitionAt: Date | null;
  createdAt: Date;
  updatedAt: Date;
}
