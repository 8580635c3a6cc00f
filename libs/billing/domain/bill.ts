import type { Currency } from '#platform/domain';
import { type Coupon, discountOn } from './coupon.js';
import { effectiveDiscount, type Line, sumOf } from './lines.js';

export interface Billable {
  name: string;
  amount: number;
  currency: Currency;
  coupon: Coupon | null;
  carried: readonly Line[];
}

/** What one period or single purchase costs. A coupon reduces the price alone, not what is carried. */
export function billFor({ name, amount, currency, coupon, carried }: Billable): Line[] {
  const isDiscount = ({ kind }: Line): boolean => kind === 'DISCOUNT';
  const lines: Line[] = [
    { kind: 'CHARGE', description: name, amount },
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
