import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { OrderGrants } from '#licensing';
import { Clock, Database } from '#platform';
import type { OrderState, OrderTerms } from '../../domain/orders/order-state.js';
import { type Holding, type Placement, placePurchase } from '../../domain/orders/placement.js';
import { renewsItself } from '../../domain/subscriptions/subscription-state.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';

/** What a buyer already has of a product. The locks are held until the transaction ends. */
@Injectable()
export class Holdings {
  constructor(
    private readonly database: Database,
    private readonly grants: OrderGrants,
    private readonly clock: Clock,
  ) {}

  async place(order: OrderTerms & Pick<OrderState, 'licenseId'>): Promise<Placement> {
    const holdings = await this.lock(order);
    return placePurchase(
      { ...order, perpetual: order.policy.licenseType === 'PERPETUAL' },
      holdings,
      this.clock.now(),
    );
  }

  private async lock({ ownerId, productId }: Pick<OrderState, 'ownerId' | 'productId'>): Promise<Holding[]> {
    // Row locks cannot stop two first purchases from each making a licence.
    await this.database.lockName(`holdings ${ownerId} ${productId}`);
    const licenses = await this.grants.lockLicenses(ownerId, productId);
    const where = { licenseId: In(licenses.map(({ id }) => id)) };
    const renewing = (await this.database.table(SubscriptionEntity).findBy(where)).filter(
      (subscription) => renewsItself(subscription) || subscription.pause,
    );
    const orders = await this.database.table(OrderEntity).find({
      select: { licenseId: true, priceId: true, subscriptionId: true, additional: true },
      where,
    });
    return licenses.map((license) => {
      const bought = orders.filter(({ licenseId }) => licenseId === license.id);
      const { priceId = null, subscriptionId = null } = bought[0] ?? {};
      const renews = renewing.some(({ id }) => id === subscriptionId);
      return {
        license,
        priceId,
        subscriptionId,
        renews,
        additional: bought.some(({ additional }) => additional),
      };
    });
  }
}
