import type { OwnerContact } from '#identity';
import type { CsvColumns } from '#platform';
import { type Currency, toMajorUnits } from '#platform/domain';
import type { OrderReport } from '../../application/orders/order-queries.js';
import { type InvoiceWithNotes, sumOfNotes } from '../../domain/invoices/credit-note.js';
import { amountOwed, supplyAmount } from '../../domain/invoices/invoice.js';

/** In major units, since a spreadsheet's reader takes 1999 dollars at their word. */
function money<Row extends { currency: Currency }>(amountOf: (row: Row) => number): (row: Row) => number {
  return (row) => toMajorUnits(amountOf(row), row.currency);
}

export const PAYMENT_COLUMNS: CsvColumns<OrderReport & { owner: OwnerContact }> = {
  orderId: 'id',
  paidAt: 'paidAt',
  status: 'status',
  kind: 'kind',
  name: 'name',
  currency: 'currency',
  amount: money(({ amount }) => amount),
  refundedAmount: money(({ refundedAmount }) => refundedAmount),
  creditApplied: money(({ creditApplied }) => creditApplied),
  refundedCredit: money(({ refundedCredit }) => refundedCredit),
  couponCode: ({ coupon }) => coupon?.code,
  provider: ({ payment }) => payment?.provider,
  method: ({ payment }) => payment?.method,
  paymentKey: ({ payment }) => payment?.paymentKey,
  ownerType: 'ownerType',
  ownerId: 'ownerId',
  ownerName: ({ owner }) => owner.name,
  ownerEmail: ({ owner }) => owner.email,
  invoiceId: 'invoiceId',
  licenseId: 'licenseId',
  subscriptionId: 'subscriptionId',
  createdAt: 'createdAt',
};

export const INVOICE_COLUMNS: CsvColumns<InvoiceWithNotes> = {
  number: 'number',
  issuedAt: 'createdAt',
  status: 'status',
  buyerName: ({ buyer }) => buyer.name,
  buyerEmail: ({ buyer }) => buyer.email,
  buyerBusinessNumber: ({ buyer }) => buyer.businessNumber,
  description: ({ lines }) => lines.map(({ description }) => description).join(' / '),
  currency: 'currency',
  supplyAmount: money((invoice) => supplyAmount(invoice)),
  vat: money(({ vat }) => vat),
  total: money(({ total }) => total),
  paidFromBalance: money(({ credit }) => credit),
  amountOwed: money((invoice) => amountOwed(invoice)),
  creditNotes: ({ creditNotes }) => creditNotes.map(({ number }) => number).join(' '),
  creditNoteTotal: money(({ creditNotes }) => -sumOfNotes(creditNotes).total),
  creditNoteVat: money(({ creditNotes }) => -sumOfNotes(creditNotes).vat),
  periodStart: 'periodStart',
  periodEnd: 'periodEnd',
  dueAt: 'dueAt',
  paidAt: 'paidAt',
  invoiceId: 'id',
  orderId: 'orderId',
  subscriptionId: 'subscriptionId',
  ownerType: 'ownerType',
  ownerId: 'ownerId',
};
