import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database } from '#platform';
import { levelOf, type ServicePlan } from '../../domain/service-level.js';
import { isUsable } from '../../domain/status.js';
import { ServiceGrantEntity } from '../../infrastructure/license.entities.js';
import { StoreGrantEntity } from '../../infrastructure/store-grant.entity.js';
import { CurrentLicense, type HeldLicense } from '../current-license.js';
import { type Product, Products } from '../products.js';
import { Services } from './services.js';

export const SERVICE_STATUSES = ['ACTIVE', 'CANCELLED', 'EXPIRED', 'NONE'] as const;
export type ServiceStatus = (typeof SERVICE_STATUSES)[number];

export interface Standing {
  plan: ServicePlan;
  status: ServiceStatus;
  purchasedAt?: Date;
  /** Null for never. Absent where no date ended the access. */
  expiresAt?: Date | null;
}

export interface ServiceSubscription extends Standing {
  serviceCode: string;
  serviceName: string;
}

/** Sums up all of a user's licences of a product as one subscription. */
@Injectable()
export class ServiceSubscriptions {
  constructor(
    private readonly database: Database,
    private readonly current: CurrentLicense,
    private readonly services: Services,
    private readonly products: Products,
  ) {}

  async to(serviceCode: string, userId: string): Promise<Standing> {
    return this.standing(userId, await this.services.get(serviceCode));
  }

  async of(userId: string): Promise<ServiceSubscription[]> {
    const held = await this.current.all({ userId });
    const codes = new Map(held.map((license) => [license.policySnapshot.productCode, license.productId]));
    const unissued = await this.database.table(StoreGrantEntity).findBy({ userId, licenseId: IsNull() });
    for (const { productId } of unissued) codes.set((await this.products.get(productId)).code, productId);
    const nameOf = await this.products.names([...codes.values()]);
    const subscriptions: ServiceSubscription[] = [];
    for (const [serviceCode, productId] of codes) {
      const standing = await this.standing(userId, { id: productId, code: serviceCode });
      if (standing.status !== 'NONE')
        subscriptions.push({ serviceCode, serviceName: nameOf(productId), ...standing });
    }
    return subscriptions.sort((a, b) => a.serviceCode.localeCompare(b.serviceCode));
  }

  private async standing(
    userId: string,
    { id: productId, code: productCode }: Pick<Product, 'id' | 'code'>,
  ): Promise<Standing> {
    const held = await this.current.withFreePlan({ userId, productCode });
    const usable = held.filter(({ status }) => isUsable(status));
    if (usable[0]) {
      const plan = levelOf(usable[0]);
      const ends = usable.filter((license) => levelOf(license) === plan).map(({ graceUntil }) => graceUntil);
      const expiresAt = ends.reduce((one, other) => one && other && (one > other ? one : other));
      return { plan, status: 'ACTIVE', purchasedAt: usable[0].createdAt, expiresAt };
    }

    const [last] = held
      .filter(({ status }) => status !== 'PENDING')
      .sort((a, b) => stoppedAt(b) - stoppedAt(a));
    const bought = await this.database
      .table(StoreGrantEntity)
      .find({ where: { userId, productId }, order: { createdAt: 'DESC' } });
    // A refund that overtook its sale left no licence, and must read the same as one that followed it.
    const unissued = bought.find(({ licenseId }) => licenseId === null);
    if (unissued && (!last || stoppedAt(last) <= unissued.createdAt.getTime())) {
      const status = unissued.isCancelled ? 'CANCELLED' : 'EXPIRED';
      return { plan: 'NONE', status, purchasedAt: unissued.createdAt, expiresAt: unissued.endsAt };
    }
    if (!last) return { plan: 'NONE', status: 'NONE' };
    const ended = { plan: 'NONE', purchasedAt: last.createdAt } as const;
    if (last.status !== 'EXPIRED_HARD') return { ...ended, status: 'CANCELLED' };
    const grant = await this.database.table(ServiceGrantEntity).findOneBy({ userId, licenseId: last.id });
    const cancelledAt =
      grant?.cancelledAt ??
      bought.find(({ licenseId, isCancelled }) => isCancelled && licenseId === last.id)?.endsAt;
    // Staff may have extended it since.
    const wasCancelled = cancelledAt && stoppedAt(last) <= cancelledAt.getTime();
    return { ...ended, status: wasCancelled ? 'CANCELLED' : 'EXPIRED', expiresAt: last.graceUntil };
  }
}

function stoppedAt({ status, graceUntil, updatedAt }: HeldLicense): number {
  return (status === 'EXPIRED_HARD' && graceUntil ? graceUntil : updatedAt).getTime();
}
