import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Buyer, type OrderState, ReferrerHook } from '#billing';
import { Organizations } from '#identity';
import { Database } from '#platform';
import { Conflict, NotFound, typedCode } from '#platform/domain';
import type { Partner } from '../domain/partner.js';
import type { Referral } from '../domain/referral.js';
import { PartnerEntity, ReferralEntity } from '../infrastructure/partner.entities.js';

/** Whose customer a buyer is. */
@Injectable()
export class Referrals {
  constructor(
    private readonly database: Database,
    private readonly organizations: Organizations,
    hook: ReferrerHook,
  ) {
    hook.resolve = (code, buyer): Promise<string> => this.resolve(code, buyer);
  }

  /** For an order that has just been fulfilled, under its licence's lock. The first code to get here stays. */
  async attribute(
    { id: orderId, licenseId, referrerId }: Readonly<OrderState>,
    at: Date,
  ): Promise<Referral | undefined> {
    if (licenseId === null) return undefined;
    const [earlier] = await this.database.find(ReferralEntity, { where: { licenseId } });
    if (earlier || referrerId === null) return earlier;
    const referral = { id: randomUUID(), partnerId: referrerId, licenseId, orderId, createdAt: at };
    await this.database.append(ReferralEntity, referral);
    return referral;
  }

  /** Their own, or that of an organization which they own or administer. */
  async isOwnPurchase({ userId, invitedEmail }: Partner, buyer: Buyer): Promise<boolean> {
    if (userId === null) return invitedEmail === buyer.buyerEmail;
    if (buyer.placedBy === userId) return true;
    const affiliations = buyer.ownerType === 'ORG' ? await this.organizations.affiliationsOf(userId) : [];
    return affiliations.some(({ id, role }) => id === buyer.ownerId && role !== 'member');
  }

  private async resolve(code: string, buyer: Buyer): Promise<string> {
    const [partner] = await this.database.find(PartnerEntity, { where: { codeKey: typedCode(code) } });
    if (!partner)
      throw new NotFound(
        'REFERRAL_CODE_NOT_FOUND',
        `There is no referral code ${code}. Correct it or leave it out.`,
      );
    if (!partner.isActive)
      throw new Conflict(
        'REFERRAL_CODE_INACTIVE',
        `The referral code ${code} is no longer in use. Leave it out.`,
      );
    if (await this.isOwnPurchase(partner, buyer))
      throw new Conflict(
        'SELF_REFERRAL',
        "A referral code cannot be used for its holder's own purchase, or for an organization that they run.",
      );
    return partner.id;
  }
}
