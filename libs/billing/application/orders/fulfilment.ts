import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { endOfTerm, OrderGrants } from '#licensing';
import { Clock, DomainEvents, PlatformSettings } from '#platform';
import { trialDaysOf } from '../../domain/coupon.js';
import { extentOf } from '../../domain/makeup.js';
import { firstTerm } from '../../domain/orders/first-term.js';
import { type Delivery, OrderPaid } from '../../domain/orders/order-events.js';
import { isSale, type Sale } from '../../domain/orders/order-state.js';
import type { Order } from '../../domain/orders/order.js';
import { convertsItself, type Holding, isAlive } from '../../domain/orders/placement.js';
import { ownPart } from '../../domain/subscriptions/period-value.js';
import { Subscription } from '../../domain/subscriptions/subscription.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { SavedCards } from '../cards/saved-cards.js';
import { ChangeFulfilment } from '../plan-changes/change-fulfilment.js';
import { PaidPeriods } from '../subscriptions/paid-periods.js';
import { Holdings } from './holdings.js';

interface Granted extends Delivery {
  periodStart: Date;
  licenseId: string;
  subscriptionId: string | null;
  opensRun: boolean;
}

const NO_TIME = { periodStart: null, periodEnd: null, periodNumber: null };

/** Turns money into licence time, in the transaction that records the money. */
@Injectable()
export class Fulfilment {
  constructor(
    private readonly orders: OrderRepository,
    private readonly subscriptions: SubscriptionRepository,
    private readonly periods: PaidPeriods,
    private readonly holdings: Holdings,
    private readonly changes: ChangeFulfilment,
    private readonly cards: SavedCards,
    private readonly grants: OrderGrants,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(OrderPaid, ({ order: { id } }) =>
      this.orders.change(id, async (order, now) => {
        const { state } = order;
        if (!isSale(state)) order.recordFulfilment({}, NO_TIME, now);
        else if (!(await this.changes.apply(order, state))) await this.grant(order, state);
      }),
    );
  }

  private async grant(order: Order, sale: Sale): Promise<void> {
    const { holding, objection, all } = await this.holdings.place(sale);
    const now = this.clock.now();
    if (objection) order.flag('NO_LONGER_FITS', now);
    const { licenseId, subscriptionId, opensRun, ...delivery } = holding
      ? await this.extend(order, sale, holding, now)
      : await this.issue(sale, now);
    if (sale.kind !== 'TRIAL' && sale.kind !== 'COMPLIMENTARY') {
      const { periodStart: startsAt, periodEnd: endsAt } = delivery;
      await this.periods.add(licenseId, {
        orderId: sale.id,
        startsAt,
        endsAt,
        opensRun,
        parts: [ownPart(sale)],
      });
    }
    order.recordFulfilment({ licenseId, subscriptionId }, delivery, now);
    if (turnsRenewalOn(sale)) await this.renewByItself(sale, licenseId, now);

    // Whoever buys another price during a trial has chosen, and must not be charged for the trial's too.
    const superseded = holding || sale.additional ? [] : all.filter(convertsItself);
    for (const { license } of superseded)
      await this.subscriptions.changeForLicense(license.id, (trial) =>
        trial.configure({ autoRenew: false }, now),
      );
  }

  /** Bought with the default card or with none, it follows the default from then on. */
  private async renewByItself(order: Sale, licenseId: string, now: Date): Promise<void> {
    const card = await this.cards.choose(order.ownerId, order.paymentMethodId);
    await this.subscriptions.changeForLicense(licenseId, (subscription) =>
      subscription.renewBy(card && !card.isDefault ? card.id : null, order, now),
    );
  }

