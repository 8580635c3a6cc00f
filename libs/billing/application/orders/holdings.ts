import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { OrderGrants } from '#licensing';
import { Clock, Database } from '#platform';
import type { OrderDraft, Sale } from '../../domain/orders/order-state.js';
import { hasOvertaken, type Holding, type Placement, placePurchase } from '../../domain/orders/placement.js';
import { isSameDeal } from '../../domain/subscriptions/plan-terms.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';

const BOUGHT = { licenseId: true, priceId: true, interval: true, makeup: true, additional: true };

/** What a buyer already has of a product. The locks are held until the transaction ends. */
@Injectable()
export class Holdings {
  constructor(
    private readonly database: Database,
    private readonly grants: OrderGrants,
    private readonly clock: Clock,
  ) {}

  async place(
    order: Sale<OrderDraft>,
    fits = (holding: Holding): boolean => isSameDeal(holding, order) && !hasOvertaken(holding, order),
  ): Promise<Placement & { all: Holding[] }> {
    const all = await this.lock(order);
    const purchase = { ...order, fits, perpetual: order.policy.licenseType === 'PERPETUAL' };
    return { ...placePurchase(purchase, all, this.clock.now()), all };
  }

  private async lock({ ownerId, productId, kind }: Sale<OrderDraft>): Promise<Holding[]> {
    // Row locks cannot stop two first purchases from each making a licence.
    await this.database.lockName(`holdings ${ownerId} ${productId}`);
    const licenses = await this.grants.lockLicenses(ownerId, productId);
    const where = { licenseId: In(licenses.map(({ id }) => id)) };
    const subscriptions = await this.database.find(SubscriptionEntity, { where });
    // A renewal knows its licence, so it need not read years of orders.
    const orders =
      kind === 'RENEWAL'
        ? []
        : await this.database.table(OrderEntity).find({ select: BOUGHT, where, order: { paidAt: 'DESC' } });
    return licenses.map((license) => {
      const bought = orders.filter(({ licenseId }) => licenseId === license.id);
      const subscription = subscriptions.find(({ licenseId }) => licenseId === license.id) ?? null;
      const { priceId = null, interval = null, makeup = null } = subscription ?? bought[0] ?? {};
      return {
        ...{ license, subscription, priceId, interval, makeup },
        additional: bought.some(({ additional }) => additional),
      };
    });
  }
}
