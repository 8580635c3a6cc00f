import { Controller, Get, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { OwnerDirectory } from '#identity';
import { AnswersCsv, CsvExports, FiltersOf, Requires } from '#platform';
import { InvoiceQueries } from '../../application/invoices/invoice-queries.js';
import { OrderQueries } from '../../application/orders/order-queries.js';
import type { OrderStatus } from '../../domain/orders/order-state.js';
import { InvoiceSearchQuery } from '../invoices/invoice.requests.js';
import { OrderSearchQuery } from '../orders/order.requests.js';
import { INVOICE_COLUMNS, PAYMENT_COLUMNS } from './billing-columns.js';

class PaymentCsvQuery extends FiltersOf(OrderSearchQuery) {}
class InvoiceCsvQuery extends FiltersOf(InvoiceSearchQuery) {}

const PAID: OrderStatus[] = ['PAID', 'PARTIALLY_REFUNDED', 'REFUNDED'];

@Controller('api/v1/admin/exports')
export class AdminBillingCsvController {
  constructor(
    private readonly exports: CsvExports,
    private readonly orders: OrderQueries,
    private readonly invoiceQueries: InvoiceQueries,
    private readonly owners: OwnerDirectory,
  ) {}

  @Get('payments.csv')
  @Requires('billing:read')
  @AnswersCsv('Export the orders that were paid, or those of the given status')
  payments(@Query() filters: PaymentCsvQuery, @Res() response: Response): Promise<void> {
    return this.exports.send(
      response,
      { name: 'payments', filters, columns: PAYMENT_COLUMNS },
      async (search) => {
        const { items, nextCursor } = await this.orders.search(search);
        const wanted = items.filter(({ status }) => filters.status !== undefined || PAID.includes(status));
        return { items: await this.owners.withOwners(wanted), nextCursor };
      },
    );
  }

  @Get('invoices.csv')
  @Requires('billing:read')
  @AnswersCsv('Export invoices with their credit notes')
  invoices(@Query() filters: InvoiceCsvQuery, @Res() response: Response): Promise<void> {
    return this.exports.send(response, { name: 'invoices', filters, columns: INVOICE_COLUMNS }, (search) =>
      this.invoiceQueries.search(search),
    );
  }
}
