import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database, DomainEvents } from '#platform';
import { areSame } from '../../domain/lines.js';
import { nextCredit } from '../../domain/invoices/credit-note.js';
import { InvoiceCredited, InvoicePaid, PaymentRequested } from '../../domain/invoices/invoice-events.js';
import type { Invoice, InvoiceSubject } from '../../domain/invoices/invoice.js';
import * as orderEvents from '../../domain/orders/order-events.js';
import { type OrderState, returnedOf, totalOf } from '../../domain/orders/order-state.js';
import { DocumentNumbers } from '../../infrastructure/invoices/document-numbers.js';
import { CreditNoteEntity } from '../../infrastructure/invoices/invoice.entities.js';
import { BankAccounts } from '../bank/bank-accounts.js';
import { InvoiceBook, unpaidRenewal } from './invoice-book.js';

const SETTLED = In(['PAID', 'REFUNDED']);

/** An order's invoice and credit notes, in the transaction that records its money. */
@Injectable()
export class OrderInvoicing {
  constructor(
    private readonly database: Database,
    private readonly book: InvoiceBook,
    private readonly numbers: DocumentNumbers,
    private readonly accounts: BankAccounts,
    private readonly events: DomainEvents,
  ) {
    events.on(orderEvents.OrderPlaced, ({ order }) => this.request(order));
    events.on(orderEvents.OrderDiscounted, async ({ order }) => {
      await this.withdrawRequest(order);
      await this.request(order);
    });
    events.on(orderEvents.OrderClosed, ({ order }) => this.withdrawRequest(order));
    events.on(orderEvents.OrderFulfilled, ({ order, delivery }) => this.settle(order, delivery));
    events.on(orderEvents.OrderRefunded, ({ order, change }) => this.credit(order, change.at));
    events.on(orderEvents.OrderConverted, ({ order, change }) => this.credit(order, change.at));
    events.on(orderEvents.DepositReversed, async ({ order }) =>
      book.close(await book.lock({ orderId: order.id, status: SETTLED }), 'VOID'),
    );
  }

  private async request(order: Readonly<OrderState>): Promise<void> {
    const { onInvoice, amount, kind, channel, subscriptionId, expiresAt } = order;
    if (!onInvoice || amount === 0) return;
    // It takes the place of the invoice for a renewal that is overdue.
    if (kind !== 'PLAN_CHANGE' && subscriptionId !== null)
      await this.book.close(await this.book.lock(unpaidRenewal(subscriptionId)), 'VOID');
    const payTo = channel === 'BANK_TRANSFER' ? await this.accounts.detailsFor(order.currency) : [];
    const undelivered = { periodStart: null, periodEnd: null, periodNumber: null };
    const invoice = await this.issue(order, { ...undelivered, payTo, dueAt: expiresAt, paidAt: null });
    if (channel === 'WINDOW') await this.events.dispatch(new PaymentRequested(invoice));
  }

  private async withdrawRequest({ id: orderId, onInvoice }: Readonly<OrderState>): Promise<void> {
    if (onInvoice) await this.book.close(await this.book.lock({ orderId, status: 'OPEN' }), 'VOID');
  }

  /** Pays the unpaid invoice that asked for just this. Any other for the same period is void, and a new one is issued. */
  private async settle(order: Readonly<OrderState>, delivery: orderEvents.Delivery): Promise<void> {
    const { id: orderId, subscriptionId, creditApplied, onInvoice } = order;
    const paidAt = order.paidAt as Date;
    const asked = [
      ...(onInvoice ? [{ orderId, status: 'OPEN' as const }] : []),
      ...(subscriptionId !== null && delivery.periodNumber !== null ? [unpaidRenewal(subscriptionId)] : []),
    ];
    const unpaid = asked.length > 0 ? await this.book.lock(...asked) : [];
    const match = unpaid.find((invoice) => asksFor(invoice, order, delivery));
    await this.book.close(
      unpaid.filter((invoice) => invoice !== match),
      'VOID',
    );
    if (match) {
      const { periodStart, periodEnd } = delivery;
      const payment = { orderId, subscriptionId, paidAt, credit: creditApplied };
      await this.book.update(match, { ...payment, periodStart, periodEnd, status: 'PAID' });
      await this.events.dispatch(new InvoicePaid(match, paidAt));
    } else if (totalOf(order) > 0) await this.issue(order, { ...delivery, payTo: [], dueAt: paidAt, paidAt });
  }

  /** Prepaid credit is taxed when it is spent. */
  private issue(
    order: Readonly<OrderState>,
    rest: orderEvents.Delivery & Pick<InvoiceSubject, 'payTo' | 'dueAt' | 'paidAt'>,
  ): Promise<Invoice> {
    const { id: orderId, ownerType, ownerId, subscriptionId, lines, currency, creditApplied: credit } = order;
    const subject = { ...rest, orderId, ownerType, ownerId, subscriptionId, lines, currency, credit };
    return this.book.issue(subject, order, { isTaxed: order.kind !== 'TOP_UP' });
  }

  private async credit(order: Readonly<OrderState>, now: Date): Promise<void> {
    const [invoice] = await this.book.lock({ orderId: order.id, status: 'PAID' });
    // A payment that was already refunded in full when we first heard of it has no invoice.
    if (!invoice) return;
    const earlier = await this.database.table(CreditNoteEntity).findBy({ invoiceId: invoice.id });
    const returned = Math.min(returnedOf(order), invoice.total);
    const amounts = nextCredit(invoice, earlier, returned);
    if (returned === invoice.total) await this.book.update(invoice, { status: 'REFUNDED' });
    const number = await this.numbers.take('CN', now, invoice.timeZone);
    const note = { ...amounts, number, invoiceId: invoice.id, issuedAt: now };
    await this.database.store(CreditNoteEntity, note);
    await this.events.dispatch(new InvoiceCredited(invoice, note));
  }
}

function asksFor(
  invoice: Invoice,
  order: Readonly<OrderState>,
  { periodStart, periodEnd }: orderEvents.Delivery,
): boolean {
  if (invoice.orderId === order.id) return true;
  return (
    invoice.ownerId === order.ownerId &&
    !order.onInvoice &&
    areSame(invoice.lines, order.lines) &&
    invoice.periodStart?.getTime() === periodStart?.getTime() &&
    invoice.periodEnd?.getTime() === periodEnd?.getTime()
  );
}
