import { Body, Controller, Get, Param, Post, Query, type StreamableFile } from '@nestjs/common';
import { Answers, IdempotencyKey, Idempotent, IdPath, mapPage, type Page, PageOf, Requires } from '#platform';
import { InvoiceDiscounts } from '../../application/invoices/invoice-discounts.js';
import { InvoiceQueries } from '../../application/invoices/invoice-queries.js';
import { LinkTokens } from '../../application/payment-links/link-tokens.js';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import { InvoiceDiscountRequest, InvoiceSearchQuery } from './invoice.requests.js';
import { InvoiceView, invoiceView } from './invoice.views.js';
import { AnswersPdf, pdfAnswer } from './pdf-answer.js';

@Controller('api/v1/admin/invoices')
export class AdminInvoicesController {
  constructor(
    private readonly queries: InvoiceQueries,
    private readonly discounts: InvoiceDiscounts,
    private readonly links: LinkTokens,
  ) {}

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(InvoiceView), 'Search invoices')
  async search(@Query() query: InvoiceSearchQuery): Promise<Page<InvoiceView>> {
    return mapPage(await this.queries.search(query), (invoice) => this.view(invoice));
  }

  @Get(':id')
  @Requires('billing:read')
  @Answers(200, InvoiceView, 'One invoice with its credit notes')
  async get(@Param() { id }: IdPath): Promise<InvoiceView> {
    return this.view(await this.queries.get(id));
  }

  @Post(':id/discount')
  @Requires('billing:write')
  @Idempotent()
  @Answers(200, InvoiceView, 'Void an open invoice and issue a lower one, which is the answer')
  async discount(
    @Param() { id }: IdPath,
    @Body() request: InvoiceDiscountRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<InvoiceView> {
    return this.view(await this.queries.get(await this.discounts.discount(id, request, key)));
  }

  @Get(':id/pdf')
  @Requires('billing:read')
  @AnswersPdf('An invoice and its credit notes as a PDF')
  async pdf(@Param() { id }: IdPath): Promise<StreamableFile> {
    return pdfAnswer(await this.queries.get(id));
  }

  private view(invoice: InvoiceWithNotes): InvoiceView {
    return invoiceView(invoice, this.links.urlFor(invoice));
  }
}
