import { Injectable } from '@nestjs/common';
import { type OwnerContact, OwnerDirectory } from '#identity';
import type { Page } from '#platform';
import { type SavedCard, SavedCards } from '../cards/saved-cards.js';
import { type Balance, CreditLedger } from '../credit/credit-ledger.js';
import { OrderQueries, type OrderReport } from '../orders/order-queries.js';
import { type Notes, SubscriptionNotes } from '../subscriptions/subscription-notes.js';
import {
  SubscriptionQueries,
  type SubscriptionReport,
  type SubscriptionSearch,
} from '../subscriptions/subscription-queries.js';

export const RECENT_PAYMENTS = 10;

interface OwnedSubscription extends SubscriptionReport, Notes {
  owner: OwnerContact;
}

export interface SubscriptionDetail extends OwnedSubscription {
  credits: Balance[];
  paymentMethods: SavedCard[];
  recentPayments: OrderReport[];
}

/** Subscriptions together with what staff need to know of their owners. */
@Injectable()
export class StaffSubscriptions {
  constructor(
    private readonly subscriptions: SubscriptionQueries,
    private readonly orders: OrderQueries,
    private readonly owners: OwnerDirectory,
    private readonly ledger: CreditLedger,
    private readonly cards: SavedCards,
    private readonly notes: SubscriptionNotes,
  ) {}

  async search(search: SubscriptionSearch): Promise<Page<OwnedSubscription>> {
    const { items, nextCursor } = await this.subscriptions.search(search);
    return { items: await this.completed(items), nextCursor };
  }

  async detail(id: string): Promise<SubscriptionDetail> {
    const [subscription] = (await this.completed([await this.subscriptions.get(id)])) as [OwnedSubscription];
    return {
      ...subscription,
      credits: await this.ledger.balances(subscription.ownerId),
      paymentMethods: await this.cards.list(subscription.ownerId),
      recentPayments: (await this.orders.search({ subscriptionId: id, limit: RECENT_PAYMENTS })).items,
    };
  }

  private async completed(reports: SubscriptionReport[]): Promise<OwnedSubscription[]> {
    return this.notes.withNotes(await this.owners.withOwners(reports));
  }
}
