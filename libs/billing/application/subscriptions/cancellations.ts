import { Injectable } from '@nestjs/common';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { OrderGrants } from '#licensing';
import { Clock, Database, DomainEvents, Transactions } from '#platform';
import type { Currency } from '#platform/domain';
import { keptOf } from '../../domain/orders/order-state.js';
import { resumed, usedUntil } from '../../domain/subscriptions/pause.js';
import { type Shares, sumOfShares } from '../../domain/subscriptions/period-value.js';
import type { Cancellation, SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { PaidPeriods } from './paid-periods.js';
import { Pauses } from './pauses.js';

export interface CancelRequest {
  immediately?: boolean;
  reason?: string;
  feedback?: string;
}

export interface CancelQuote extends Pick<Cancellation, 'refundable' | 'keeps'> {
  effectiveAt: Date;
  currency: Currency;
}

const NOTHING_BACK = { refundable: 0, keeps: {} };

/** Ending a subscription before it runs out, and what its unused time is worth. */
@Injectable()
export class Cancellations {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly subscriptions: SubscriptionRepository,
    private readonly orders: OrderRepository,
    private readonly periods: PaidPeriods,
    private readonly grants: OrderGrants,
    private readonly pauses: Pauses,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(AccountDeleted, ({ user }) => this.eraseFeedback(user.id));
    events.on(OrganizationClosed, ({ organization }) => this.eraseFeedback(organization.id));
  }

  async quote(
    { licenseId, paidThrough, currency, pause }: SubscriptionState,
    { immediately }: CancelRequest,
  ): Promise<CancelQuote> {
    const now = this.clock.now();
    const end = resumed(paidThrough, pause, now);
    if (!immediately && end > now) return { ...NOTHING_BACK, effectiveAt: end, currency };
    const { shares, keeps } = await this.unused(licenseId, usedUntil(pause, now));
    return { effectiveAt: now, currency, refundable: sumOfShares(shares), keeps };
  }

  cancel(id: string, request: CancelRequest): Promise<void> {
    return this.transactions.run(async () => {
      const { licenseId, paidThrough } = await this.subscriptions.change(id, async (subscription, now) => {
        await this.pauses.resumeLocked(subscription, now);
        const { refundable, keeps } = await this.quote(subscription.state, request);
        const cancellation = {
          reason: request.reason ?? null,
          feedback: request.feedback ?? null,
          refundable,
          keeps,
        };
        if (request.immediately) subscription.cancelNow(cancellation, now);
        else subscription.cancelAtPeriodEnd(cancellation, now);
        return subscription.state;
      });
      if (request.immediately) await this.cut(licenseId, paidThrough, 'Subscription canceled');
    });
  }

  /** What a prorated refund of a locked licence returns. After a cancellation, that is what it gave up. */
  async unusedByOrder(licenseId: string): Promise<Shares> {
    const state = await this.subscriptions.changeForLicense(licenseId, ({ state }) => state);
    const { shares } = await this.unused(licenseId, usedUntil(state?.pause ?? null, this.clock.now()));
    for (const [id, keep] of Object.entries(state?.cancellation?.keeps ?? {})) {
      const givenUp = keptOf((await this.orders.get(id)).state) - keep;
      if (givenUp > 0) shares.set(id, givenUp);
    }
    return shares;
  }

  /** The unused time has been paid back. */
  async endAccess(licenseId: string): Promise<void> {
    await this.grants.lockLicense(licenseId);
    const now = this.clock.now();
    await this.subscriptions.changeForLicense(licenseId, async (subscription) => {
      await this.pauses.resumeLocked(subscription, now);
      subscription.cancelNow({ ...NOTHING_BACK, reason: null, feedback: null }, now);
    });
    await this.cut(licenseId, now, 'Unused time refunded');
  }

  private async unused(
    licenseId: string,
    from: Date,
  ): Promise<{ shares: Shares } & Pick<Cancellation, 'keeps'>> {
    const { orders, shares } = await this.periods.unused(licenseId, from);
    const parts = orders
      .map((order) => ({
        id: order.id,
        kept: keptOf(order),
        share: Math.min(shares.get(order.id) ?? 0, keptOf(order)),
      }))
      .filter(({ share }) => share > 0);
    return {
      shares: new Map(parts.map(({ id, share }) => [id, share])),
      keeps: Object.fromEntries(parts.map(({ id, kept, share }) => [id, kept - share])),
    };
  }

  private async cut(licenseId: string, end: Date, reason: string): Promise<void> {
    await this.periods.cut(licenseId, end);
    await this.grants.endEarly(licenseId, end, reason);
  }

  private async eraseFeedback(ownerId: string): Promise<void> {
    await this.database.query(
      `UPDATE billing.subscriptions SET cancellation = cancellation || '{"reason": null, "feedback": null}' WHERE owner_id = $1`,
      [ownerId],
    );
  }
}
