import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { UsageCategory } from '../domain/policy.js';
import type { Campaign, RedeemCode } from '../domain/redemption.js';
import { PlanEntity } from './catalog.entities.js';
import { LicenseEntity } from './license.entities.js';

@Entity({ schema: 'licensing', name: 'redeem_campaigns' })
@Check('redeem_campaigns_within_limit', 'claim_count <= total_limit')
export class CampaignEntity implements Campaign {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') name!: string;
  @ForeignKey(() => PlanEntity) @Column('uuid') planId!: string;
  @Column('text') usageCategory!: UsageCategory;
  @Column('timestamptz', { nullable: true }) validFrom!: Date | null;
  @Column('timestamptz', { nullable: true }) validUntil!: Date | null;
  @Column('integer', { nullable: true }) totalLimit!: number | null;
  @Column('integer') perUserLimit!: number;
  @Column('text', { nullable: true }) emailDomain!: string | null;
  @Column('boolean') isActive!: boolean;
  @Column('integer') claimCount!: number;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'licensing', name: 'redeem_codes' })
@Check('redeem_codes_within_limit', 'use_count <= max_uses')
export class RedeemCodeEntity implements RedeemCode {
  @PrimaryColumn('uuid') id!: string;
  @Index() @ForeignKey(() => CampaignEntity) @Column('uuid') campaignId!: string;
  @Column('text', { unique: true }) digest!: string;
  /** Its last characters, to tell codes apart. */
  @Column('text') hint!: string;
  @Column('integer', { nullable: true }) maxUses!: number | null;
  @Column('integer') useCount!: number;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') createdAt!: Date;
}

@Entity({ schema: 'licensing', name: 'redeem_claims' })
@Index(['campaignId', 'userId'])
@Index(['campaignId', 'emailDigest'])
export class ClaimEntity {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => CampaignEntity) @Column('uuid') campaignId!: string;
  @ForeignKey(() => RedeemCodeEntity) @Column('uuid') codeId!: string;
  @ForeignKey('users') @Column('uuid') userId!: string;
  /** A keyed hash, so that deleting the account and signing up again gives no second claim. */
  @Column('text') emailDigest!: string;
  @ForeignKey(() => LicenseEntity) @Column('uuid') licenseId!: string;
  @Column('timestamptz') createdAt!: Date;
}
