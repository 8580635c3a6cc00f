import { Injectable } from '@nestjs/common';
import { Database, Idempotency } from '#platform';
import { Conflict, InvalidInput } from '#platform/domain';
import type { Invoice } from '../../domain/invoices/invoice.js';
import { InvoiceEntity } from '../../infrastructure/invoices/invoice.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Ordering } from '../orders/ordering.js';
import { Renewals } from '../subscriptions/renewals.js';
import { unpaidRenewal } from './invoice-book.js';
import { InvoiceQueries } from './invoice-queries.js';

export interface Discount {
  amount: number;
  /** Printed on the invoice. */
  reason: string;
}

/** Staff lower an open invoice. It becomes void, and a new one is issued in its place. */
@Injectable()
export class InvoiceDiscounts {
  constructor(
    private readonly database: Database,
    private readonly idempotency: Idempotency,
    private readonly invoices: InvoiceQueries,
    private readonly orders: OrderRepository,
    private readonly subscriptions: SubscriptionRepository,
    private readonly ordering: Ordering,
    private readonly renewals: Renewals,
  ) {}

  /** Answers the id of the new invoice, or of the void one if nothing is left to pay. */
  async discount(id: string, request: Discount, key: string | undefined): Promise<string> {
    const { orderId, subscriptionId } = await this.invoices.get(id);
    const successor = await this.idempotency.once({ scope: `discount ${id}`, key, request }, async () => {
      if (orderId !== null) return this.onOrder(id, orderId, request);
      return this.onRenewal(id, subscriptionId as string, request);
    });
    if (orderId === null && subscriptionId !== null) await this.renewals.renewIfDue(subscriptionId);
    return successor;
  }

  private async onOrder(id: string, orderId: string, { amount, reason }: Discount): Promise<string> {
    await this.orders.change(orderId, async (order, now) => {
      assertFits(await this.invoices.get(id), amount);
      if (order.state.kind === 'TOP_UP')
        throw new Conflict(
          'INVOICE_NOT_DISCOUNTABLE',
          'A top-up buys what is paid for it. Grant credit instead.',
        );
      order.discount(amount, reason, now);
    });
    const live = await this.database.table(InvoiceEntity).findOneBy([
      { orderId, status: 'OPEN' },
      { orderId, status: 'PAID' },
    ]);
    return live?.id ?? id;
  }

  private async onRenewal(id: string, subscriptionId: string, { amount, reason }: Discount): Promise<string> {
    await this.subscriptions.change(subscriptionId, async (subscription, now) => {
      const invoice = await this.invoices.get(id);
      assertFits(invoice, amount);
      if (subscription.state.status !== 'PAST_DUE')
        throw new Conflict(
          'INVOICE_NOT_DISCOUNTABLE',
          'Its subscription is suspended. Reinstate that first.',
        );
      await this.ordering.assertNoneOpen(subscription.state);
      subscription.carry({ id, kind: 'DISCOUNT', description: reason, amount: -amount }, now);
    });
    const live = await this.database
      .table(InvoiceEntity)
      .findOneBy({ ...unpaidRenewal(subscriptionId), status: 'OPEN' });
    return live?.id ?? id;
  }
}

function assertFits({ status, total, credit }: Invoice, amount: number): void {
  if (status !== 'OPEN') throw new Conflict('INVOICE_NOT_OPEN', `The invoice is ${status}.`);
  if (amount > total - credit)
    throw InvalidInput.of('amount', `must be at most ${total - credit}, the amount due`);
}
