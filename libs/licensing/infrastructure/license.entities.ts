import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import type { OwnerType } from '#platform/domain';
import type {
  Activation,
  ActivationStatus,
  DeactivationReason,
  IssuedOfflineToken,
} from '../domain/activation.js';
import type { AddOn } from '../domain/allowance.js';
import type { OfflineRevocation } from '../domain/devices.js';
import type { LicenseState } from '../domain/license-state.js';
import type { GraceRule, LicenseType, Policy, UsageCategory } from '../domain/policy.js';
import type { Seat } from '../domain/seats.js';
import type { LicenseStatus } from '../domain/status.js';
import { PlanEntity, ProductEntity } from './catalog.entities.js';

@Entity({ schema: 'licensing', name: 'licenses' })
@Check('licenses_dates_in_order', 'valid_from <= valid_until AND valid_until <= grace_until')
@Index(['createdAt', 'id'])
@Index('licenses_one_free_plan', ['ownerId', 'productId'], { unique: true, where: 'is_fallback' })
@Index(['status', 'createdAt', 'id'])
export class LicenseEntity implements LicenseState {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') ownerType!: OwnerType;
  @Index() @Column('uuid') ownerId!: string;
  @ForeignKey(() => ProductEntity) @Column('uuid') productId!: string;
  @Index() @ForeignKey(() => PlanEntity) @Column('uuid') planId!: string;
  @Column('text') licenseType!: LicenseType;
  @Column('text') usageCategory!: UsageCategory;
  @Column('text', { unique: true }) licenseKey!: string;
  @Column('jsonb') policySnapshot!: Policy;
  @Column('integer') seats!: number;
  @Column('jsonb') addOns!: AddOn[];
  @Column('boolean') isFree!: boolean;
  @Column('boolean') isTrial!: boolean;
  @Column('boolean') isFallback!: boolean;
  @Index() @Column('uuid', { nullable: true }) sourceOrderId!: string | null;
  @Column('text') status!: LicenseStatus;
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('timestamptz') validFrom!: Date;
  @Column('timestamptz', { nullable: true }) validUntil!: Date | null;
  @Column('timestamptz', { nullable: true }) graceUntil!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) nextTransitionAt!: Date | null;
  @Column('timestamptz', { nullable: true }) transferredAt!: Date | null;
  @Column('text') graceRule!: GraceRule;
  @Column('boolean') isPaused!: boolean;
  @Column('timestamptz', { nullable: true }) offlineUntil!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** No index covers a column that a heartbeat writes, so those updates stay within their page. */
@Entity({ schema: 'licensing', name: 'activations' })
@Unique(['licenseId', 'deviceFingerprint'])
@Index(['userId', 'deviceFingerprint'])
@Check('activations_session_needs_slot', `status = 'ACTIVE' OR NOT session_open`)
export class ActivationEntity implements Activation {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => LicenseEntity) @Column('uuid') licenseId!: string;
  @ForeignKey('users') @Column('uuid') userId!: string;
  @Column('boolean') isGuest!: boolean;
  @Column('text') deviceFingerprint!: string;
  @Column('text', { nullable: true }) deviceDisplayName!: string | null;
  @Column('text', { nullable: true }) clientVersion!: string | null;
  @Column('text', { nullable: true }) clientOs!: string | null;
  @Column('text', { nullable: true }) lastIp!: string | null;
  @Column('text') status!: ActivationStatus;
  @Column('boolean') sessionOpen!: boolean;
  @Column('timestamptz') activatedAt!: Date;
  @Column('timestamptz') lastSeenAt!: Date;
  @Column('timestamptz', { nullable: true }) deactivatedAt!: Date | null;
  @Column('text', { nullable: true }) deactivatedReason!: DeactivationReason | null;
  @Column('text', { nullable: true }) offlineToken!: string | null;
  @Column('timestamptz', { nullable: true }) offlineTokenExpiresAt!: Date | null;
  @Column('timestamptz', { nullable: true }) offlineTokenDueAt!: Date | null;
  @Column('jsonb') liveOfflineTokens!: IssuedOfflineToken[];
}

/** Changed only under the licence's lock. */
@Entity({ schema: 'licensing', name: 'seats' })
@Unique(['licenseId', 'userId'])
export class SeatEntity implements Seat {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => LicenseEntity) @Column('uuid') licenseId!: string;
  @Index() @ForeignKey('users') @Column('uuid') userId!: string;
  @Column('boolean') isGuest!: boolean;
  @Column('timestamptz') createdAt!: Date;
}

@Entity({ schema: 'licensing', name: 'revoked_offline_tokens' })
export class RevokedOfflineTokenEntity implements OfflineRevocation {
  @PrimaryColumn('uuid') id!: string;
  @Index() @ForeignKey(() => LicenseEntity) @Column('uuid') licenseId!: string;
  @ForeignKey(() => ActivationEntity) @Column('uuid') activationId!: string;
  @Column('text') deviceFingerprint!: string;
  @Column('text') tokenHash!: string;
  @Column('text') reason!: string;
  @Column('timestamptz') createdAt!: Date;
}

/** The primary key is the rule: an order grants one licence. */
@Entity({ schema: 'licensing', name: 'order_grants' })
export class OrderGrantEntity {
  @PrimaryColumn('uuid') orderId!: string;
  @ForeignKey(() => LicenseEntity) @Column('uuid') licenseId!: string;
  @Column('timestamptz') grantedAt!: Date;
  @Column('timestamptz', { nullable: true }) withdrawnAt!: Date | null;
}

/** The primary key is the rule: an address gets one sign-up trial of a product. */
@Entity({ schema: 'licensing', name: 'trial_grants' })
export class TrialGrantEntity {
  @PrimaryColumn('text') emailDigest!: string;
  @ForeignKey(() => ProductEntity) @PrimaryColumn('uuid') productId!: string;
}

/** The primary key is the rule: activations of a service for a user share one licence. */
@Entity({ schema: 'licensing', name: 'service_grants' })
export class ServiceGrantEntity {
  @ForeignKey('users') @PrimaryColumn('uuid') userId!: string;
  @ForeignKey(() => ProductEntity) @PrimaryColumn('uuid') productId!: string;
  @Index() @ForeignKey(() => LicenseEntity) @Column('uuid') licenseId!: string;
  /** Since when it has run on its plan without a lapse. */
  @Column('timestamptz') startedAt!: Date;
  @Column('timestamptz', { nullable: true }) cancelledAt!: Date | null;
}
