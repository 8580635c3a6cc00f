import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { Users } from '#identity';
import { Database, DomainEvents, Log, Sweeps, Transactions } from '#platform';
import { OrderFailed, OrderRefunded } from '../../domain/events.js';
import { Order } from '../../domain/orders/order.js';
import { isRenewalDue, resumesAt } from '../../domain/subscriptions/subscription-state.js';
import type { Subscription } from '../../domain/subscriptions/subscription.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { SavedCards } from '../cards/saved-cards.js';
import { Settlement } from '../orders/settlement.js';
import { Pauses } from './pauses.js';

const AT_ONCE = 24;
const LOOK_AGAIN_MS = 1000;

/** Resumes and charges subscriptions that are due, and ends those that do not renew. Each charge is an order, settled like any other. */
@Injectable()
export class Renewals implements BeforeApplicationShutdown {
  private readonly underWay = new Set<Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly subscriptions: SubscriptionRepository,
    private readonly orders: OrderRepository,
    private readonly cards: SavedCards,
    private readonly pauses: Pauses,
    private readonly settlement: Settlement,
    private readonly users: Users,
    private readonly log: Log,
    events: DomainEvents,
    sweeps: Sweeps,
  ) {
    events.on(OrderFailed, async ({ order: { kind, subscriptionId, failure } }) => {
      if (kind !== 'RENEWAL' || subscriptionId === null) return;
      await subscriptions.change(subscriptionId, (subscription, now) =>
        subscription.failRenewal(failure?.code ?? '', now),
      );
    });
    events.on(OrderRefunded, async ({ order: { id, kind, subscriptionId, paidAt, status } }) => {
      // Refunded before we heard of it, it granted nothing to take back. Charging again would undo the refund.
      if (kind !== 'RENEWAL' || subscriptionId === null || paidAt !== null || status !== 'REFUNDED') return;
      await subscriptions.change(subscriptionId, (subscription, now) => {
        if (isRenewalDue(subscription.state, now)) subscription.follow('cancel', `Order ${id} refunded`, now);
      });
    });
    sweeps.add({ name: 'renewals', everySeconds: 10, step: () => this.fillPlaces() });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.underWay);
  }

  /** Moves an owner's overdue subscriptions to the default card, and charges them now. */
  async retryOverdue(ownerId: string): Promise<void> {
    for (const { id } of await this.database
      .table(SubscriptionEntity)
      .findBy({ ownerId, status: 'PAST_DUE' })) {
      await this.subscriptions.change(id, (subscription, now) => {
        if (subscription.state.status === 'PAST_DUE') subscription.configure({ paymentMethodId: null }, now);
      });
      await this.renewIfDue(id);
    }
  }

  /** May be repeated, run concurrently or cut short: the order is stored before the card is charged. */
  async renewIfDue(id: string): Promise<void> {
    const order = await this.transactions.run(async () => {
      const placed = await this.subscriptions.change(id, async (subscription, now, license) => {
        subscription.catchUp(now);
        if (license.status === 'SUSPENDED') subscription.follow('suspend', undefined, now);
        const resumeAt = resumesAt(subscription.state);
        if (resumeAt && resumeAt <= now) await this.pauses.resumeLocked(subscription, now);
        return isRenewalDue(subscription.state, now) ? this.place(subscription, now) : undefined;
      });
      // After the subscription is saved: an order of zero is paid, and changes it, at once.
      if (placed) await this.orders.save(placed);
      return placed;
    });
    if (order?.state.attempt) await this.settlement.confirm(order.state.id);
  }

  /** A slow charge keeps only its own place; the others are filled again as they come free. */
  private async fillPlaces(): Promise<boolean> {
    for (const id of await this.subscriptions.claimDue(AT_ONCE - this.underWay.size)) {
      const renewal = this.renewIfDue(id)
        .catch((error: unknown) =>
          this.log.error('could not renew a subscription', error, { subscriptionId: id }),
        )
        .finally(() => this.underWay.delete(renewal));
      this.underWay.add(renewal);
    }
    if (this.underWay.size === 0) return false;
    await Promise.race([...this.underWay, sleep(LOOK_AGAIN_MS, undefined, { ref: false })]);
    return true;
  }

  /** Nothing while another payment for it is undecided, a reversed deposit included. */
  private async place(subscription: Subscription, now: Date): Promise<Order | undefined> {
    const {
      id: subscriptionId,
      licenseId,
      ownerType,
      ownerId,
      priceId,
      amount,
      paymentMethodId,
    } = subscription.state;
    const table = this.database.table(OrderEntity);
    const undecided = await table.existsBy([
      { licenseId, status: In(['PENDING', 'WAITING_FOR_DEPOSIT']) },
      { ownerId, priceId, licenseId: IsNull(), attempt: Not(IsNull()) },
    ]);
    if (undecided) return undefined;

    const first = await table.findOneOrFail({ where: { licenseId }, order: { createdAt: 'ASC' } });
    const card = await this.cards.choose(ownerId, paymentMethodId);
    if (!card && amount > 0) {
      subscription.failRenewal('NO_PAYMENT_METHOD', now);
      return undefined;
    }
    const { id: placedBy, status, email, name } = await this.users.get(card?.addedBy ?? first.placedBy);
    const buyer =
      status === 'DELETED' ? { buyerEmail: null, buyerName: null } : { buyerEmail: email, buyerName: name };
    const purpose = { kind: 'RENEWAL', paymentMethodId: card?.id ?? null } as const;
    const order = Order.place({ ...first, ...buyer, ...purpose, amount, placedBy, ownerType, ownerId }, now);
    order.recordFulfilment(licenseId, subscriptionId);
    return order;
  }
}
