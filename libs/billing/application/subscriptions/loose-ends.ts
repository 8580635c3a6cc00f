import { Injectable } from '@nestjs/common';
import { Database, DomainEvents } from '#platform';
import { isChargeable } from '../../domain/lines.js';
import type { OrderKind } from '../../domain/orders/order-state.js';
import { isStillWanted } from '../../domain/orders/still-wanted.js';
import * as events from '../../domain/subscriptions/subscription-events.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';

const OVERTAKING = [
  events.SubscriptionCanceled,
  events.SubscriptionRescheduled,
  events.SubscriptionTransferred,
  events.SubscriptionPaused,
  events.SubscriptionSuspended,
  events.PlanChanged,
];

/** What a subscription leaves behind among its orders when it moves on or ends. */
@Injectable()
export class LooseEnds {
  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    bus: DomainEvents,
  ) {
    for (const Event of OVERTAKING)
      bus.on<events.SubscriptionEvent>(Event, (event) => this.lapseUnwanted(event));
    for (const Event of [events.SubscriptionCanceled, events.SubscriptionExpired, events.CarriedLinesDropped])
      bus.on<events.SubscriptionEvent>(Event, (event) => this.flagUnbilled(event));
  }

  /** Brings the deadline of its open orders of a kind to now. Reconciliation then closes them. */
  async lapse(subscriptionId: string, kind: OrderKind): Promise<void> {
    for (const { id } of await this.database
      .table(OrderEntity)
      .findBy({ subscriptionId, kind, isOpen: true }))
      await this.orders.change(id, (order, now) => order.expireAt(now));
  }

  private async lapseUnwanted({ subscription, change }: events.SubscriptionEvent): Promise<void> {
    const open = await this.database
      .table(OrderEntity)
      .findBy({ subscriptionId: subscription.id, isOpen: true });
    for (const { id } of open.filter((order) => !isStillWanted(order, subscription, change.at)))
      await this.orders.change(id, (order, now) => order.expireAt(now));
  }

  /** A proration was waiting for an invoice that may now never come. */
  private async flagUnbilled({
    subscription: { carried, currency },
  }: events.SubscriptionEvent): Promise<void> {
    for (const { id, kind, amount } of carried) {
      if (kind === 'PRORATION' && isChargeable(amount, currency))
        await this.orders.change(id, (order, now) => order.flag('PRORATION_UNBILLED', now));
    }
  }
}
