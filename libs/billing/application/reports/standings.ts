import { Injectable } from '@nestjs/common';
import { Database, DomainEvents } from '#platform';
import { standingOf } from '../../domain/reports/standing.js';
import { SubscriptionEvent } from '../../domain/subscriptions/subscription-events.js';
import type { SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { StandingEntity } from '../../infrastructure/standing.entity.js';
import { PaidPeriods } from '../subscriptions/paid-periods.js';

/** Writes down what a subscription is worth at each change, since its own row and paid periods are overwritten. */
@Injectable()
export class Standings {
  constructor(
    private readonly database: Database,

    private readonly periods: PaidPeriods,
    events: DomainEvents,
  ) {
    events.on(SubscriptionEvent, ({ subscription }) => this.record(subscription));
  }

  private async record(state: SubscriptionState): Promise<void> {
    const table = this.database.table(StandingEntity);
    const former = await table.findOne({ where: { subscriptionId: state.id }, order: { id: 'DESC' } });
    // A change to another interval pays for a period without counting one as bought.
    const hasPaidTime = state.periodsBought > 0 || (await this.periods.of(state.licenseId)).length > 0;
    await this.database.append(StandingEntity, standingOf(state, hasPaidTime, former));
  }
}
