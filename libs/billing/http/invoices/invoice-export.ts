import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { allPages, project } from '#platform';
import { InvoiceQueries } from '../../application/invoices/invoice-queries.js';
import { InvoiceView, invoiceView } from './invoice.views.js';

@Injectable()
export class InvoiceExport {
  constructor(data: PersonalData, invoices: InvoiceQueries) {
    data.addSection('invoices', async (ownerId) =>
      project(
        InvoiceView,
        (await allPages((page) => invoices.search({ ...page, ownerId }))).map((invoice) =>
          invoiceView(invoice, null),
        ),
      ),
    );
  }
}
