import type { Currency } from '#platform/domain';
import { type Coupon, discountOn } from './coupon.js';
import { effectiveDiscount, type Line, sumOf } from './lines.js';
import { chargeLines, type Makeup } from './makeup.js';

export interface Billable {
  name: string;
  amount: number;
  makeup: Makeup | null;
  currency: Currency;
  coupon: Coupon | null;
  carried: readonly Line[];
}

/** What one period or single purchase costs. A coupon reduces the seats and add-ons, not what is carried. */
export function billFor({ name, amount, makeup, currency, coupon, carried }: Billable): Line[] {
  const isDiscount = ({ kind }: Line): boolean => kind === 'DISCOUNT';
  const lines: Line[] = [
    ...chargeLines(name, amount, makeup),
    ...carried.filter((line) => !isDiscount(line)),
  ];
  const couponLines: Line[] = coupon
    ? [{ kind: 'DISCOUNT', description: coupon.code, amount: -discountOn(amount, coupon) }]
    : [];
  for (const line of [...couponLines, ...carried.filter(isDiscount)]) {
    const discount = effectiveDiscount(-line.amount, sumOf(lines), currency);
    if (discount > 0) lines.push({ ...line, amount: -discount });
  }
  return lines;
}
