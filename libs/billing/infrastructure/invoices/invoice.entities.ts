import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Currency, OwnerType } from '#platform/domain';
import type { CreditNote } from '../../domain/invoices/credit-note.js';
import type { Invoice, InvoiceLine, InvoiceStatus, Party, Seller } from '../../domain/invoices/invoice.js';
import { OrderEntity } from '../order.entities.js';
import { SubscriptionEntity } from '../subscription.entity.js';

/** A trigger refuses every update but a new status and the erasure of the buyer's details. */
@Entity({ schema: 'billing', name: 'invoices' })
@Check('invoices_vat_within_total', 'vat BETWEEN 0 AND total')
@Index('invoices_one_live_per_order', ['orderId'], { unique: true, where: `status <> 'VOID'` })
@Index(['ownerId', 'createdAt', 'id'])
@Index(['createdAt', 'id'])
export class InvoiceEntity implements Invoice {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) number!: string;
  @Column('text') status!: InvoiceStatus;
  @ForeignKey(() => OrderEntity) @Column('uuid') orderId!: string;
  @ForeignKey(() => SubscriptionEntity) @Column('uuid', { nullable: true }) subscriptionId!: string | null;
  @Column('text') ownerType!: OwnerType;
  @Column('uuid') ownerId!: string;
  @Column('jsonb') lines!: InvoiceLine[];
  @Column('bigint') subtotal!: number;
  @Column('bigint') total!: number;
  @Column('integer') vatRate!: number;
  @Column('bigint') vat!: number;
  @Column('text') currency!: Currency;
  @Column('timestamptz') periodStart!: Date;
  @Column('timestamptz', { nullable: true }) periodEnd!: Date | null;
  @Column('jsonb') buyer!: Party;
  @Column('jsonb') seller!: Seller;
  @Column('text') timeZone!: string;
  @Column('timestamptz') dueAt!: Date;
  @Column('timestamptz') paidAt!: Date;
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
