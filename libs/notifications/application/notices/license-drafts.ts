import { Injectable } from '@nestjs/common';
import { type LicenseState, Products } from '#licensing';
import { translated } from '#platform/domain';
import type { Content, Draft, Licensed } from '../../domain/notices/notice.js';

/** Makes the notices that are about a licence. */
@Injectable()
export class LicenseDrafts {
  constructor(private readonly products: Products) {}

  /** `occasion` tells this one from the licence's others of its kind. */
  async of(license: LicenseState, occasion: string, content: (licensed: Licensed) => Content): Promise<Draft> {
    const { id: licenseId, ownerType, ownerId, isTrial, policySnapshot } = license;
    const product = await this.products.get(license.productId);
    const names = { ko: translated(product, 'ko').name, en: translated(product, 'en').name };
    const told = content({ product: names, plan: policySnapshot.planName, isTrial });
    const key = `${told.kind} ${licenseId} ${ownerId} ${occasion}`;
    return { key, ownerType, ownerId, content: told, links: { licenseId } };
  }
}
