import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { Clock, Database } from '#platform';
import type { Offer } from '../domain/license-state.js';
import { License } from '../domain/license.js';
import { LicenseEntity } from '../infrastructure/license.entities.js';
import { LicenseRepository, type ProductSelector } from '../infrastructure/license.repository.js';
import { Offers } from './offers.js';

/** A product's free plan is a licence like any other, issued to a user when they first need it. */
@Injectable()
export class FreePlans {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseRepository,
    private readonly offers: Offers,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  /**
   * Answers whether the product has a free plan. One that staff revoked is not issued again.
   * Call it outside a transaction that holds licences: it locks the user.
   */
  async ensure(ownerId: string, product: ProductSelector): Promise<boolean> {
    const offer = await this.offers.free(product);
    if (!offer) return false;
    if (await this.isHeld(ownerId, offer)) return true;
    await this.users.whileActive(ownerId, async () => {
      if (!(await this.isHeld(ownerId, offer))) await this.licenses.save(this.newLicense(ownerId, offer));
    });
    return true;
  }

  /** The licence that `ensure` would issue, if any. It is not stored. */
  async unissued(ownerId: string, product: ProductSelector): Promise<License | null> {
    const offer = await this.offers.free(product);
    return offer && !(await this.isHeld(ownerId, offer)) ? this.newLicense(ownerId, offer) : null;
  }

  private isHeld(ownerId: string, { productId }: Offer): Promise<boolean> {
    return this.database.table(LicenseEntity).existsBy({ ownerId, productId, isFallback: true });
  }

  private newLicense(ownerId: string, offer: Offer): License {
    const now = this.clock.now();
    const term = { validFrom: now, validUntil: null, isFree: true, reason: 'Free plan' };
    return License.issue({ ...offer, ...term, ownerId, ownerType: 'USER', isFallback: true }, now);
  }
}
