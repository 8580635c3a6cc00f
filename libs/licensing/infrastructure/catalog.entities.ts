import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { LicenseType, Terms } from '../domain/policy.js';

@Entity({ schema: 'licensing', name: 'products' })
@Index('products_upper_code_key', { synchronize: false })
export class ProductEntity {
  @PrimaryColumn('uuid') id!: string;
  /** The `aud` of its tokens, so it never changes. */
  @Column('text') code!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'licensing', name: 'plans' })
@Index('plans_upper_code_key', { synchronize: false })
@Index('plans_one_signup_trial', ['productId'], { unique: true, where: 'is_signup_trial' })
export class PlanEntity implements Terms {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => ProductEntity) @Column('uuid') productId!: string;
  @Column('text') code!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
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
  @Column('boolean') isSignupTrial!: boolean;
  @Column('boolean') isActive!: boolean;
  @Column('boolean') isDeleted!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
