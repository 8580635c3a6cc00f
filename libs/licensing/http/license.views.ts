import { OwnerContactView } from '#identity';
import { Attributes, Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { OWNER_TYPES, type OwnerType } from '#platform/domain';
import type { LicenseReport } from '../application/license-queries.js';
import {
  ACTIVATION_STATUSES,
  type ActivationStatus,
  DEACTIVATION_REASONS,
  type DeactivationReason,
} from '../domain/activation.js';
import {
  deviceLimitsOf,
  entitlementsOf,
  guestSeatsOf,
  hasNamedSeats,
  limitsOf,
} from '../domain/allowance.js';
import {
  LICENSE_TYPES,
  type LicenseType,
  type Seating,
  SEATINGS,
  USAGE_CATEGORIES,
  type UsageCategory,
  type Values,
} from '../domain/policy.js';
import { LICENSE_STATUSES, type LicenseStatus } from '../domain/status.js';
import { PolicyView } from './catalog.views.js';
import { LimitView } from './limit.dto.js';

class HeldAddOnView {
  @Text() code!: string;
  @Text() name!: string;
  @Int() quantity!: number;
}

/** Its entitlements and limits count its seats and add-ons in. */
export class LicenseView {
  @Uuid() id!: string;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @Uuid() productId!: string;
  @Text() productCode!: string;
  @Text() productName!: string;
  @Uuid() planId!: string;
  @Text() planName!: string;
  @OneOf(LICENSE_TYPES) licenseType!: LicenseType;
  @OneOf(USAGE_CATEGORIES) usageCategory!: UsageCategory;
  @OneOf(LICENSE_STATUSES) status!: LicenseStatus;
  @Instant() issuedAt!: Date;
  @Instant() validFrom!: Date;
  @Instant({ nullable: true }) validUntil!: Date | null;
  @Instant({ nullable: true }) graceUntil!: Date | null;
  @Text({ list: true }) entitlements!: string[];
  @Attributes() values!: Values;
  @Nested(LimitView, { list: true }) limits!: LimitView[];
  @Nested(HeldAddOnView, { list: true }) addOns!: HeldAddOnView[];
  @OneOf(SEATINGS) seating!: Seating;
  @Int() seats!: number;
  @Int({ description: 'Of named seats' }) usedSeats!: number;
  @Int() guestSeats!: number;
  @Int() usedGuestSeats!: number;
  @OneOf(['MEMBER', 'GUEST'], { nullable: true, description: "The caller's named seat" }) mySeat!:
    'MEMBER' | 'GUEST' | null;
  @Flag() isTrial!: boolean;
  @Flag({ description: "It is the product's free plan" }) isFreePlan!: boolean;
  @Flag({ description: "Its plan's terms have been edited since" }) newerVersionAvailable!: boolean;
  @Int() usedActivations!: number;
  @Int() maxActivations!: number;
  @Int() openSessions!: number;
  @Int() maxConcurrentSessions!: number;
  @Uuid({ nullable: true }) sourceOrderId!: string | null;
}

export class LicenseListView {
  @Nested(LicenseView, { list: true }) licenses!: LicenseView[];
}

export class ActivationView {
  @Uuid() id!: string;
  @Uuid() licenseId!: string;
  @Uuid({ description: 'Who used it last' }) userId!: string;
  @Text() deviceFingerprint!: string;
  @Text({ nullable: true }) deviceDisplayName!: string | null;
  @Text({ nullable: true }) clientVersion!: string | null;
  @Text({ nullable: true }) clientOs!: string | null;
  @Text({ nullable: true }) lastIp!: string | null;
  @OneOf(ACTIVATION_STATUSES) status!: ActivationStatus;
  @Flag() sessionOpen!: boolean;
  @Instant() activatedAt!: Date;
  @Instant() lastSeenAt!: Date;
  @Instant({ nullable: true }) offlineTokenExpiresAt!: Date | null;
  @Instant({ nullable: true }) deactivatedAt!: Date | null;
  @OneOf(DEACTIVATION_REASONS, { nullable: true }) deactivatedReason!: DeactivationReason | null;
}

export class LicenseDetailView extends LicenseView {
  @Text() licenseKey!: string;
  @Nested(PolicyView) policySnapshot!: PolicyView;
  @Nested(ActivationView, { list: true, description: 'Every active device, then the last 100 others' })
  activations!: readonly ActivationView[];
}

export class StaffLicenseView extends LicenseDetailView {
  @Text({ nullable: true, description: 'Why it is suspended or revoked; null for a paused subscription' })
  statusReason!: string | null;
  @Nested(OwnerContactView) owner!: OwnerContactView;
}

export class RevokedOfflineTokenView {
  @Text({ description: 'SHA-256 of the whole token, in hex' }) tokenHash!: string;
  @Uuid() activationId!: string;
  @Text() deviceFingerprint!: string;
  @Text() reason!: string;
  @Instant({ description: 'When it was revoked' }) createdAt!: Date;
}

/** Holds more than any one view shows; `Answers` keeps only the fields that the route declares. */
export function licenseView(report: LicenseReport): Omit<StaffLicenseView, 'owner'> {
  const { productCode, planName, values } = report.policySnapshot;
  return {
    ...report,
    ...{ productCode, planName, values, ...deviceLimitsOf(report) },
    entitlements: entitlementsOf(report, report.mySeat === 'GUEST'),
    limits: limitsOf(report),
    seating: hasNamedSeats(report) ? 'NAMED' : 'FLOATING',
    guestSeats: guestSeatsOf(report),
    isFreePlan: report.isFallback,
    issuedAt: report.createdAt,
  };
}
