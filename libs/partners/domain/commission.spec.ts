import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { forAll } from '../../../test/support/properties.js';
import { nextMovement } from './commission.js';

const paidAt = new Date('2027-01-01T00:00:00Z');
const money = fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 1e12 }));
const part = (whole, permille) => Math.floor((whole * permille) / 1000);
const permille = fc.integer({ min: 0, max: 1000 });
const sum = (entries) => entries.reduce((total, { amount }) => total + amount, 0);

function ledgerOf(commission) {
  const entries = [];
  const post = (kind, order) => {
    const movement = nextMovement(kind, commission, entries.at(-1), order);
    if (movement) entries.push(movement);
  };
  return { entries, post };
}

describe("an order's commission", () => {
  it('is reversed in proportion, and exactly in all, however the refunds and deposits are cut', () => {
    const steps = fc.array(fc.oneof(permille, fc.constant('bounce')), { maxLength: 12 });
    forAll(money, fc.nat(1e6), fc.nat(1e6), permille, steps, (amount, prepaid, granted, rate, history) => {
      const gross = amount + prepaid;
      const earned = Math.max(part(gross, rate), 1);
      const order = { amount, refundedAmount: 0, refundedCredit: 0, paidAt };
      const { entries, post } = ledgerOf({ earned, gross });
      post('ACCRUAL', order);
      expect(entries).toEqual([{ step: 1, kind: 'ACCRUAL', amount: earned, balance: earned }]);

      let refunded = 0;
      for (const step of [...history, 1000]) {
        if (step === 'bounce') {
          post('DEPOSIT_REVERSAL', { ...order, paidAt: null });
          expect(sum(entries)).toBe(0);
          post('ACCRUAL', order);
        } else {
          refunded += part(gross + granted - refunded, step);
          order.refundedAmount = Math.min(refunded, amount);
          order.refundedCredit = refunded - order.refundedAmount;
          post('REFUND', order);
        }
        expect(Math.abs(sum(entries) - (earned * Math.max(gross - refunded, 0)) / gross)).toBeLessThan(0.501);
        expect(entries.at(-1)).toMatchObject({ step: entries.length, balance: sum(entries) });
      }
      expect(sum(entries)).toBe(0);
    });
  });

  it('does not move for a repeated event, or for a refund that its accrual already allowed for', () => {
    const { entries, post } = ledgerOf({ earned: 100, gross: 1000 });
    const after = (refundedAmount) => ({ amount: 1000, refundedAmount, refundedCredit: 0, paidAt });

    for (const [kind, refunded] of [
      ['ACCRUAL', 500],
      ['ACCRUAL', 500],
      ['REFUND', 200],
      ['REFUND', 500],
    ])
      post(kind, after(refunded));

    expect(entries).toEqual([{ step: 1, kind: 'ACCRUAL', amount: 50, balance: 50 }]);
  });
});
