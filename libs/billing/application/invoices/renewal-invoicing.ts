import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Database, DomainEvents } from '#platform';
import { billFor } from '../../domain/bill.js';
import { areSame, sumOf } from '../../domain/lines.js';
import { PaymentRequested } from '../../domain/invoices/invoice-events.js';
import type { Invoice } from '../../domain/invoices/invoice.js';
import {
  RenewalFailed,
  SubscriptionEvent,
  SubscriptionExpired,
  SubscriptionRenewed,
} from '../../domain/subscriptions/subscription-events.js';
import { nextPeriod, type SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { Buyers } from '../buyers.js';
import { InvoiceBook, unpaidRenewal } from './invoice-book.js';

/** A subscription that is past due has one open invoice, for what its next try will charge. */
@Injectable()
export class RenewalInvoicing {
  constructor(
    private readonly database: Database,
    private readonly book: InvoiceBook,
    private readonly buyers: Buyers,
    private readonly events: DomainEvents,
  ) {
    events.on(SubscriptionEvent, (event) => this.follow(event));
  }

  private async follow(event: SubscriptionEvent): Promise<void> {
    const { subscription, formerStatus } = event;
    const { id: subscriptionId, status } = subscription;
    const wasOverdue = formerStatus === 'PAST_DUE' || formerStatus === 'SUSPENDED';
    // A payment settles the invoice itself, and a suspension only holds it up.
    if (
      event instanceof SubscriptionRenewed ||
      status === 'SUSPENDED' ||
      !(wasOverdue || status === 'PAST_DUE')
    )
      return;

    const open = await this.book.lock({ subscriptionId, orderId: IsNull(), status: 'OPEN' });
    if (status === 'PAST_DUE') return this.request(subscription, open[0], event instanceof RenewalFailed);
    const gaveUp = event instanceof SubscriptionExpired && event.change.reason !== undefined;
    await this.book.close(open, gaveUp ? 'UNCOLLECTIBLE' : 'VOID');
  }

  private async request(state: SubscriptionState, open: Invoice | undefined, remind: boolean): Promise<void> {
    const stands =
      open &&
      areSame(open.lines, billFor(state)) &&
      open.periodStart?.getTime() === state.paidThrough.getTime();
    const invoice = stands ? open : await this.reissue(state);
    if (invoice && state.retryAt !== null && (remind || !stands))
      await this.events.dispatch(new PaymentRequested(invoice));
  }

  private async reissue(state: SubscriptionState): Promise<Invoice | undefined> {
    const { id: subscriptionId, ownerType, ownerId, currency, paidThrough, periodsBought, licenseId } = state;
    await this.book.close(await this.book.lock(unpaidRenewal(subscriptionId)), 'VOID');
    const lines = billFor(state);
    const hasItsOwn = {
      licenseId,
      ownerId,
      kind: Not('PLAN_CHANGE' as const),
      isOpen: true,
      onInvoice: true,
    };
    if (sumOf(lines) === 0 || (await this.database.table(OrderEntity).existsBy(hasItsOwn))) return undefined;
    const period = { periodStart: paidThrough, periodEnd: nextPeriod(state, paidThrough).paidThrough };
    return this.book.issue(
      {
        ...{
          ...period,
          periodNumber: periodsBought + 1,
          subscriptionId,
          ownerType,
          ownerId,
          lines,
          currency,
        },
        ...{ orderId: null, credit: 0, payTo: [], dueAt: paidThrough, paidAt: null },
      },
      await this.buyers.buyer(state),
    );
  }
}
