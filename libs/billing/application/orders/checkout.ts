import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { type User, Users } from '#identity';
import { Clock, Database, Idempotency } from '#platform';
import { Conflict, InvalidInput, truncate } from '#platform/domain';
import type { OrderKind, OrderTerms } from '../../domain/orders/order-state.js';
import { Order } from '../../domain/orders/order.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { CARD_CURRENCY } from '../../infrastructure/toss/toss-cards.js';
import { Buyers } from '../buyers.js';
import { cardNotFound, type SavedCard, SavedCards } from '../cards/saved-cards.js';
import { Catalog } from '../catalog.js';
import { Holdings } from './holdings.js';

/** The longest name that the payment window accepts. */
const MAX_ORDER_NAME = 100;

export interface OrderRequest {
  priceId: string;
  additional?: boolean;
  organizationId?: string;
  paymentMethodId?: string;
}

type Kind = Exclude<OrderKind, 'RENEWAL'>;

@Injectable()
export class Checkout {
  constructor(
    private readonly database: Database,
    private readonly idempotency: Idempotency,
    private readonly orders: OrderRepository,
    private readonly catalog: Catalog,
    private readonly holdings: Holdings,
    private readonly cards: SavedCards,
    private readonly users: Users,
    private readonly buyers: Buyers,
    private readonly clock: Clock,
  ) {}

  /** Answers the order's id. */
  placeOrder(
    kind: Kind,
    userId: string,
    { priceId, additional = false, organizationId, paymentMethodId }: OrderRequest,
    key: string | undefined,
  ): Promise<string> {
    const request = { kind, priceId, additional, organizationId, paymentMethodId };
    return this.idempotency.once({ scope: `order ${userId}`, key, request }, () =>
      this.users.whileActive(userId, async (buyer) => {
        const terms = await this.termsFor(kind, buyer, request);
        const { objection } = await this.holdings.place({ ...terms, licenseId: null });
        if (objection) throw objection;
        if (kind === 'SUBSCRIBE') terms.paymentMethodId = await this.cardFor(terms, paymentMethodId);

        const order = Order.place(terms, this.clock.now());
        await this.buyers.customerKey(terms.ownerId);
        await this.orders.save(order);
        return order.state.id;
      }),
    );
  }

  private async termsFor(
    kind: Kind,
    buyer: User,
    { priceId, additional = false, organizationId }: OrderRequest,
  ): Promise<OrderTerms> {
    const owner = await this.buyers.actingFor(buyer.id, organizationId);
    const { price, offer, productName } = await this.catalog.item(priceId);
    const { amount, currency, interval } = price;
    const name = truncate(
      price.name.startsWith(productName) ? price.name : `${productName} ${price.name}`,
      MAX_ORDER_NAME,
    );
    const parties = { ...owner, placedBy: buyer.id, buyerEmail: buyer.email, buyerName: buyer.name };
    return {
      ...offer,
      ...parties,
      kind,
      priceId,
      name,
      amount,
      currency,
      interval,
      additional,
      paymentMethodId: null,
    };
  }

  private async cardFor(terms: OrderTerms, id: string | undefined): Promise<string | null> {
    const { ownerId, productId, interval } = terms;
    if (!interval) throw InvalidInput.of('priceId', 'is a single purchase. Buy it with POST /orders');
    const card = await this.cards.choose(ownerId, id);
    if (id !== undefined && card?.id !== id) cardNotFound(id);
    assertChargeable(terms, card);

    const open = await this.database
      .table(OrderEntity)
      .findOneBy({ ownerId, productId, status: 'PENDING', kind: In<OrderKind>(['SUBSCRIBE', 'RENEWAL']) });
    if (!open) return card?.id ?? null;
    const message = 'An earlier charge for this product is still under way. Wait for its outcome.';
    throw new Conflict('PAYMENT_IN_PROGRESS', message, { orderId: open.id });
  }
}

/** A price of zero renews without a card. */
export function assertChargeable(
  { amount, currency }: Pick<OrderTerms, 'amount' | 'currency'>,
  card: SavedCard | undefined,
): void {
  if (amount === 0) return;
  if (currency !== CARD_CURRENCY) {
    const message = `Toss charges saved cards only in ${CARD_CURRENCY}. Buy each period with POST /orders.`;
    throw new Conflict('AUTO_RENEWAL_UNAVAILABLE', message);
  }
  if (!card) throw new Conflict('NO_PAYMENT_METHOD', 'Save a card first.');
}
