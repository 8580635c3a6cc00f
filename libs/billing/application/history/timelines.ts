import { Injectable } from '@nestjs/common';
import { type AuditSearch, AuditTrail, Database, mapPage, type Page, type PageRequest } from '#platform';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Buyers } from '../buyers.js';
import { entryForCustomer, entryForStaff, type TimelineEntry } from './timeline-entry.js';

export interface TimelineFilter extends PageRequest {
  /** A whole action, or a target type. */
  type?: string;
  from?: Date;
  to?: Date;
}

type Timeline = Promise<Page<TimelineEntry>>;

const TARGET_TYPES = ['subscription', 'order', 'payment-method', 'invoice', 'credit', 'bank-transfer'];
const STAFF_ONLY_ACTIONS = ['order.flagged', 'order.reviewed'];

/** Billing's part of the audit trail, which is what makes a timeline immutable. */
@Injectable()
export class Timelines {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
    private readonly subscriptions: SubscriptionRepository,
    private readonly buyers: Buyers,
  ) {}

  async ofSubscription(userId: string, id: string, filter: TimelineFilter): Timeline {
    const subscription = await this.subscriptions.get(id);
    await this.buyers.assertManages(userId, subscription);
    return this.forCustomer(subscription.ownerId, {
      ...searchFor(filter),
      targetIds: await this.withOrders(id),
    });
  }

  async ofOwner(userId: string, organizationId: string | undefined, filter: TimelineFilter): Timeline {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return this.forCustomer(ownerId, searchFor(filter));
  }

  async ofSubscriptionForStaff(id: string, filter: TimelineFilter): Timeline {
    await this.subscriptions.get(id);
    return this.forStaff({ ...searchFor(filter), targetIds: await this.withOrders(id) });
  }

  ofOwnerForStaff(ownerId: string, filter: TimelineFilter): Timeline {
    return this.forStaff({ ...searchFor(filter), userId: ownerId });
  }

  /** An entry names the owner of its time, so a former owner's entries stay theirs. */
  private async forCustomer(ownerId: string, search: AuditSearch): Timeline {
    const page = await this.audit.search({ ...search, userId: ownerId, exceptActions: STAFF_ONLY_ACTIONS });
    return mapPage(page, entryForCustomer);
  }

  private async forStaff(search: AuditSearch): Timeline {
    return mapPage(await this.audit.search(search), entryForStaff);
  }

  private async withOrders(subscriptionId: string): Promise<string[]> {
    const orders = await this.database
      .table(OrderEntity)
      .find({ select: { id: true }, where: { subscriptionId } });
    return [subscriptionId, ...orders.map(({ id }) => id)];
  }
}

function searchFor({ type, from, to, limit, cursor }: TimelineFilter): AuditSearch {
  const chosen = type?.includes('.') ? { action: type } : { targetType: type };
  return { ...chosen, targetTypes: TARGET_TYPES, from, to, limit, cursor };
}
