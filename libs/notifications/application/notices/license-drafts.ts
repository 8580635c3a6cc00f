import { Injectable } from '@nestjs/common';
import { LicenseFacts, type LicenseState, Products } from '#licensing';
import { plus, translated } from '#platform/domain';
import type { Content, Draft, Licensed } from '../../domain/notices/notice.js';
import { LEADS } from '../../domain/notices/reminders.js';

/** Makes the notices that are about a licence. */
@Injectable()
export class LicenseDrafts {
  constructor(
    private readonly products: Products,
    private readonly licenses: LicenseFacts,
  ) {}

  /** `occasion` tells this one from the licence's others of its kind. */
  async of(
    license: LicenseState,
    occasion: string,
    content: (licensed: Licensed) => Content,
  ): Promise<Draft> {
    const { id: licenseId, ownerType, ownerId, isTrial, policySnapshot } = license;
    const product = await this.products.get(license.productId);
    const names = { ko: translated(product, 'ko').name, en: translated(product, 'en').name };
    const told = content({ product: names, plan: policySnapshot.planName, isTrial });
    const key = `${told.kind} ${licenseId} ${ownerId} ${occasion}`;
    return { key, ownerType, ownerId, content: told, links: { licenseId } };
  }

  /**
   * Whether its owner has already bought what follows it, so that its end is no news. Only a subscription is renewed
   * in place: whoever heeds a reminder for any other licence gets a second one.
   */
  async isReplaced(license: LicenseState, hasSubscription: boolean): Promise<boolean> {
    if (license.isFree) return this.licenses.isOutlasted(license);
    if (hasSubscription || license.validUntil === null) return false;
    return this.licenses.hasSuccessor(license, plus(license.validUntil, { days: -Math.max(...LEADS) }));
  }
}
