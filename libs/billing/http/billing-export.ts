import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { allPages, project } from '#platform';
import { BankTransfers } from '../application/bank/bank-transfers.js';
import { CreditLedger } from '../application/credit/credit-ledger.js';
import { SavedCards } from '../application/cards/saved-cards.js';
import { OrderQueries } from '../application/orders/order-queries.js';
import { SubscriptionQueries } from '../application/subscriptions/subscription-queries.js';
import { BankTransferView } from './bank/bank.dto.js';
import { CreditEntryView } from './credit/credit.dto.js';
import { CardView } from './cards/card.dto.js';
import { OrderView, orderView } from './orders/order.views.js';
import { SubscriptionView } from './subscriptions/subscription.views.js';

@Injectable()
export class BillingExport {
  constructor(
    data: PersonalData,
    orders: OrderQueries,
    subscriptions: SubscriptionQueries,
    cards: SavedCards,
    ledger: CreditLedger,
    transfers: BankTransfers,
  ) {
    data.addSection('creditEntries', async (ownerId) =>
      project(CreditEntryView, await allPages((page) => ledger.entries({ ...page, ownerId }))),
    );
    data.addSection('bankTransfers', async (ownerId) =>
      project(BankTransferView, await allPages((page) => transfers.search({ ...page, ownerId }))),
    );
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
