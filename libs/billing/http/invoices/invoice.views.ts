import { Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import {
  INVOICE_STATUSES,
  type InvoiceStatus,
  LINE_KINDS,
  type LineKind,
  supplyAmount,
} from '../../domain/invoices/invoice.js';

class InvoiceLineView {
  @OneOf(LINE_KINDS) kind!: LineKind;
  @Text() description!: string;
  @Int({ description: 'VAT included' }) amount!: number;
}

class PartyView {
  @Text({ nullable: true }) name!: string | null;
  @Text({ nullable: true }) email!: string | null;
  @Text({ nullable: true }) businessNumber!: string | null;
}

class SellerView extends PartyView {
  @Text({ nullable: true }) address!: string | null;
}

class CreditNoteView {
  @Text({ example: 'CN-2027-000001' }) number!: string;
  @Int({ description: 'What was refunded, VAT included' }) total!: number;
  @Int() supplyAmount!: number;
  @Int() vat!: number;
  @Instant() issuedAt!: Date;
}

export class InvoiceView {
  @Uuid() id!: string;
  @Text({ example: 'INV-2027-000001' }) number!: string;
  @OneOf(INVOICE_STATUSES) status!: InvoiceStatus;
  @Uuid() orderId!: string;
  @Uuid({ nullable: true }) subscriptionId!: string | null;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @Nested(InvoiceLineView, { list: true }) lines!: InvoiceLineView[];
  @Int({ description: 'The sum of the charges' }) subtotal!: number;
  @Int({ description: 'VAT included' }) total!: number;
  @Int({ description: 'The total without its VAT' }) supplyAmount!: number;
  @Int() vat!: number;
  @Int({ description: 'In percent' }) vatRate!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Instant() periodStart!: Date;
  @Instant({ nullable: true, description: 'Null for a perpetual licence' }) periodEnd!: Date | null;
  @Instant() issuedAt!: Date;
  @Instant() dueAt!: Date;
  @Instant() paidAt!: Date;
  @Nested(PartyView) buyer!: PartyView;
  @Nested(SellerView) seller!: SellerView;
  @Nested(CreditNoteView, { list: true }) creditNotes!: CreditNoteView[];
}

export function invoiceView(invoice: InvoiceWithNotes): InvoiceView {
  return {
    ...invoice,
    issuedAt: invoice.createdAt,
    supplyAmount: supplyAmount(invoice),
    creditNotes: invoice.creditNotes.map((note) => ({ ...note, supplyAmount: supplyAmount(note) })),
  };
}
