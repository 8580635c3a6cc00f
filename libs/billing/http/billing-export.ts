import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { allPages, project } from '#platform';
import { SavedCards } from '../application/cards/saved-cards.js';
import { OrderQueries } from '../application/orders/order-queries.js';
import { SubscriptionQueries } from '../application/subscriptions/subscription-queries.js';
import { CardView } from './cards/card.dto.js';
import { OrderView, orderView } from './order.views.js';
import { SubscriptionView } from './subscriptions/subscription.dto.js';

@Injectable()
export class BillingExport {
  constructor(
    data: PersonalData,
    orders: OrderQueries,
    subscriptions: SubscriptionQueries,
    cards: SavedCards,
  ) {
    data.addSection('paymentMethods', async (ownerId) => project(CardView, await cards.list(ownerId)));
    data.addSection('orders', async (ownerId) =>
      project(OrderView, (await allPages((page) => orders.search({ ...page, ownerId }))).map(orderView)),
    );
    data.addSection('ordersPlacedForOrganizations', (userId) => orders.placedForOrganizations(userId));
    data.addSection('subscriptions', async (ownerId) =>
      project(SubscriptionView, await allPages((page) => subscriptions.search({ ...page, ownerId }))),
    );
  }
}
