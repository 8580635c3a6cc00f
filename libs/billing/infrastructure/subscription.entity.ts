import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Currency, OwnerType } from '#platform/domain';
import type { Interval } from '../domain/subscriptions/interval.js';
import type { Pause } from '../domain/subscriptions/pause.js';
import type { Cancellation, SubscriptionState, SubscriptionStatus } from '../domain/subscriptions/subscription-state.js';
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
  @Column('jsonb', { nullable: true }) cancellation!: Cancellation | null;
  @Column('timestamptz', { nullable: true }) stoppedAt!: Date | null;
  @Column('jsonb', { nullable: true }) pause!: Pause | null;
  @Column('timestamptz', { nullable: true }) ownPauseEndedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) checkAt!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
