import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { OwnerType } from '#platform/domain';
import type { Interval } from '../domain/interval.js';
import type { SubscriptionState, SubscriptionStatus } from '../domain/subscription.js';
import { PriceEntity } from './price.entity.js';

@Entity({ schema: 'billing', name: 'subscriptions' })
@Index(['paidThrough'], { where: `status = 'ACTIVE'` })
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
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
