import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type User, Users } from '#identity';
import { Clock, Database, Idempotency } from '#platform';
import { truncate } from '#platform/domain';
import { Order } from '../domain/order.js';
import { CustomerEntity } from '../infrastructure/order.entities.js';
import { OrderRepository } from '../infrastructure/order.repository.js';
import { Buyers } from './buyers.js';
import { Catalog } from './catalog.js';
import { Holdings } from './holdings.js';

/** The longest name that the payment window accepts. */
const MAX_ORDER_NAME = 100;

export interface OrderRequest {
  priceId: string;
  additional?: boolean;
  organizationId?: string;
}

@Injectable()
export class Checkout {
  constructor(
    private readonly database: Database,
    private readonly idempotency: Idempotency,
    private readonly orders: OrderRepository,
    private readonly catalog: Catalog,
    private readonly holdings: Holdings,
    private readonly users: Users,
    private readonly buyers: Buyers,
    private readonly clock: Clock,
  ) {}

  /** Answers the order's id. */
  placeOrder(
    userId: string,
    { priceId, additional = false, organizationId }: OrderRequest,
    key: string | undefined,
  ): Promise<string> {
    const request = { priceId, additional, organizationId };
    return this.idempotency.once({ scope: `order ${userId}`, key, request }, () =>
      this.users.whileActive(userId, (buyer) => this.place(buyer, request)),
    );
  }

  private async place(
    buyer: User,
    { priceId, additional = false, organizationId }: OrderRequest,
  ): Promise<string> {
    const owner = await this.buyers.actingFor(buyer.id, organizationId);
    const { price, offer, productName } = await this.catalog.item(priceId);
    const { amount, currency, interval } = price;
    const name = truncate(
      price.name.startsWith(productName) ? price.name : `${productName} ${price.name}`,
      MAX_ORDER_NAME,
    );
    const terms = { ...offer, priceId, name, amount, currency, interval, additional };
    const parties = { ...owner, placedBy: buyer.id, buyerEmail: buyer.email, buyerName: buyer.name };
    const order = Order.place({ ...terms, ...parties }, this.clock.now());

    const { objection } = await this.holdings.place(order.state);
    if (objection) throw objection;
    await this.database.insertIfAbsent(CustomerEntity, { ownerId: owner.ownerId, customerKey: randomUUID() });
    await this.orders.save(order);
    return order.state.id;
  }
}
