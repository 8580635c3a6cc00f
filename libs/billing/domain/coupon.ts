import { Conflict, type Currency, shareOf } from '#platform/domain';

export const DISCOUNT_TYPES = ['PERCENT', 'FIXED', 'TRIAL_DAYS'] as const;
export type DiscountType = (typeof DISCOUNT_TYPES)[number];

export const MAX_FREE_DAYS = 365;

interface Discount {
  code: string;
  discountType: DiscountType;
  /** A percentage, minor units or days. */
  discountValue: number;
}

export interface Promotion extends Discount {
  id: string;
  name: string;
  /** Of a FIXED discount. */
  currency: Currency | null;
  /** Null for every product. */
  productId: string | null;
  /** Null for all periods. */
  durationPeriods: number | null;
  usageLimit: number | null;
  perCustomerLimit: number | null;
  /** Counts the unpaid orders that hold a use too. */
  usageCount: number;
  validFrom: Date;
  validUntil: Date | null;
  isActive: boolean;
  createdAt: Date;
  updatedAt: Date;
}

/** A promotion as one customer holds it. Later edits of the promotion do not reach it. */
export interface Coupon extends Discount {
  promotionId: string;
  /** Null for all. */
  periodsLeft: number | null;
}

export function couponFor(
  promotion: Promotion,
  purchase: { productId: string; currency: Currency },
  now: Date,
): Coupon {
  const { id, code, discountType, discountValue, currency, productId, validFrom, validUntil } = promotion;
  if (!promotion.isActive || (validUntil && now >= validUntil))
    throw new Conflict('COUPON_EXPIRED', `The coupon ${code} is no longer valid.`);
  if (now < validFrom) throw notApplicable(code, `is valid from ${validFrom.toISOString()}`);
  if (productId !== null && productId !== purchase.productId)
    throw notApplicable(code, 'is for another product');
  if (currency !== null && currency !== purchase.currency)
    throw notApplicable(code, `is for prices in ${currency}`);
  return { promotionId: id, code, discountType, discountValue, periodsLeft: promotion.durationPeriods };
}

/** Why the promotion cannot be used once more by a customer who has used it `ownUses` times. */
export function exhaustion(promotion: Promotion, ownUses: number): Conflict | undefined {
  const { code, usageCount, usageLimit, perCustomerLimit } = promotion;
  if (perCustomerLimit !== null && ownUses >= perCustomerLimit) {
    const message = `You have already used the coupon ${code}. If an unpaid order holds it, cancel that order.`;
    return new Conflict('COUPON_ALREADY_USED', message);
  }
  if (usageLimit === null || usageCount < usageLimit) return undefined;
  return new Conflict('COUPON_EXHAUSTED', `The coupon ${code} has been used up.`);
}

export function discountOn(amount: number, coupon: Coupon | null): number {
  if (coupon?.discountType === 'PERCENT') return shareOf(amount, coupon.discountValue, 100);
  return coupon?.discountType === 'FIXED' ? Math.min(coupon.discountValue, amount) : 0;
}

export function trialDaysOf(coupon: Coupon | null): number {
  return coupon?.discountType === 'TRIAL_DAYS' ? coupon.discountValue : 0;
}

/** Null once it has no period left. */
export function afterPeriod(coupon: Coupon): Coupon | null {
  if (coupon.periodsLeft === null) return coupon;
  return coupon.periodsLeft > 1 ? { ...coupon, periodsLeft: coupon.periodsLeft - 1 } : null;
}

export function notApplicable(code: string, cause: string): Conflict {
  return new Conflict('COUPON_NOT_APPLICABLE', `The coupon ${code} ${cause}.`);
}

export function alreadyApplied({ code }: Coupon): Conflict {
  return new Conflict('COUPON_ALREADY_APPLIED', `The subscription already has the coupon ${code}.`);
}
