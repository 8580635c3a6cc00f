import { fold, OneOf, PageQuery, Text, Uuid } from '#platform';
import { INVOICE_STATUSES, type InvoiceStatus } from '../../domain/invoices/invoice.js';
import { BuyerQuery } from '../order.requests.js';

export class MyInvoicesQuery extends BuyerQuery {
  @OneOf(INVOICE_STATUSES, { optional: true }) status?: InvoiceStatus;
}

export class InvoiceSearchQuery extends PageQuery {
  @OneOf(INVOICE_STATUSES, { optional: true }) status?: InvoiceStatus;
  @Uuid({ optional: true, description: 'A user or an organization' }) ownerId?: string;
  @Text({ max: 30, optional: true, tidy: (text) => fold(text).toUpperCase(), example: 'INV-2027-000001' })
  number?: string;
}
