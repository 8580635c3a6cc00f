import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { forAll } from '../../../test/support/properties.js';
import { billFor } from './bill.js';
import { creditToApply } from './credit.js';
import { draftInvoice } from './invoices/invoice.js';
import { isChargeable, sumOf } from './lines.js';

const money = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 50_000_000 }));
const coupons = fc.option(
  fc.oneof(
    fc.record({ discountType: fc.constant('PERCENT'), discountValue: fc.integer({ min: 1, max: 100 }) }),
    fc.record({ discountType: fc.constant('FIXED'), discountValue: money }),
  ),
);
const carriedLines = fc.array(
  fc.oneof(
    money.map((amount) => ({ kind: 'PRORATION', amount })),
    money.map((amount) => ({ kind: 'DISCOUNT', amount: -amount })),
  ),
  { maxLength: 4 },
);

describe('a bill', () => {
  it('of 299,000 with 20% off is 239,200', () => {
    const coupon = { discountType: 'PERCENT', discountValue: 20 };

    expect(sumOf(billFor({ amount: 299_000, currency: 'KRW', coupon, carried: [] }))).toBe(239_200);
  });

  it("has whole lines that sum to its invoice's total, and leaves the gateway nothing or enough", () => {
    forAll(money, coupons, carriedLines, money, (price, coupon, carried, balance) => {
      const lines = billFor({ amount: 99 + price, currency: 'KRW', coupon, carried });
      const { total, vat } = draftInvoice({ lines }, { vatRate: 10 }, new Date(0));
      const credit = creditToApply(total, balance, 'KRW');

      expect([lines.every(({ amount }) => Number.isInteger(amount)), sumOf(lines)]).toEqual([true, total]);
      expect([total >= 0, vat, credit >= 0, credit <= Math.min(balance, total)]).toEqual([
        true,
        Math.round(total / 11),
        true,
        true,
      ]);
      expect(isChargeable(total - credit, 'KRW')).toBe(true);
    });
  });
});
