import { Injectable } from '@nestjs/common';
import { LessThanOrEqual } from 'typeorm';
import { OrderGrants } from '#licensing';
import { Database } from '#platform';
import { assertOwnerMayPause, newPause, type PauseRequest, resumedPeriod } from '../../domain/subscriptions/pause.js';
import type { Subscription } from '../../domain/subscriptions/subscription.js';
import { PaidPeriodEntity } from '../../infrastructure/order.entities.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Prices } from '../prices.js';

@Injectable()
export class Pauses {
  constructor(
    private readonly database: Database,
    private readonly subscriptions: SubscriptionRepository,
    private readonly grants: OrderGrants,
    private readonly prices: Prices,
  ) {}

  pause(id: string, request: PauseRequest): Promise<void> {
    return this.subscriptions.change(id, async (subscription, now, { offlineUntil }) => {
      const { licenseId, priceId, paidThrough, ownPauseEndedAt, createdAt } = subscription.state;
      subscription.pause(newPause(request, { paidThrough, offlineUntil }, now), request.reason, now);
      if (!request.byStaff) {
        const where = { licenseId, startsAt: LessThanOrEqual(now) };
        const period = await this.database
          .table(PaidPeriodEntity)
          .findOne({ where, order: { startsAt: 'DESC' } });
        assertOwnerMayPause(await this.prices.get(priceId), ownPauseEndedAt, period?.startsAt ?? createdAt);
      }
      await this.grants.pause(licenseId);
    });
  }

  resume(id: string, reason: string | undefined): Promise<void> {
    return this.subscriptions.change(id, (subscription, now) => this.resumeLocked(subscription, now, reason));
  }

  /** Does nothing unless it is paused. A suspension by staff stays. */
  async resumeLocked(subscription: Subscription, now: Date, reason?: string): Promise<void> {
    const { pause, licenseId } = subscription.state;
    if (!pause) return;
    subscription.resume(reason, now);
    const periods = this.database.table(PaidPeriodEntity);
    for (const period of await periods.findBy({ licenseId })) {
      const moved = resumedPeriod(period, pause, now);
      if (moved !== period) await periods.update({ orderId: period.orderId }, moved);
    }
    await this.grants.resume(licenseId, subscription.state.paidThrough);
    if ((await this.grants.lockLicense(licenseId)).status === 'SUSPENDED')
      subscription.follow('suspend', undefined, now);
  }
}
