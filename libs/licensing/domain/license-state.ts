import { randomUUID } from 'node:crypto';
import { InvalidInput, type Owner, type Principal, readableCode } from '#platform/domain';
import type { Extent } from './allowance.js';
import { endOfGrace, type GraceRule, type LicenseType, type Policy, type UsageCategory } from './policy.js';
import type { Validity } from './status.js';

export interface LicenseState extends Validity, Owner, Extent {
  id: string;
  productId: string;
  planId: string;
  licenseType: LicenseType;
  usageCategory: UsageCategory;
  licenseKey: string;
  policySnapshot: Policy;
  graceRule: GraceRule;
  /** A trial, or sold for nothing. It yields to paid licences and blocks no purchase. */
  isFree: boolean;
  /** Of a TRIAL plan, or of another that its seller lets the buyer try. A renewal ends that. */
  isTrial: boolean;
  /** It is the product's free plan, which yields to every other. */
  isFallback: boolean;
  /** The order that first bought it; null for a trial or a licence that staff issued. */
  sourceOrderId: string | null;
  /** Why staff suspended it, or why it is revoked. */
  statusReason: string | null;
  /** Suspended by its seller, apart from any suspension by staff. */
  isPaused: boolean;
  /** When the last offline token ever signed for it ends, whether or not it was revoked. */
  offlineUntil: Date | null;
  /** When the expiry job must look at it next. */
  nextTransitionAt: Date | null;
  /** When it passed to its present owner, if it has had another. */
  transferredAt: Date | null;
  createdAt: Date;
  updatedAt: Date;
}

/** A plan, ready to be licensed. */
export interface Offer {
  productId: string;
  planId: string;
  policy: Policy;
}

export interface NewLicense extends Offer, Owner, Partial<Extent> {
  validFrom: Date;
  validUntil: Date | null;
  isFree?: boolean;
  isTrial?: boolean;
  isFallback?: boolean;
  usageCategory?: UsageCategory;
  sourceOrderId?: string;
  reason?: string;
}

/** All that decides what a licence allows. */
export type Scope = Extent & Pick<Offer, 'policy'>;

export interface PlanSwitch extends Scope {
  planId: string;
  isFree: boolean;
  /** Left out, its dates stay as they are. */
  validUntil?: Date;
}

export function newLicenseKey(): string {
  return readableCode(4, 5);
}

export function newLicenseState(details: NewLicense, now: Date): LicenseState {
  const { ownerType, ownerId, productId, planId, policy, validFrom, validUntil } = details;
  if (validUntil !== null && validUntil <= validFrom)
    throw InvalidInput.of('validUntil', 'must be after validFrom');
  return {
    ...{ id: randomUUID(), licenseKey: newLicenseKey(), ownerType, ownerId, productId, planId },
    ...{ validFrom, validUntil, graceRule: 'PLAN', graceUntil: endOfGrace(policy, 'PLAN', validUntil) },
    ...{ status: 'PENDING', statusReason: null, nextTransitionAt: null, createdAt: now, updatedAt: now },
    ...{ transferredAt: null, isPaused: false, offlineUntil: null },
    ...{ seats: details.seats ?? 1, addOns: details.addOns ?? [], isFallback: details.isFallback ?? false },
    licenseType: policy.licenseType,
    policySnapshot: policy,
    isTrial: details.isTrial ?? policy.licenseType === 'TRIAL',
    isFree: details.isFree ?? policy.licenseType === 'TRIAL',
    usageCategory: details.usageCategory ?? 'COMMERCIAL',
    sourceOrderId: details.sourceOrderId ?? null,
  };
}

/** Whether a caller may see and remove a device: their own, or any on a licence that they manage. */
export function mayHandle(
  caller: Pick<Principal, 'userId' | 'managerOf'>,
  { ownerId }: Owner,
  device: { userId: string },
): boolean {
  return device.userId === caller.userId || caller.managerOf.includes(ownerId);
}
