import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { Answers, CallerId, IdPath, mapPage, type Page, PageOf, type RateLimit, RateLimits } from '#platform';
import { Buyers } from '../../application/buyers.js';
import { InvoiceQueries } from '../../application/invoices/invoice-queries.js';
import { LinkTokens } from '../../application/payment-links/link-tokens.js';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import { MyInvoicesQuery } from './invoice.requests.js';
import { InvoiceView, invoiceView } from './invoice.views.js';
import { AnswersPdf, pdfAnswer } from './pdf-answer.js';

/** Drawing one keeps the process from answering anything else. */
const PDFS: RateLimit = { name: 'invoice-pdf', attempts: 30, perSeconds: 60 };

@Controller('api/v1/invoices')
export class InvoicesController {
  constructor(
    private readonly queries: InvoiceQueries,
    private readonly buyers: Buyers,
    private readonly rateLimits: RateLimits,
    private readonly links: LinkTokens,
  ) {}

  @Get()
  @Answers(200, PageOf(InvoiceView), "The caller's invoices")
  async list(
    @CallerId() userId: string,
    @Query() { organizationId, ...query }: MyInvoicesQuery,
  ): Promise<Page<InvoiceView>> {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return mapPage(await this.queries.search({ ...query, ownerId }), (invoice) => this.view(invoice));
  }

  @Get(':id')
  @Answers(200, InvoiceView, 'One invoice with its credit notes')
  async get(@CallerId() userId: string, @Param() { id }: IdPath): Promise<InvoiceView> {
    return this.view(await this.queries.get(id, userId));
  }

  @Get(':id/pdf')
  @AnswersPdf('An invoice and its credit notes as a PDF')
  async pdf(@CallerId() userId: string, @Param() { id }: IdPath): Promise<StreamableFile> {
    await this.rateLimits.consume(PDFS, userId);
    return pdfAnswer(await this.queries.get(id, userId));
  }

  private view(invoice: InvoiceWithNotes): InvoiceView {
    return invoiceView(invoice, this.links.urlFor(invoice));
  }
}
