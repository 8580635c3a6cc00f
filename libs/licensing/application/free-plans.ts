import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { Clock, Database } from '#platform';
import { License } from '../domain/license.js';
import { LicenseEntity } from '../infrastructure/license.entities.js';
import { LicenseRepository, type ProductSelector } from '../infrastructure/license.repository.js';
import { Plans } from './plans.js';

/** A product's free plan is a licence like any other, issued to a user when they first need it. */
@Injectable()
export class FreePlans {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseRepository,
    private readonly plans: Plans,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  /**
   * Answers whether the product has a free plan. One that staff revoked is not issued again.
   * Call it outside a transaction that holds licences: it locks the user.
   */
  async ensure(ownerId: string, product: ProductSelector): Promise<boolean> {
    const offer = await this.plans.freeOffer(product);
    if (!offer) return false;
    const held = { ownerId, productId: offer.productId, isFallback: true };
    const exists = (): Promise<boolean> => this.database.table(LicenseEntity).existsBy(held);
    if (await exists()) return true;
    await this.users.whileActive(ownerId, async () => {
      if (await exists()) return;
      const now = this.clock.now();
      const term = { validFrom: now, validUntil: null, isFree: true, reason: 'Free plan' };
      await this.licenses.save(License.issue({ ...offer, ...held, ...term, ownerType: 'USER' }, now));
    });
    return true;
  }
}
