import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Attribute } from '#platform';
import type { Translations } from '#platform/domain';
import type { Limit } from '../domain/limit.js';
import type { Availability, Feature, PlanWording } from '../domain/plan.js';
import type { LicenseType, Seating, Terms, Values } from '../domain/policy.js';

@Entity({ schema: 'licensing', name: 'products' })
@Index('products_upper_code_key', { synchronize: false })
export class ProductEntity {
  @PrimaryColumn('uuid') id!: string;
  /** The `aud` of its tokens, so it never changes. */
  @Column('text') code!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('jsonb') translations!: Translations;
  @Column('text', { nullable: true }) gumroadProductId!: string | null;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'licensing', name: 'plans' })
@Index('plans_upper_code_key', { synchronize: false })
@Index('plans_one_signup_trial', ['productId'], { unique: true, where: 'is_signup_trial' })
@Index('plans_one_free_plan', ['productId'], { unique: true, where: 'is_free_plan' })
@Index('plans_one_recommended', ['productId'], { unique: true, where: 'is_recommended' })
@Index('plans_one_organization_trial', ['productId'], {
  unique: true,
  where: 'organization_trial_seats IS NOT NULL',
})
export class PlanEntity implements Terms {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => ProductEntity) @Column('uuid') productId!: string;
  @Column('text') code!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('text', { nullable: true }) termsText!: string | null;
  @Column('jsonb') features!: Feature[];
  @Column('jsonb') translations!: Translations<PlanWording>;
  @Column('text', { nullable: true }) internalNotes!: string | null;
  @Column('jsonb') metadata!: Record<string, Attribute>;
  /** Its rank among the product's plans. Moving to a higher one is an upgrade. */
  @Column('integer') tier!: number;
  @Column('text') licenseType!: LicenseType;
  @Column('integer') durationDays!: number;
  @Column('integer') graceDays!: number;
  @Column('integer') maxActivations!: number;
  @Column('integer') maxConcurrentSessions!: number;
  @Column('integer') allowOfflineDays!: number;
  @Column('integer', { nullable: true }) maxTransfersPer30Days!: number | null;
  @Column('text', { array: true }) entitlements!: string[];
  @Column('jsonb') values!: Values;
  @Column('jsonb') limits!: Limit[];
  @Column('text') seating!: Seating;
  @Column('integer') guestsPerSeat!: number;
  @Column('text', { array: true, nullable: true }) guestEntitlements!: string[] | null;
  /** Rises with every edit of its terms. */
  @Column('integer') version!: number;
  @Column('boolean') isSignupTrial!: boolean;
  /** Set on the TRIAL plan that an organization can start. */
  @Column('integer', { nullable: true }) organizationTrialSeats!: number | null;
  @Column('boolean') isFreePlan!: boolean;
  @Column('boolean') isRecommended!: boolean;
  /** It is listed without a price, and only staff issue it. */
  @Column('boolean') isContactSales!: boolean;
  @Column('text') availability!: Availability;
  @Column('boolean') isActive!: boolean;
  @Column('boolean') isDeleted!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'licensing', name: 'plan_versions' })
export class PlanVersionEntity {
  @ForeignKey(() => PlanEntity, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') planId!: string;
  @PrimaryColumn('integer') version!: number;
  @Column('jsonb') terms!: Terms;
  @Column('timestamptz') since!: Date;
}
