import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { OwnerDirectory } from '#identity';
import { containing, Database, given, type Page, type PageRequest, paginate } from '#platform';
import { NotFound } from '#platform/domain';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import type { Invoice, InvoiceStatus } from '../../domain/invoices/invoice.js';
import { CreditNoteEntity, InvoiceEntity } from '../../infrastructure/invoices/invoice.entities.js';
import { Buyers } from '../buyers.js';
import { type DocumentFilter, keepCreatedBetween } from '../reports/document-filters.js';

export interface InvoiceSearch extends PageRequest, DocumentFilter {
  ownerId?: string;
  status?: InvoiceStatus;
  number?: string;
  subscriptionId?: string;
}

const MATCHES = `(
  invoice.ownerId = ANY(:owners) OR invoice.number ILIKE :part OR invoice.buyer ->> 'name' ILIKE :part
  OR invoice.buyer ->> 'email' ILIKE :part OR invoice.buyer ->> 'businessNumber' ILIKE :part
)`;

@Injectable()
export class InvoiceQueries {
  constructor(
    private readonly database: Database,
    private readonly buyers: Buyers,
    private readonly owners: OwnerDirectory,
  ) {}

  /** `userId` is left out for staff. */
  async get(id: string, userId?: string): Promise<InvoiceWithNotes> {
    const invoice = await this.database.findOne(InvoiceEntity, { id });
    if (!invoice) throw new NotFound('INVOICE_NOT_FOUND', `No invoice has the id ${id}.`);
    if (userId !== undefined) await this.buyers.assertManages(userId, invoice);
    const [complete] = (await this.withNotes([invoice])) as [InvoiceWithNotes];
    return complete;
  }

  async search({
    ownerId,
    status,
    number,
    subscriptionId,
    currency,
    q,
    ...rest
  }: InvoiceSearch): Promise<Page<InvoiceWithNotes>> {
    const query = this.database
      .table(InvoiceEntity)
      .createQueryBuilder('invoice')
      .where(given({ ownerId, status, number, subscriptionId, currency }));
    keepCreatedBetween(query, rest);
    if (q !== undefined)
      query.andWhere(MATCHES, { part: containing(q), owners: await this.owners.idsMatching(q) });
    const { items, nextCursor } = await paginate(query, rest);
    return { items: await this.withNotes(items), nextCursor };
  }

  private async withNotes(invoices: Invoice[]): Promise<InvoiceWithNotes[]> {
    const notes = await this.database.table(CreditNoteEntity).find({
      where: { invoiceId: In(invoices.map(({ id }) => id)) },
      order: { issuedAt: 'ASC', number: 'ASC' },
    });
    return invoices.map((invoice) => ({
      ...invoice,
      creditNotes: notes.filter(({ invoiceId }) => invoiceId === invoice.id),
    }));
  }
}
