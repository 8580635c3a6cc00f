import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { OrderGrants } from '#licensing';
import { Clock, Database } from '#platform';
import type { OrderState } from '../domain/order-state.js';
import { type Holding, type Placement, placePurchase } from '../domain/placement.js';
import { OrderEntity } from '../infrastructure/order.entities.js';

/** What a buyer already has of a product. The locks are held until the transaction ends. */
@Injectable()
export class Holdings {
  constructor(
    private readonly database: Database,
    private readonly grants: OrderGrants,
    private readonly clock: Clock,
  ) {}

  async place(order: Readonly<OrderState>): Promise<Placement> {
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
    const orders = await this.database.table(OrderEntity).find({
      select: { licenseId: true, priceId: true, subscriptionId: true, additional: true },
      where: { licenseId: In(licenses.map(({ id }) => id)) },
    });
    return licenses.map((license) => {
      const bought = orders.filter(({ licenseId }) => licenseId === license.id);
      const { priceId = null, subscriptionId = null } = bought[0] ?? {};
      return { license, priceId, subscriptionId, additional: bought.some(({ additional }) => additional) };
    });
  }
}
