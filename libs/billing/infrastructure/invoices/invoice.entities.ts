import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Currency, OwnerType } from '#platform/domain';
import type { CreditNote } from '../../domain/invoices/credit-note.js';
import type { BankDetails } from '../../domain/bank-transfer.js';
import type { Line } from '../../domain/lines.js';
import type { Invoice, InvoiceStatus, Party, Seller } from '../../domain/invoices/invoice.js';
import { OrderEntity } from '../order.entities.js';
import { SubscriptionEntity } from '../subscription.entity.js';

/** A trigger refuses every update but a new status, the payment of an unpaid one, and the erasure of the buyer's details. */
@Entity({ schema: 'billing', name: 'invoices' })
@Check('invoices_vat_within_total', 'vat BETWEEN 0 AND total')
@Index('invoices_one_live_per_order', ['orderId'], { unique: true, where: `status <> 'VOID'` })
@Index('invoices_one_live_per_period', ['subscriptionId', 'periodNumber'], {
  unique: true,
  where: `status <> 'VOID'`,
})
@Index('invoices_unpaid_renewals', ['subscriptionId'], { where: 'order_id IS NULL' })
@Index(['ownerId', 'createdAt', 'id'])
@Index(['createdAt', 'id'])
export class InvoiceEntity implements Invoice {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) number!: string;
  @Column('text') status!: InvoiceStatus;
  @ForeignKey(() => OrderEntity) @Column('uuid', { nullable: true }) orderId!: string | null;
  @Column('integer', { nullable: true }) periodNumber!: number | null;
  @ForeignKey(() => SubscriptionEntity) @Column('uuid', { nullable: true }) subscriptionId!: string | null;
  @Column('text') ownerType!: OwnerType;
  @Column('uuid') ownerId!: string;
  @Column('jsonb') lines!: Line[];
  @Column('bigint') credit!: number;
  @Column('bigint') total!: number;
  @Column('integer') vatRate!: number;
  @Column('bigint') vat!: number;
  @Column('text') currency!: Currency;
  @Column('timestamptz', { nullable: true }) periodStart!: Date | null;
  @Column('timestamptz', { nullable: true }) periodEnd!: Date | null;
  @Column('jsonb') buyer!: Party;
  @Column('jsonb') seller!: Seller;
  @Column('text') timeZone!: string;
  @Column('timestamptz') dueAt!: Date;
  @Column('timestamptz', { nullable: true }) paidAt!: Date | null;
  @Column('jsonb') payTo!: BankDetails[];
  @Column('timestamptz') createdAt!: Date;
}

@Entity({ schema: 'billing', name: 'credit_notes' })
@Check('credit_notes_vat_within_total', 'vat BETWEEN 0 AND total')
export class CreditNoteEntity implements CreditNote {
  @PrimaryColumn('text') number!: string;
  @Index() @ForeignKey(() => InvoiceEntity) @Column('uuid') invoiceId!: string;
  @Column('bigint') total!: number;
  @Column('bigint') vat!: number;
  @Column('timestamptz') issuedAt!: Date;
}

@Entity({ schema: 'billing', name: 'document_counters' })
export class DocumentCounterEntity {
  @PrimaryColumn('text') series!: string;
  @Column('integer') issued!: number;
}
