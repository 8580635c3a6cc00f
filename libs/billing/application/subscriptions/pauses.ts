import { Injectable } from '@nestjs/common';
import { OrderGrants } from '#licensing';
import {
  assertOwnerMayPause,
  newPause,
  type PauseRequest,
  resumedPeriod,
} from '../../domain/subscriptions/pause.js';
import type { Subscription } from '../../domain/subscriptions/subscription.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Prices } from '../prices.js';
import { PaidPeriods } from './paid-periods.js';

@Injectable()
export class Pauses {
  constructor(
    private readonly periods: PaidPeriods,
    private readonly subscriptions: SubscriptionRepository,
    private readonly grants: OrderGrants,
    private readonly prices: Prices,
  ) {}

  pause(id: string, request: PauseRequest): Promise<void> {
    return this.subscriptions.change(id, async (subscription, now, { offlineUntil }) => {
      const { licenseId, priceId, paidThrough, ownPauseEndedAt, createdAt } = subscription.state;
      subscription.pause(newPause(request, { paidThrough, offlineUntil }, now), request.reason, now);
      if (!request.byStaff) {
        const period = (await this.periods.of(licenseId)).findLast(({ startsAt }) => startsAt <= now);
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
    for (const period of await this.periods.of(licenseId)) {
      const moved = resumedPeriod(period, pause, now);
      if (moved !== period) await this.periods.update(moved);
    }
    await this.grants.resume(licenseId, subscription.state.paidThrough);
    if ((await this.grants.lockLicense(licenseId)).status === 'SUSPENDED')
      subscription.follow('suspend', undefined, now);
  }
}
