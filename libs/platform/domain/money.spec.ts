import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { forAll } from '../../../test/support/properties.js';
import { CURRENCIES, MAX_AMOUNT, toMajorUnits, toMinorUnits } from './money.js';

describe('amounts', () => {
  it('survive the trip to a decimal in JSON and back, in every currency', () => {
    forAll(fc.integer({ min: 0, max: MAX_AMOUNT }), fc.constantFrom(...CURRENCIES), (amount, currency) => {
      expect(toMinorUnits(JSON.parse(JSON.stringify(toMajorUnits(amount, currency))), currency)).toBe(amount);
    });
  });

  it.each([
    ['19.99', 'USD', 1999],
    [1.1, 'USD', 110],
    ['19.990', 'USD', 1999],
    ['15000.0', 'KRW', 15_000],
    ['19.999', 'USD', null],
    ['0.5', 'KRW', null],
    [-1, 'KRW', null],
    [1e21, 'JPY', null],
  ])('read %j %s as %j', (decimal, currency, expected) => {
    expect(toMinorUnits(decimal, currency)).toBe(expected);
  });
});
