import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import type { Level, Offer, PaidTerm } from '#licensing';
import type { DeliveryStatus, Evidence, Fact, FactKind, Remark, Store } from '../../domain/stores/notice.js';
import type { Interval } from '../../domain/subscriptions/interval.js';
import type { SignatureState } from './signatures.js';

/** What a store sent, byte for byte. The URL's secret is not part of it. */
@Entity({ schema: 'billing', name: 'store_deliveries' })
@Index(['createdAt', 'id'])
@Index('store_deliveries_listed_once', ['store', 'eventId'], { unique: true, where: `source = 'SALES_LIST'` })
export class StoreDeliveryEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') store!: Store;
  @Column('text') source!: 'WEBHOOK' | 'SALES_LIST';
  /** Null once it is old, or its buyer's account is deleted. */
  @Column('bytea', { nullable: true }) body!: Buffer | null;
  @Column('text', { nullable: true }) contentType!: string | null;
  @Column('text', { nullable: true }) service!: string | null;
  @Column('text', { nullable: true }) plan!: string | null;
  @Column('text', { nullable: true }) eventId!: string | null;
  @Column('text') signature!: SignatureState;
  @Index() @Column('text', { nullable: true }) email!: string | null;
  @Index() @Column('text', { nullable: true }) subject!: string | null;
  @Column('text') status!: DeliveryStatus;
  @Column('text', { nullable: true }) reason!: Remark['code'] | null;
  @Column('text', { nullable: true }) message!: string | null;
  @Column('integer') attempts!: number;
  @Index() @Column('timestamptz', { nullable: true }) nextAttemptAt!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** The primary key is the rule: a sale counts once, however it is delivered. */
@Entity({ schema: 'billing', name: 'store_facts' })
export class StoreFactEntity implements Fact {
  @PrimaryColumn('text') subject!: string;
  @PrimaryColumn('text') key!: string;
  @Column('text') kind!: FactKind;
  @Column('timestamptz') at!: Date;
  @Column('text') evidence!: Evidence;
  @Index() @Column('text', { nullable: true }) paymentId!: string | null;
  @Column('text', { nullable: true }) subscriptionId!: string | null;
  @Column('jsonb', { nullable: true }) interval!: Interval | null;
  @Column('text') level!: Level;
  @Column('boolean') namesLevel!: boolean;
  /** These two are set on payments only. */
  @ForeignKey('products') @Column('uuid', { nullable: true }) productId!: string | null;
  @Index() @Column('text', { nullable: true }) email!: string | null;
}

export const PURCHASE_STATUSES = ['WAITING', 'GRANTED', 'ENDED', 'WITHDRAWN', 'ERASED'] as const;
export type PurchaseStatus = (typeof PURCHASE_STATUSES)[number];

/** The last outcome of a subject's facts, and who has it. */
@Entity({ schema: 'billing', name: 'store_purchases' })
@Unique(['subject', 'line'])
@Index(['createdAt', 'id'])
export class StorePurchaseEntity implements PaidTerm {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') store!: Store;
  @Column('text') subject!: string;
  @Column('text') line!: string;
  @ForeignKey('products') @Column('uuid') productId!: string;
  @Column('text') level!: Level;
  /** Fixed when it is first paid for, so that no later edit of the catalogue can fail a sign-up. */
  @Column('jsonb', { nullable: true }) offer!: Offer | null;
  @Index() @Column('text', { nullable: true }) email!: string | null;
  @Index() @ForeignKey('users') @Column('uuid', { nullable: true }) userId!: string | null;
  @Index() @ForeignKey('licenses') @Column('uuid', { nullable: true }) licenseId!: string | null;
  @Column('text') status!: PurchaseStatus;
  @Column('text') standing!: PaidTerm['standing'];
  @Column('text', { nullable: true }) paymentId!: string | null;
  @Column('text', { nullable: true }) subscriptionId!: string | null;
  @Column('integer') payments!: number;
  @Column('timestamptz') startedAt!: Date;
  @Column('timestamptz') lastPaidAt!: Date;
  @Column('timestamptz', { nullable: true }) paidUntil!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
