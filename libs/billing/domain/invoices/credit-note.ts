import type { Invoice } from './invoice.js';
import { creditedVat } from './vat.js';

/** Its amounts are positive, in the invoice's currency. */
export interface CreditNote {
  number: string;
  invoiceId: string;
  total: number;
  vat: number;
  issuedAt: Date;
}

export type CreditAmounts = Pick<CreditNote, 'total' | 'vat'>;

export interface InvoiceWithNotes extends Invoice {
  /** Oldest first. */
  creditNotes: CreditNote[];
}

export function sumOfNotes(notes: readonly CreditAmounts[]): CreditAmounts {
  return notes.reduce((sum, { total, vat }) => ({ total: sum.total + total, vat: sum.vat + vat }), {
    total: 0,
    vat: 0,
  });
}

/** The note that brings the `earlier` ones up to `refunded`, the sum of all refunds so far. */
export function nextCredit(
  invoice: Pick<Invoice, 'total' | 'vat'>,
  earlier: readonly CreditAmounts[],
  refunded: number,
): CreditAmounts {
  const credited = sumOfNotes(earlier);
  return { total: refunded - credited.total, vat: creditedVat(invoice, refunded) - credited.vat };
}
