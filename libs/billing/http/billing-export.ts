import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { allPages, project } from '#platform';
import { OrderQueries } from '../application/order-queries.js';
import { Subscriptions } from '../application/subscriptions.js';
import { OrderView, orderView } from './order.views.js';
import { SubscriptionView, subscriptionView } from './subscriptions.controller.js';

@Injectable()
export class BillingExport {
  constructor(data: PersonalData, orders: OrderQueries, subscriptions: Subscriptions) {
    data.addSection('orders', async (ownerId) =>
      project(OrderView, (await allPages((page) => orders.search({ ...page, ownerId }))).map(orderView)),
    );
    data.addSection('ordersPlacedForOrganizations', (userId) => orders.placedForOrganizations(userId));
    data.addSection('subscriptions', async (ownerId) =>
      project(
        SubscriptionView,
        (await allPages((page) => subscriptions.list(ownerId, page))).map(subscriptionView),
      ),
    );
  }
}
