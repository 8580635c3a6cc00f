import { randomUUID } from 'node:crypto';
import type { Currency, Owner } from '#platform/domain';
import type { OrderState } from '../orders/order-state.js';
import type { PaidPeriod } from '../subscriptions/paid-time.js';
import { includedVat } from './vat.js';

export const INVOICE_STATUSES = ['PAID', 'VOID', 'REFUNDED'] as const;
export type InvoiceStatus = (typeof INVOICE_STATUSES)[number];

export const LINE_KINDS = ['CHARGE'] as const;
export type LineKind = (typeof LINE_KINDS)[number];

export interface InvoiceLine {
  kind: LineKind;
  description: string;
  /** Tax included. */
  amount: number;
}

export interface Party {
  name: string | null;
  email: string | null;
  businessNumber: string | null;
}

export interface Seller extends Party {
  address: string | null;
}

/** Once it is issued only the status changes, and the buyer's personal details can be erased. */
export interface Invoice extends Owner {
  id: string;
  number: string;
  status: InvoiceStatus;
  orderId: string;
  subscriptionId: string | null;
  lines: InvoiceLine[];
  subtotal: number;
  total: number;
  /** In percent. */
  vatRate: number;
  vat: number;
  currency: Currency;
  periodStart: Date;
  /** Null for a perpetual licence. */
  periodEnd: Date | null;
  buyer: Party;
  seller: Seller;
  /** The zone of the year in its number, and of the times printed on it. */
  timeZone: string;
  dueAt: Date;
  paidAt: Date;
  /** When it was issued. */
  createdAt: Date;
}

type Sale = Pick<
  OrderState,
  'id' | 'ownerType' | 'ownerId' | 'subscriptionId' | 'name' | 'amount' | 'currency'
>;

/** All of the invoice for an order that has just been paid, but for its number. */
export function draftInvoice(
  { id: orderId, ownerType, ownerId, subscriptionId, name, amount, currency }: Sale,
  period: Pick<PaidPeriod, 'startsAt' | 'endsAt'>,
  terms: Pick<Invoice, 'buyer' | 'seller' | 'vatRate' | 'timeZone'>,
  paidAt: Date,
): Omit<Invoice, 'number'> {
  return {
    ...terms,
    id: randomUUID(),
    status: 'PAID',
    orderId,
    ownerType,
    ownerId,
    subscriptionId,
    lines: [{ kind: 'CHARGE', description: name, amount }],
    subtotal: amount,
    total: amount,
    vat: includedVat(amount, terms.vatRate),
    currency,
    periodStart: period.startsAt,
    periodEnd: period.endsAt,
    dueAt: paidAt,
    paidAt,
    createdAt: paidAt,
  };
}

/** The part of an invoice or credit note that is not tax. */
export function supplyAmount({ total, vat }: Pick<Invoice, 'total' | 'vat'>): number {
  return total - vat;
}
