import { Code, Flag, Instant, Int, OneOf, PageQuery, Strict, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, MAX_AMOUNT } from '#platform/domain';
import { DISCOUNT_TYPES, type DiscountType } from '../../domain/coupon.js';

const limit = { min: 1, max: 1_000_000_000, optional: true, nullable: true };
const value = { description: 'A percentage, minor units or days' };

class LimitsRequest {
  @Int({ ...limit, description: 'Null for no limit' }) usageLimit?: number | null;
  @Int({ ...limit, description: 'Null for no limit' }) perCustomerLimit?: number | null;
  @Instant({ optional: true }) validFrom?: Date;
  @Instant({ optional: true, nullable: true, description: 'Exclusive' }) validUntil?: Date | null;
  @Flag({ optional: true }) isActive?: boolean;
}

@Strict()
export class PromotionEditRequest extends LimitsRequest {
  @Text({ max: 100, optional: true }) name?: string;
}

@Strict()
export class NewPromotionRequest extends LimitsRequest {
  @Code(50, { description: 'Letter case does not matter' }) code!: string;
  @Text({ max: 100 }) name!: string;
  @OneOf(DISCOUNT_TYPES) discountType!: DiscountType;
  @Int({ ...value, min: 1, max: MAX_AMOUNT }) discountValue!: number;
  @OneOf(CURRENCIES, { optional: true, description: 'Only for prices in it. KRW by default if FIXED' })
  currency?: Currency;
  @Uuid({ optional: true, nullable: true, description: 'Null for every product' }) productId?: string | null;
  @Int({ ...limit, max: 1000, description: 'Counted from the first; 1 by default, null for all' })
  durationPeriods?: number | null;
}

export class PromotionQuery extends PageQuery {
  @Text({ max: 100, optional: true, description: 'Part of the code or name' }) q?: string;
  @Uuid({ optional: true }) productId?: string;
  @Flag({ optional: true }) isActive?: boolean;
}

export class CouponRequest {
  @Code(50) couponCode!: string;
}

class DiscountView {
  @Text() code!: string;
  @OneOf(DISCOUNT_TYPES) discountType!: DiscountType;
  @Int(value) discountValue!: number;
}

export class CouponView extends DiscountView {
  @Int({ nullable: true, description: 'Null for all' }) periodsLeft!: number | null;
}

export class PromotionView extends DiscountView {
  @Uuid() id!: string;
  @Text() name!: string;
  @OneOf(CURRENCIES, { nullable: true }) currency!: Currency | null;
  @Uuid({ nullable: true }) productId!: string | null;
  @Int({ nullable: true }) durationPeriods!: number | null;
  @Int({ nullable: true }) usageLimit!: number | null;
  @Int({ nullable: true }) perCustomerLimit!: number | null;
  @Int({ description: 'Unpaid orders that hold a use included' }) usageCount!: number;
  @Instant() validFrom!: Date;
  @Instant({ nullable: true }) validUntil!: Date | null;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}
