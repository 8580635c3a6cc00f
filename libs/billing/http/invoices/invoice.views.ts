import { Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import {
  amountOwed,
  INVOICE_STATUSES,
  type InvoiceStatus,
  supplyAmount,
} from '../../domain/invoices/invoice.js';
import { sumOfKind } from '../../domain/lines.js';
import { BankDetailsView } from '../bank/bank.dto.js';
import { LineView } from '../line.view.js';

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
  @Uuid({ nullable: true, description: 'Null for a renewal that is not paid' }) orderId!: string | null;
  @Uuid({ nullable: true }) subscriptionId!: string | null;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @Nested(LineView, { list: true }) lines!: LineView[];
  @Int({ description: 'Before the discount' }) subtotal!: number;
  @Int() discount!: number;
  @Int({ description: 'The sum of the lines, VAT included' }) total!: number;
  @Int({ description: 'The part of the total that the balance pays' }) credit!: number;
  @Int({ description: 'What is still to be paid' }) amountDue!: number;
  @Int({ description: 'The total without its VAT' }) supplyAmount!: number;
  @Int() vat!: number;
  @Int({ description: 'In percent' }) vatRate!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Instant({ nullable: true, description: 'Null for a top-up, and for an order that is not paid' })
  periodStart!: Date | null;
  @Instant({ nullable: true, description: 'Also null for a perpetual licence' }) periodEnd!: Date | null;
  @Instant() issuedAt!: Date;
  @Instant() dueAt!: Date;
  @Instant({ nullable: true }) paidAt!: Date | null;
  @Nested(BankDetailsView, { list: true }) payTo!: BankDetailsView[];
  @Text({ nullable: true, description: "Pays it in Toss's window without signing in, while it is open" })
  paymentUrl!: string | null;
  @Nested(PartyView) buyer!: PartyView;
  @Nested(SellerView) seller!: SellerView;
  @Nested(CreditNoteView, { list: true }) creditNotes!: CreditNoteView[];
}

export function invoiceView(invoice: InvoiceWithNotes, paymentUrl: string | null): InvoiceView {
  const discount = sumOfKind(invoice.lines, 'DISCOUNT');
  return {
    ...invoice,
    discount,
    paymentUrl,
    subtotal: invoice.total + discount,
    amountDue: amountOwed(invoice),
    issuedAt: invoice.createdAt,
    supplyAmount: supplyAmount(invoice),
    creditNotes: invoice.creditNotes.map((note) => ({ ...note, supplyAmount: supplyAmount(note) })),
  };
}
