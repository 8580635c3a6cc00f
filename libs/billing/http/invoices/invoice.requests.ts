import { fold, Int, OneOf, Text, Uuid } from '#platform';
import { MAX_AMOUNT } from '#platform/domain';
import { INVOICE_STATUSES, type InvoiceStatus } from '../../domain/invoices/invoice.js';
import { BuyerQuery } from '../orders/order.requests.js';
import { DocumentSearchQuery } from '../reports/report.requests.js';

export class MyInvoicesQuery extends BuyerQuery {
  @OneOf(INVOICE_STATUSES, { optional: true }) status?: InvoiceStatus;
}

export class InvoiceDiscountRequest {
  @Int({ min: 1, max: MAX_AMOUNT, description: 'In minor units' }) amount!: number;
  @Text({ max: 100, description: 'Printed on the new invoice' }) reason!: string;
}

export class InvoiceSearchQuery extends DocumentSearchQuery {
  @Uuid({ optional: true }) subscriptionId?: string;
  @OneOf(INVOICE_STATUSES, { optional: true }) status?: InvoiceStatus;
  @Uuid({ optional: true, description: 'A user or an organization' }) ownerId?: string;
  @Text({ max: 30, optional: true, tidy: (text) => fold(text).toUpperCase(), example: 'INV-2027-000001' })
  number?: string;
}
