/** The tax contained in `total`, at a whole percentage. */
export function includedVat(total: number, rate: number): number {
  return share(total, rate, 100 + rate);
}

/**
 * The tax contained in the first `credited` of an invoice's total. A credit note takes the growth of this
 * figure, because rounding each note by itself would let their sum drift from the invoice's tax.
 */
export function creditedVat({ total, vat }: { total: number; vat: number }, credited: number): number {
  return share(vat, credited, total);
}

/** `amount × part / whole`, none negative, with a half rounded up. The product can exceed 2^53. */
function share(amount: number, part: number, whole: number): number {
  return Number((2n * BigInt(amount) * BigInt(part) + BigInt(whole)) / (2n * BigInt(whole)));
}
