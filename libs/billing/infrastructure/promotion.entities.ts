import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Currency } from '#platform/domain';
import type { DiscountType, Promotion } from '../domain/coupon.js';
import { OrderEntity } from './order.entities.js';

@Entity({ schema: 'billing', name: 'promotions' })
@Check('promotions_within_limit', 'usage_count BETWEEN 0 AND coalesce(usage_limit, usage_count)')
export class PromotionEntity implements Promotion {
  @PrimaryColumn('uuid') id!: string;
  /** In upper case. */
  @Column('text', { unique: true }) code!: string;
  @Column('text') name!: string;
  @Column('text') discountType!: DiscountType;
  @Column('bigint') discountValue!: number;
  @Column('text', { nullable: true }) currency!: Currency | null;
  @ForeignKey('products') @Column('uuid', { nullable: true }) productId!: string | null;
  @Column('integer', { nullable: true }) durationPeriods!: number | null;
  @Column('integer', { nullable: true }) usageLimit!: number | null;
  @Column('integer', { nullable: true }) perCustomerLimit!: number | null;
  @Column('integer') usageCount!: number;
  @Column('timestamptz') validFrom!: Date;
  @Column('timestamptz', { nullable: true }) validUntil!: Date | null;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** Changed only under the promotion's lock. */
@Entity({ schema: 'billing', name: 'coupon_uses' })
@Index(['promotionId', 'ownerId'])
@Index(['promotionId', 'userId'])
export class CouponUseEntity {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => PromotionEntity) @Column('uuid') promotionId!: string;
  @Column('uuid') ownerId!: string;
  /** The customer who entered it; null for staff. Founding organizations gains them no further uses. */
  @Column('uuid', { nullable: true }) userId!: string | null;
  /** Null if it was put on a running subscription. */
  @ForeignKey(() => OrderEntity) @Column('uuid', { nullable: true, unique: true }) orderId!: string | null;
  @Column('timestamptz') createdAt!: Date;
}

/** The key is the rule: one trial per holder and product. */
@Entity({ schema: 'billing', name: 'trial_claims' })
export class TrialClaimEntity {
  /** An owner's id, or a keyed hash of a user's address, which outlives the account. */
  @PrimaryColumn('text') holder!: string;
  @ForeignKey('products') @PrimaryColumn('uuid') productId!: string;
}
