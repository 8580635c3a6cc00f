import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import { Database, DomainEvents } from '#platform';
import { DepositReversed, OrderPaid, OrderRefunded } from '../../domain/events.js';
import { nextCredit } from '../../domain/invoices/credit-note.js';
import { draftInvoice } from '../../domain/invoices/invoice.js';
import type { OrderState } from '../../domain/orders/order-state.js';
import { BillingSettings } from '../../infrastructure/billing-settings.js';
import { DocumentNumbers } from '../../infrastructure/invoices/document-numbers.js';
import { CreditNoteEntity, InvoiceEntity } from '../../infrastructure/invoices/invoice.entities.js';
import { OrderEntity, PaidPeriodEntity } from '../../infrastructure/order.entities.js';
import { Fulfilment } from '../orders/fulfilment.js';
import { BuyerSnapshots } from './buyer-snapshots.js';

/** Issues invoices and credit notes, in the transaction that records the money. */
@Injectable()
export class Invoicing {
  constructor(
    private readonly database: Database,
    private readonly numbers: DocumentNumbers,
    private readonly buyers: BuyerSnapshots,
    private readonly settings: BillingSettings,
    // Depending on it makes it subscribe first: the period is stored, and the licence locked, before we run.
    _runsAfter: Fulfilment,
    events: DomainEvents,
  ) {
    events.on(OrderPaid, async ({ order, change }) => {
      if (order.amount > 0) await this.issue(order.id, change.at);
    });
    events.on(OrderRefunded, ({ order, change }) => this.credit(order, change.at));
    events.on(DepositReversed, ({ order }) => this.void(order.id));
  }

  private async issue(orderId: string, now: Date): Promise<void> {
    // The event's copy of the order is older than its subscription.
    const order = await this.database.table(OrderEntity).findOneByOrFail({ id: orderId });
    const period = await this.database.table(PaidPeriodEntity).findOneByOrFail({ orderId });
    const { seller, vatRates, timeZone } = this.settings;
    const terms = { buyer: await this.buyers.of(order), seller, vatRate: vatRates[order.currency], timeZone };
    const draft = draftInvoice(order, period, terms, now);
    const number = await this.numbers.take('INV', now, timeZone);
    await this.database.store(InvoiceEntity, { ...draft, number });
  }

  private async credit({ id, refundedAmount }: Readonly<OrderState>, now: Date): Promise<void> {
    const invoice = await this.lockLive(id);
    // A payment that was already refunded in full when we first heard of it has no invoice.
    if (!invoice) return;
    const earlier = await this.database.table(CreditNoteEntity).findBy({ invoiceId: invoice.id });
    const amounts = nextCredit(invoice, earlier, refundedAmount);
    if (refundedAmount === invoice.total) invoice.status = 'REFUNDED';
    await this.database.store(InvoiceEntity, invoice);
    const number = await this.numbers.take('CN', now, invoice.timeZone);
    await this.database.store(CreditNoteEntity, { ...amounts, number, invoiceId: invoice.id, issuedAt: now });
  }

  private async void(orderId: string): Promise<void> {
    const invoice = await this.lockLive(orderId);
    if (!invoice) return;
    invoice.status = 'VOID';
    await this.database.store(InvoiceEntity, invoice);
  }

  private async lockLive(orderId: string): Promise<InvoiceEntity | undefined> {
    const [invoice] = await this.database.lock(InvoiceEntity, { where: { orderId, status: Not('VOID') } });
    return invoice;
  }
}
