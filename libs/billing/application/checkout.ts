import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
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
    return this.idempotency.once(
      { scope: `order ${userId}`, key, request: { priceId, additional, organizationId } },
      async () => {
        const owner = await this.buyers.actingFor(userId, organizationId);
        const buyer = await this.users.get(userId);
        const { price, offer, productName } = await this.catalog.item(priceId);
        const { amount, currency, interval } = price;
        const name = truncate(
          price.name.startsWith(productName) ? price.name : `${productName} ${price.name}`,
          MAX_ORDER_NAME,
        );
        const terms = { ...offer, priceId, name, amount, currency, interval, additional };
        const order = Order.place(
          { ...terms, ...owner, placedBy: userId, buyerEmail: buyer.email, buyerName: buyer.name },
          this.clock.now(),
        );

        const { objection } = await this.holdings.place(order.state);
        if (objection) throw objection;
        await this.database.insertIfAbsent(CustomerEntity, {
          ownerId: owner.ownerId,
          customerKey: randomUUID(),
        });
        await this.orders.save(order);
        return order.state.id;
      },
    );
  }
}