  private async issue(order: Sale, now: Date): Promise<Granted> {
    const { id, ownerType, ownerId, productId, planId, priceId, policy, interval, name, currency } = order;
    const { timeZone } = this.settings;
    const { endsAt, isWholePeriod } = interval
      ? firstTerm(order, { anchorAt: now, interval, timeZone })
      : { endsAt: endOfTerm(policy, now), isWholePeriod: false };
    const isTrial = order.kind === 'TRIAL';
    const isFree = isTrial || order.listAmount === 0;
    const owned = { ownerType, ownerId, productId };
    const term = { validFrom: now, validUntil: endsAt, isFree, isTrial, ...extentOf(order.makeup) };
    const licenseId = await this.grants.issue(id, { ...owned, ...term, planId, policy });
    const granted = { licenseId, periodStart: now, periodEnd: endsAt, opensRun: true };
    if (!interval || !endsAt) return { ...granted, subscriptionId: null, periodNumber: null };

    const coupon = order.redeemsCoupon && trialDaysOf(order.coupon) === 0 ? order.coupon : null;
    const subscription = Subscription.start(
      {
        ...{ ...owned, licenseId, priceId, name, interval, currency, timeZone, coupon },
        ...{ amount: order.listAmount, makeup: order.makeup, anchorAt: now },
      },
      isWholePeriod ? undefined : { endsAt, isTrial },
    );
    await this.subscriptions.add(subscription);
    return { ...granted, subscriptionId: subscription.state.id, periodNumber: isWholePeriod ? 1 : null };
  }

  /** A licence that has ended starts again on its order's terms, and its coupon has not waited for it. */
  private async restart(sale: Sale, holding: Holding, now: Date): Promise<void> {
    const [{ license, subscription }, { interval, listAmount: amount, planId, policy, makeup }] = [
      holding,
      sale,
    ];
    if (subscription?.coupon && (!sale.coupon || sale.redeemsCoupon))
      await this.subscriptions.changeForLicense(license.id, (locked) => locked.removeCoupon(undefined, now));
    const isAsSold = isDeepStrictEqual(
      [holding.makeup, holding.interval, license.policySnapshot, license.seats],
      [makeup, interval, policy, makeup.quantity],
    );
    // An order that names its licence was made for it as it is.
    if (isAsSold || sale.licenseId === license.id) return;

    const reason = `Order ${sale.id}`;
    if (!subscription || !interval)
      return this.grants.changePlan(
        license.id,
        { planId, policy, isFree: amount === 0, ...extentOf(makeup) },
        reason,
      );
    await this.subscriptions.changeForLicense(license.id, (locked) =>
      this.changes.switchTo(locked, { ...sale, amount, interval }, { changeOrderId: null }, reason),
    );
  }

  private async extend(order: Order, sale: Sale, holding: Holding, now: Date): Promise<Granted> {
    const { license, subscription } = holding;
    if (!isAlive(holding)) await this.restart(sale, holding, now);
    const opensRun = license.status === 'EXPIRED_HARD';
    const periodStart = opensRun ? now : (license.validUntil ?? now);
    const period = (await this.subscriptions.changeForLicense(license.id, (locked) => {
      if (!locked.settleBill(sale)) order.flag('COUPON_OVER_LIMIT', now);
      const periodEnd =
        sale.kind === 'RENEWAL'
          ? locked.addPeriod(periodStart, now)
          : locked.buyPeriod(periodStart, sale, now);

      return { periodEnd, periodNumber: locked.state.periodsBought };
    })) ?? { periodEnd: endOfTerm(sale.policy, periodStart), periodNumber: null };
    await this.grants.renew(sale.id, license.id, {
      validUntil: period.periodEnd,
      isFree: sale.listAmount === 0,
    });
    return {
      ...period,
      licenseId: license.id,
      subscriptionId: subscription?.id ?? null,
      periodStart,
      opensRun,
    };
  }
}

/** A trial without a card just ends. */
function turnsRenewalOn({ kind, paymentMethodId, listAmount }: Sale): boolean {
  return kind === 'SUBSCRIBE' || (kind === 'TRIAL' && (paymentMethodId !== null || listAmount === 0));
}
