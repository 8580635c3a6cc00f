import { Injectable } from '@nestjs/common';
import { OrderGrants } from '#licensing';
import { Clock, DomainEvents } from '#platform';
import { DepositReversed, OrderRefunded } from '../../domain/orders/order-events.js';
import type { OrderState } from '../../domain/orders/order-state.js';
import { afterRefund, afterReversal } from '../../domain/subscriptions/paid-time.js';
import { usedUntil } from '../../domain/subscriptions/pause.js';
import { periodsAhead } from '../../domain/subscriptions/period-value.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { ChangeFulfilment } from '../plan-changes/change-fulfilment.js';
import { PaidPeriods } from '../subscriptions/paid-periods.js';

/** Takes back the licence time of money that has gone, in the transaction that records its going. */
@Injectable()
export class Withdrawals {
  constructor(
    private readonly orders: OrderRepository,
    private readonly subscriptions: SubscriptionRepository,
    private readonly periods: PaidPeriods,
    private readonly changes: ChangeFulfilment,
    private readonly grants: OrderGrants,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(DepositReversed, ({ order }) =>
      this.withdraw(order, afterReversal, `Deposit for order ${order.id} reversed`),
    );
    events.on(OrderRefunded, async ({ order }) => {
      if (order.status === 'REFUNDED') await this.withdraw(order, afterRefund, `Order ${order.id} refunded`);
    });
  }

  private async withdraw(
    order: Readonly<OrderState>,
    rule: typeof afterRefund,
    reason: string,
  ): Promise<void> {
    const { id, licenseId } = order;
    if (licenseId === null) return;
    // By its id and not among the buyer's holdings: staff may have transferred it since.
    const license = await this.grants.lockLicense(licenseId);
    const now = this.clock.now();
    const subscription = await this.subscriptions.changeForLicense(licenseId, ({ state }) => state);
    const used = usedUntil(subscription?.pause ?? null, now);
    if (subscription?.changeOrderId === id) return this.changes.undo(order, subscription, used, reason);

    const before = await this.periods.of(licenseId);
    const { periods, remainder } = rule({ periods: before, validUntil: license.validUntil }, id, used);
    await this.periods.replace(licenseId, periods);
    await this.grants.withdraw(id, remainder, reason);
    if (typeof remainder === 'object' && license.status !== 'REVOKED') {
      await this.subscriptions.changeForLicense(licenseId, (locked) =>
        locked.shortenTo(remainder.validUntil, reason, now),
      );
    }
    // It paid for time together with other orders, and who owes what is now for a person to say.
    const shared = periodsAhead(before, used).some(
      ({ parts }) => parts.length > 1 && parts.some(({ orderId }) => orderId === id),
    );
    if (shared) await this.orders.change(id, (locked) => locked.flag('PLAN_CHANGE_AFFECTED', now));
  }
}
