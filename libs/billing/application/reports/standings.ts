import { Injectable } from '@nestjs/common';
import { Database, DomainEvents } from '#platform';
import { standingOf } from '../../domain/reports/standing.js';
import { SubscriptionEvent } from '../../domain/subscriptions/subscription-events.js';
import { StandingEntity } from '../../infrastructure/standing.entity.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { PaidPeriods } from '../subscriptions/paid-periods.js';

/** Writes down what a subscription is worth at each change, since its own row and paid periods are overwritten. */
@Injectable()
export class Standings {
  constructor(
    private readonly database: Database,
    private readonly subscriptions: SubscriptionRepository,
    private readonly periods: PaidPeriods,
    events: DomainEvents,
  ) {
    events.on(SubscriptionEvent, ({ subscription }) => this.record(subscription.id));
  }

  /** From the stored row and not the event's copy: a renewal uses up its coupon after raising the event. */
  private async record(subscriptionId: string): Promise<void> {
    const table = this.database.table(StandingEntity);
    const former = await table.findOne({ where: { subscriptionId }, order: { id: 'DESC' } });
    const state = await this.subscriptions.get(subscriptionId);
    // A change to another interval pays for a period without counting one as bought.
    const hasPaidTime = state.periodsBought > 0 || (await this.periods.of(state.licenseId)).length > 0;
    await table.insert(standingOf(state, hasPaidTime, former));
  }
}
