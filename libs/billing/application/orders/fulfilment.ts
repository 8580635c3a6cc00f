import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { endOfTerm, OrderGrants } from '#licensing';
import { Clock, Database, DomainEvents } from '#platform';
import { DepositReversed, OrderPaid, OrderRefunded } from '../../domain/events.js';
import { periodEnd } from '../../domain/subscriptions/interval.js';
import type { OrderState } from '../../domain/orders/order-state.js';
import { afterRefund, afterReversal, type PaidPeriod } from '../../domain/subscriptions/paid-time.js';
import { usedUntil } from '../../domain/subscriptions/pause.js';
import type { Holding } from '../../domain/orders/placement.js';
import { Subscription } from '../../domain/subscriptions/subscription.js';
import { BillingSettings } from '../../infrastructure/billing-settings.js';
import { PaidPeriodEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { SavedCards } from '../cards/saved-cards.js';
import { Holdings } from './holdings.js';

interface Granted extends Omit<PaidPeriod, 'orderId'> {
  licenseId: string;
  subscriptionId: string | null;
}

/** Turns money into licence time and back, in the transaction that records the money. */
@Injectable()
export class Fulfilment {
  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    private readonly subscriptions: SubscriptionRepository,
    private readonly holdings: Holdings,
    private readonly cards: SavedCards,
    private readonly grants: OrderGrants,
    private readonly settings: BillingSettings,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(OrderPaid, ({ order }) => this.grant(order.id));
    events.on(DepositReversed, ({ order }) =>
      this.withdraw(order, afterReversal, `Deposit for order ${order.id} reversed`),
    );
    events.on(OrderRefunded, async ({ order }) => {
      if (order.status === 'REFUNDED') await this.withdraw(order, afterRefund, `Order ${order.id} refunded`);
    });
  }

  private async grant(orderId: string): Promise<void> {
    await this.orders.change(orderId, async (order) => {
      const { holding, objection } = await this.holdings.place(order.state);
      const now = this.clock.now();
      if (objection) order.flag('NO_LONGER_FITS', now);
      const { subscriptionId, ...period } = holding
        ? await this.extend(order.state, holding, now)
        : await this.issue(order.state, now);
      await this.database.store(PaidPeriodEntity, { ...period, orderId });
      order.recordFulfilment(period.licenseId, subscriptionId);
      if (order.state.kind === 'SUBSCRIBE') await this.renewByCard(order.state, period.licenseId, now);
    });
  }

  /** Bought with the default card, it follows the default from then on. */
  private async renewByCard(order: Readonly<OrderState>, licenseId: string, now: Date): Promise<void> {
    const card = await this.cards.choose(order.ownerId, order.paymentMethodId);
    await this.subscriptions.changeForLicense(licenseId, (subscription) =>
      subscription.renewBy(card && !card.isDefault ? card.id : null, order, now),
    );
  }

  private async issue(order: Readonly<OrderState>, now: Date): Promise<Granted> {
    const { id, ownerType, ownerId, productId, planId, priceId, policy, interval, amount, currency } = order;
    const cycle = interval && { anchorAt: now, interval, timeZone: this.settings.timeZone };
    const endsAt = cycle ? periodEnd(cycle, 1) : endOfTerm(policy, now);
    const term = { validFrom: now, validUntil: endsAt, isFree: order.amount === 0 };
    const licenseId = await this.grants.issue(id, {
      ...term,
      ownerType,
      ownerId,
      productId,
      planId,
      policy,
    });

    const subscription =
      cycle &&
      Subscription.start({
        ...cycle,
        id: randomUUID(),
        ownerType,
        ownerId,
        productId,
        priceId,
        licenseId,
        amount,
        currency,
      });
    if (subscription) await this.subscriptions.save(subscription);
    return {
      licenseId,
      subscriptionId: subscription?.state.id ?? null,
      startsAt: now,
      endsAt,
      opensRun: true,
    };
  }

  private async extend(
    order: Readonly<OrderState>,
    { license, subscriptionId }: Holding,
    now: Date,
  ): Promise<Granted> {
    const opensRun = license.status === 'EXPIRED_HARD';
    const startsAt = opensRun ? now : (license.validUntil ?? now);
    const endsAt =
      (await this.subscriptions.changeForLicense(license.id, (subscription) =>
        order.kind === 'RENEWAL'
          ? subscription.addPeriod(startsAt, now)
          : subscription.buyPeriod(startsAt, order, now),
      )) ?? endOfTerm(order.policy, startsAt);
    await this.grants.renew(order.id, license.id, { validUntil: endsAt, isFree: order.amount === 0 });
    return { licenseId: license.id, subscriptionId, startsAt, endsAt, opensRun };
  }

  private async withdraw(
    order: Readonly<OrderState>,
    rule: typeof afterRefund,
    reason: string,
  ): Promise<void> {
    if (order.licenseId === null) return;
    // By its id and not among the buyer's holdings: staff may have transferred it since.
    const license = await this.grants.lockLicense(order.licenseId);
    const now = this.clock.now();
    const table = this.database.table(PaidPeriodEntity);
    const licenseId = license.id;
    const before = await table.find({ where: { licenseId }, order: { startsAt: 'ASC' } });
    const pause = await this.subscriptions.changeForLicense(licenseId, ({ state }) => state.pause);
    const time = { periods: before, validUntil: license.validUntil };
    const { periods, remainder } = rule(time, order.id, usedUntil(pause ?? null, now));

    await table.delete({ licenseId });
    await table.insert(periods.map((period) => ({ ...period, licenseId })));
    await this.grants.withdraw(order.id, remainder, reason);
    if (typeof remainder === 'object' && license.status !== 'REVOKED') {
      await this.subscriptions.changeForLicense(licenseId, (subscription) =>
        subscription.shortenTo(remainder.validUntil, reason, now),
      );
    }
  }
}
