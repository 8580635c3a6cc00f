import { randomUUID } from 'node:crypto';
import type { Currency, Owner } from '#platform/domain';
import type { BankDetails } from '../bank-transfer.js';
import { type Line, sumOf } from '../lines.js';
import { lastRetry } from '../subscriptions/subscription-state.js';
import { includedVat } from './vat.js';

export const INVOICE_STATUSES = ['OPEN', 'PAID', 'VOID', 'UNCOLLECTIBLE', 'REFUNDED'] as const;
export type InvoiceStatus = (typeof INVOICE_STATUSES)[number];

export interface Party {
  name: string | null;
  email: string | null;
  businessNumber: string | null;
}

export interface Seller extends Party {
  address: string | null;
}

/** What an invoice is for. */
export interface InvoiceSubject extends Owner {
  /** Null for a renewal that is not paid yet: each try to collect it is an order of its own. */
  orderId: string | null;
  subscriptionId: string | null;
  /** Which of the subscription's periods it bills. */
  periodNumber: number | null;
  lines: Line[];
  currency: Currency;
  /** The part of the total that the owner's balance pays. */
  credit: number;
  /** Null for a top-up, and until an order's time has been granted. */
  periodStart: Date | null;
  /** Also null for a perpetual licence. */
  periodEnd: Date | null;
  dueAt: Date;
  paidAt: Date | null;
  /** The seller's accounts, if it is to be paid by bank transfer. */
  payTo: BankDetails[];
}

/**
 * What it asks for never changes. Its status does, its payment is filled in once, and the buyer's
 * personal details can be erased.
 */
export interface Invoice extends InvoiceSubject {
  id: string;
  number: string;
  status: InvoiceStatus;
  total: number;
  /** In percent. */
  vatRate: number;
  vat: number;
  buyer: Party;
  seller: Seller;
  /** The zone of the year in its number, and of the times printed on it. */
  timeZone: string;
  /** When it was issued. */
  createdAt: Date;
}

/** All of an invoice but its number. */
export function draftInvoice(
  subject: InvoiceSubject,
  terms: Pick<Invoice, 'buyer' | 'seller' | 'vatRate' | 'timeZone'>,
  now: Date,
): Omit<Invoice, 'number'> {
  const total = sumOf(subject.lines);
  return {
    ...subject,
    ...terms,
    id: randomUUID(),
    status: subject.paidAt ? 'PAID' : 'OPEN',
    lines: subject.lines.map(({ kind, description, amount }) => ({ kind, description, amount })),
    total,
    vat: includedVat(total, terms.vatRate),
    createdAt: now,
  };
}

export function amountOwed({ status, total, credit }: Invoice): number {
  return status === 'OPEN' || status === 'UNCOLLECTIBLE' ? total - credit : 0;
}

/** For an open invoice. A renewal's is due as it is issued, and its subscription waits until the last try. */
export function payBy({ orderId, dueAt }: Invoice): Date {
  return orderId === null ? lastRetry(dueAt) : dueAt;
}

/** The part of an invoice or credit note that is not tax. */
export function supplyAmount({ total, vat }: Pick<Invoice, 'total' | 'vat'>): number {
  return total - vat;
}
