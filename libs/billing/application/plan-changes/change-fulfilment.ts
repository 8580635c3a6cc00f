import { Injectable } from '@nestjs/common';
import { OrderGrants } from '#licensing';
import { Clock } from '#platform';
import { describe, extentOf } from '../../domain/makeup.js';
import { balanceOf, holdsMoney, type OrderState, type Sale } from '../../domain/orders/order-state.js';
import type { Order } from '../../domain/orders/order.js';
import { isStillWanted } from '../../domain/orders/still-wanted.js';
import { periodEnd } from '../../domain/subscriptions/interval.js';
import type { ValuePart } from '../../domain/subscriptions/paid-time.js';
import { apportion, ownPart, periodsAhead, type Shares } from '../../domain/subscriptions/period-value.js';
import { isSameDeal, type PlanChange, type PlanTerms } from '../../domain/subscriptions/plan-terms.js';
import { amountDue, leftover, prorate, revalued } from '../../domain/subscriptions/proration.js';
import { isOnTrial, type SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import type { PlanOutcome, Subscription } from '../../domain/subscriptions/subscription.js';
import { beforeChange, toStored } from '../../domain/subscriptions/undo-change.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { CreditLedger } from '../credit/credit-ledger.js';
import { PaidPeriods } from '../subscriptions/paid-periods.js';

/** Moves a subscription, its licence and the worth of its paid time to another plan, and back. */
@Injectable()
export class ChangeFulfilment {
  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly orders: OrderRepository,
    private readonly periods: PaidPeriods,
    private readonly ledger: CreditLedger,
    private readonly grants: OrderGrants,
    private readonly clock: Clock,
  ) {}

  /** For a locked subscription. No money moves. */
  async switchTo(
    subscription: Subscription,
    to: PlanTerms,
    outcome: PlanOutcome,
    reason: string,
  ): Promise<void> {
    subscription.changePlan(to, outcome, reason, this.clock.now());
    const { state } = subscription;
    const isFree = to.amount === 0 || isOnTrial(state);
    const plan = { planId: to.planId, policy: to.policy, ...extentOf(to.makeup) };
    await this.grants.changePlan(state.licenseId, { ...plan, isFree, validUntil: state.paidThrough }, reason);
  }

  /** Makes the change that a paid order is for. False if it is for none, or the subscription has moved on. */
  async apply(order: Order, sale: Sale): Promise<boolean> {
    const { id, planChange, subscriptionId, interval, listAmount: amount } = sale;
    if (!planChange || subscriptionId === null || !interval) return false;
    return this.subscriptions.change(subscriptionId, async (subscription, now) => {
      const { state } = subscription;
      if (!isStillWanted(sale, state, now)) return false;
      const to = { ...sale, amount, interval };
      const started =
        planChange.proration === 'WAIVE'
          ? null
          : await this.revalue(order, subscription, planChange, to, now);
      const dates = started ? { anchorAt: now, paidThrough: started.endsAt } : {};
      const undoable = { ...planChange, previousOrderId: state.changeOrderId, replaced: started?.replaced };
      await this.switchTo(subscription, to, { ...dates, changeOrderId: id }, `Order ${id}`);
      await this.grants.hold(id, state.licenseId);
      const periodStart = started ? now : new Date(planChange.quotedAt);
      order.recordFulfilment(
        { planChange: undoable },
        { periodStart, periodEnd: state.paidThrough, periodNumber: null },
        now,
      );
      return true;
    });
  }

  /** For the locked subscription's last change, whose money has gone back. */
  async undo(
    order: Readonly<OrderState>,
    state: SubscriptionState,
    used: Date,
    reason: string,
  ): Promise<void> {
    const [{ licenseId, paidThrough }, change] = [state, order.planChange as PlanChange];
    const unpaid: string[] = [];
    for (const { orderId } of change.replaced?.periods ?? [])
      if (!holdsMoney((await this.orders.get(orderId)).state)) unpaid.push(orderId);
    const time = { periods: await this.periods.of(licenseId), validUntil: paidThrough };
    const earlier = beforeChange(time, { ...change, orderId: order.id }, unpaid, used);
    // The period that it replaced may be over by now, and then no paid time is left.
    const restored = change.replaced && (earlier?.validUntil ?? used) <= used ? null : earlier;

    await this.periods.replace(
      licenseId,
      restored?.periods ?? time.periods.filter(({ orderId }) => orderId !== order.id),
    );
    await this.grants.withdraw(order.id, restored ? 'unchanged' : 'nothing', reason);
    if (!restored?.validUntil) return;
    const dates = change.replaced && {
      anchorAt: new Date(change.anchorAt),
      paidThrough: restored.validUntil,
    };
    const { scheduledChange: scheduled } = state;
    const scheduledChange = scheduled && !isSameDeal(scheduled.to, change.from) ? scheduled : null;
    await this.subscriptions.changeForLicense(licenseId, (subscription) =>
      this.switchTo(
        subscription,
        change.from,
        { ...dates, scheduledChange, changeOrderId: change.previousOrderId },
        reason,
      ),
    );
  }

  /** Settles the unused time against the new price. Answers the period that it starts, if it does. */
  private async revalue(
    order: Order,
    subscription: Subscription,
    quoted: PlanChange,
    to: PlanTerms,
    now: Date,
  ): Promise<{ endsAt: Date; replaced: PlanChange['replaced'] } | null> {
    const [{ state }, sale] = [subscription, order.state];
    const unused = await this.periods.unused(state.licenseId, new Date(quoted.quotedAt));
    const proration = prorate({ ...state, coupon: sale.coupon }, unused, to);
    // Some of the time that it was priced against has been refunded since.
    if (proration.credit < quoted.credit) order.flag('PLAN_CHANGE_AFFECTED', now);
    const carried = quoted.proration === 'NEXT_INVOICE' ? amountDue(quoted) : 0;
    if (carried > 0)
      subscription.carry({ id: sale.id, kind: 'PRORATION', description: describe(to), amount: carried }, now);
    const converted = await this.toBalance(subscription, sale.id, leftover(proration), unused.shares);

    if (!proration.startsPeriod) {
      for (const period of revalued(unused, proration, { ...sale, isCarried: carried > 0 }))
        await this.periods.update(period);
      return null;
    }
    const parts: ValuePart[] = unused.orders.map((paid) => ({
      orderId: paid.id,
      amount: (unused.shares.get(paid.id) ?? 0) - (converted.get(paid.id) ?? 0),
      of: balanceOf(paid),
    }));
    parts.push(carried > 0 ? { orderId: sale.id, amount: carried, of: 0 } : ownPart(sale));
    const endsAt = periodEnd({ anchorAt: now, interval: to.interval, timeZone: state.timeZone }, 1);
    const replaced = { at: now.toISOString(), periods: periodsAhead(unused.periods, now).map(toStored) };
    await this.periods.cut(state.licenseId, now);
    await this.periods.add(state.licenseId, {
      orderId: sale.id,
      startsAt: now,
      endsAt,
      opensRun: true,
      parts,
    });
    subscription.settleBill(sale);
    return { endsAt, replaced };
  }

  private async toBalance(
    subscription: Subscription,
    orderId: string,
    amount: number,
    shares: Shares,
  ): Promise<Shares> {
    const pieces = apportion(amount, shares);
    const { ownerType, ownerId, currency } = subscription.state;
    const lot = { ownerType, ownerId, currency, source: 'PLAN_CHANGE' as const };
    for (const [paidId, whole] of pieces) {
      const piece = whole - subscription.setOff(paidId, whole);
      if (piece === 0) continue;
      await this.orders.change(paidId, (paid, now) => paid.convertToCredit(piece, now));
      // What was paid with credit that expires must not come back as credit that does not.
      const { amount: granted, expiresAt } = await this.ledger.expiringSpentOn(paidId);
      if (granted > 0) await this.ledger.open({ ...lot, expiresAt }, Math.min(granted, piece), { orderId });
      if (piece > granted) await this.ledger.open(lot, piece - granted, { orderId });
    }
    return pieces;
  }
}
