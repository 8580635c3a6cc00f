import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { MAX_AMOUNT } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { nextCredit, sumOfNotes } from './credit-note.js';
import { documentNumber, seriesOf } from './numbering.js';
import { includedVat } from './vat.js';

const amounts = fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: MAX_AMOUNT }));
const rates = fc.integer({ min: 0, max: 100 });

describe('the VAT in a price', () => {
  it.each([
    [15_000, 10, 1364],
    [110_000, 10, 10_000],
    [5, 10, 0],
    [6, 10, 1],
    [3, 20, 1],
    [15, 20, 3],
    [1999, 0, 0],
  ])('of %i at %i percent is %i', (total, rate, vat) => {
    expect(includedVat(total, rate)).toBe(vat);
  });

  it('is the nearest whole unit, and the larger of two equally near', () => {
    forAll(amounts, rates, (total, rate) => {
      const twiceTheError = 2 * (includedVat(total, rate) * (100 + rate) - total * rate);

      expect(twiceTheError).toBeGreaterThan(-(100 + rate));
      expect(twiceTheError).toBeLessThanOrEqual(100 + rate);
    });
  });
});

describe('credit notes', () => {
  it("sum to the invoice's total and VAT however it is refunded, each within a unit of its share", () => {
    forAll(fc.array(amounts, { minLength: 1, maxLength: 30 }), rates, (refunds, rate) => {
      const total = refunds.reduce((sum, amount) => sum + amount);
      const invoice = { total, vat: includedVat(total, rate) };
      const notes = [];
      let refunded = 0;

      for (const amount of refunds) notes.push(nextCredit(invoice, notes, (refunded += amount)));

      expect(sumOfNotes(notes)).toEqual(invoice);
      expect(notes.map((note) => note.total)).toEqual(refunds);
      for (const note of notes) {
        expect(note.vat).toBeGreaterThanOrEqual(0);
        expect(note.vat).toBeLessThanOrEqual(note.total);
        expect(Math.abs(note.vat - (note.total / total) * invoice.vat)).toBeLessThanOrEqual(1);
      }
    });
  });
});

describe('a number', () => {
  it('takes its year from the billing time zone', () => {
    const at = new Date('2027-12-31T15:00:00Z');

    expect([seriesOf('INV', at, 'Asia/Seoul'), seriesOf('CN', at, 'UTC')]).toEqual(['INV-2028', 'CN-2027']);
  });

  it('has six digits, and more once they run out', () => {
    expect([1, 1_000_000].map((position) => documentNumber('INV-2027', position))).toEqual([
      'INV-2027-000001',
      'INV-2027-1000000',
    ]);
  });
});
