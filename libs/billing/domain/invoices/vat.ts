import { shareOf } from '#platform/domain';

/** The tax contained in `total`, at a whole percentage. */
export function includedVat(total: number, rate: number): number {
  return shareOf(total, rate, 100 + rate);
}

/**
 * The tax contained in the first `credited` of an invoice's total. A credit note takes the growth of this
 * figure, because rounding each note by itself would let their sum drift from the invoice's tax.
 */
export function creditedVat({ total, vat }: { total: number; vat: number }, credited: number): number {
  return shareOf(vat, credited, total);
}
