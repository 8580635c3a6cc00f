import { Injectable } from '@nestjs/common';
import { type FindOptionsWhere, In, IsNull } from 'typeorm';
import { Clock, Database, DomainEvents, PlatformSettings } from '#platform';
import { InvoiceChanged, InvoiceIssued, InvoicePaid } from '../../domain/invoices/invoice-events.js';
import { draftInvoice, type Invoice, type InvoiceSubject } from '../../domain/invoices/invoice.js';
import type { Buyer } from '../../domain/orders/order-state.js';
import { BillingSettings } from '../../infrastructure/billing-settings.js';
import { DocumentNumbers } from '../../infrastructure/invoices/document-numbers.js';
import { InvoiceEntity } from '../../infrastructure/invoices/invoice.entities.js';
import { BuyerSnapshots } from './buyer-snapshots.js';

/** Issues invoices and stores their changes. Call it under the lock of the order or subscription concerned. */
@Injectable()
export class InvoiceBook {
  constructor(
    private readonly database: Database,
    private readonly numbers: DocumentNumbers,
    private readonly buyers: BuyerSnapshots,
    private readonly settings: BillingSettings,
    private readonly platform: PlatformSettings,
    private readonly events: DomainEvents,
    private readonly clock: Clock,
  ) {}

  lock(...anyOf: FindOptionsWhere<InvoiceEntity>[]): Promise<Invoice[]> {
    return this.database.lock(InvoiceEntity, { where: anyOf });
  }

  async issue(subject: InvoiceSubject, buyer: Buyer, { isTaxed = true } = {}): Promise<Invoice> {
    const [{ seller, vatRates }, { timeZone }] = [this.settings, this.platform];
    const now = subject.paidAt ?? this.clock.now();
    const vatRate = isTaxed ? vatRates[subject.currency] : 0;
    const draft = draftInvoice(
      subject,
      { buyer: await this.buyers.of(buyer), seller, vatRate, timeZone },
      now,
    );
    const invoice = { ...draft, number: await this.numbers.take('INV', now, timeZone) };
    await this.database.store(InvoiceEntity, invoice);
    const Outcome = invoice.status === 'OPEN' ? InvoiceChanged : InvoicePaid;
    await this.events.dispatch(new InvoiceIssued(invoice, now), new Outcome(invoice, now));
    return invoice;
  }

  async update(invoice: Invoice, changes: Partial<Invoice>): Promise<void> {
    await this.database.store(InvoiceEntity, Object.assign(invoice, changes));
  }

  async close(invoices: Invoice[], status: 'VOID' | 'UNCOLLECTIBLE'): Promise<void> {
    for (const invoice of invoices) {
      await this.update(invoice, { status });
      await this.events.dispatch(new InvoiceChanged(invoice, this.clock.now()));
    }
  }
}

/** There is at most one: the invoice for the period that the subscription has yet to buy. */
export function unpaidRenewal(subscriptionId: string): FindOptionsWhere<InvoiceEntity> {
  return { subscriptionId, orderId: IsNull(), status: In(['OPEN', 'UNCOLLECTIBLE']) };
}
