import {
  Check,
  Column,
  Entity,
  Exclusion,
  ForeignKey,
  Index,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  Unique,
} from 'typeorm';
import type { Currency } from '#platform/domain';
import type { Entry, EntryKind, Payout } from '../domain/commission.js';
import type { PartnerKind } from '../domain/partner.js';
import type { Rule, RuleType } from '../domain/rule.js';
import { PartnerEntity, ReferralEntity } from './partner.entities.js';

@Entity({ schema: 'partners', name: 'commission_rules' })
@Exclusion(
  'commission_rules_no_overlap',
  `USING gist (partners.text_range(scope, scope, '[]') WITH =, tstzrange(effective_from, effective_until) WITH &&)`,
)
export class CommissionRuleEntity implements Rule {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') kind!: PartnerKind;
  @Index() @ForeignKey(() => PartnerEntity) @Column('uuid', { nullable: true }) partnerId!: string | null;
  @ForeignKey('plans') @Column('uuid', { nullable: true }) planId!: string | null;
  @Column('text', { nullable: true }) currency!: Currency | null;
  /** The `scopeKey` of the four above. */
  @Column('text') scope!: string;
  @Column('text') type!: RuleType;
  @Column('bigint') value!: number;
  @Column('timestamptz') effectiveFrom!: Date;
  @Column('timestamptz', { nullable: true }) effectiveUntil!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** Written under its order's lock. A trigger refuses every update and deletion, here and in the two below. */
@Entity({ schema: 'partners', name: 'commission_entries' })
@Unique(['orderId', 'step'])
@Check('commission_entries_within_earned', 'balance BETWEEN 0 AND earned AND earned <= base')
@Index(['partnerId', 'createdAt', 'id'])
@Index(['createdAt', 'id'])
export class CommissionEntryEntity implements Entry {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: number;
  @ForeignKey(() => PartnerEntity) @Column('uuid') partnerId!: string;
  @ForeignKey(() => ReferralEntity) @Column('uuid') referralId!: string;
  @ForeignKey('orders') @Column('uuid') orderId!: string;
  @Column('integer') step!: number;
  @Column('text') kind!: EntryKind;
  @Column('bigint') amount!: number;
  @Column('bigint') balance!: number;
  @Column('text') currency!: Currency;
  @Column('text') orderName!: string;
  @Column('bigint') gross!: number;
  @Column('bigint') base!: number;
  @Column('jsonb') rule!: Entry['rule'];
  @Column('bigint') earned!: number;
  @Column('timestamptz') earnedAt!: Date;
  @Column('timestamptz') createdAt!: Date;
}

@Entity({ schema: 'partners', name: 'payouts' })
@Check('payouts_positive', 'amount > 0')
@Index(['partnerId', 'createdAt', 'id'])
export class PayoutEntity implements Payout {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => PartnerEntity) @Column('uuid') partnerId!: string;
  @Column('bigint') amount!: number;
  @Column('text') currency!: Currency;
  @Column('text', { nullable: true }) reference!: string | null;
  @Column('timestamptz') createdAt!: Date;
}

/** The primary key is the rule: an entry is paid once. */
@Entity({ schema: 'partners', name: 'payout_items' })
export class PayoutItemEntity {
  @ForeignKey(() => CommissionEntryEntity) @PrimaryColumn('bigint') entryId!: number;
  @Index() @ForeignKey(() => PayoutEntity) @Column('uuid') payoutId!: string;
}
