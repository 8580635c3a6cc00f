import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Currency, OwnerType } from '#platform/domain';
import type { Coupon } from '../domain/coupon.js';
import type { CarriedLine } from '../domain/lines.js';
import type { Makeup } from '../domain/makeup.js';
import type { Interval } from '../domain/subscriptions/interval.js';
import type { Pause } from '../domain/subscriptions/pause.js';
import type { ScheduledChange } from '../domain/subscriptions/plan-terms.js';
import type { Cancellation, SubscriptionState } from '../domain/subscriptions/subscription-state.js';
import type { SubscriptionStatus } from '../domain/subscriptions/transitions.js';
import { PriceEntity } from './price.entity.js';
import { SavedCardEntity } from './saved-card.entity.js';

@Entity({ schema: 'billing', name: 'subscriptions' })
@Index(['createdAt', 'id'])
export class SubscriptionEntity implements SubscriptionState {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') ownerType!: OwnerType;
  @Index() @Column('uuid') ownerId!: string;
  @ForeignKey('products') @Column('uuid') productId!: string;
  @ForeignKey(() => PriceEntity) @Column('uuid') priceId!: string;
  @ForeignKey('licenses') @Column('uuid', { unique: true }) licenseId!: string;

  @Column('text') name!: string;
  @Column('jsonb') makeup!: Makeup;
  @Column('text') status!: SubscriptionStatus;
  @Column('jsonb') interval!: Interval;
  @Column('text') timeZone!: string;
  @Column('timestamptz') anchorAt!: Date;
  @Column('timestamptz') paidThrough!: Date;
  @Column('bigint') amount!: number;
  @Column('text') currency!: Currency;
  @Column('boolean') autoRenew!: boolean;
  @ForeignKey(() => SavedCardEntity) @Column('uuid', { nullable: true }) paymentMethodId!: string | null;
  @Column('timestamptz', { nullable: true }) retryAt!: Date | null;
  @Column('integer') periodsBought!: number;
  @Column('timestamptz', { nullable: true }) trialEndsAt!: Date | null;
  @Column('timestamptz', { nullable: true }) convertedAt!: Date | null;
  @Column('jsonb', { nullable: true }) coupon!: Coupon | null;
  @Column('jsonb') carried!: CarriedLine[];
  @Column('jsonb', { nullable: true }) scheduledChange!: ScheduledChange | null;
  @Column('uuid', { nullable: true }) changeOrderId!: string | null;
  @Column('jsonb', { nullable: true }) cancellation!: Cancellation | null;
  @Column('timestamptz', { nullable: true }) stoppedAt!: Date | null;
  @Column('jsonb', { nullable: true }) pause!: Pause | null;
  @Column('timestamptz', { nullable: true }) ownPauseEndedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) checkAt!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
