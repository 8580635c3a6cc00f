import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { Answers, IdPath, mapPage, type Page, PageOf, Requires } from '#platform';
import { InvoiceQueries } from '../../application/invoices/invoice-queries.js';
import { InvoiceSearchQuery } from './invoice.requests.js';
import { InvoiceView, invoiceView } from './invoice.views.js';
import { AnswersPdf, pdfAnswer } from './pdf-answer.js';

@Controller('api/v1/admin/invoices')
export class AdminInvoicesController {
  constructor(private readonly queries: InvoiceQueries) {}

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(InvoiceView), 'Search invoices')
  async search(@Query() query: InvoiceSearchQuery): Promise<Page<InvoiceView>> {
    return mapPage(await this.queries.search(query), invoiceView);
  }

  @Get(':id')
  @Requires('billing:read')
  @Answers(200, InvoiceView, 'One invoice with its credit notes')
  async get(@Param() { id }: IdPath): Promise<InvoiceView> {
    return invoiceView(await this.queries.get(id));
  }

  @Get(':id/pdf')
  @Requires('billing:read')
  @AnswersPdf('An invoice and its credit notes as a PDF')
  async pdf(@Param() { id }: IdPath): Promise<StreamableFile> {
    return pdfAnswer(await this.queries.get(id));
  }
}
