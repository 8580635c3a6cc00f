import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { Clock, Database, Idempotency, type RateLimit, RateLimits, SecretBox } from '#platform';
import { License } from '../../domain/license.js';
import { endOfTerm } from '../../domain/policy.js';
import { claim, claimantAddress, unknownCode } from '../../domain/redemption.js';
import { LicenseRepository } from '../../infrastructure/license.repository.js';
import { CampaignEntity, ClaimEntity, RedeemCodeEntity } from '../../infrastructure/redeem.entities.js';
import { Offers } from '../offers.js';
import { Campaigns } from './campaigns.js';

const PER_USER: RateLimit = { name: 'redeem-user', attempts: 10, perSeconds: 600 };

@Injectable()
export class Redeem {
  constructor(
    private readonly database: Database,
    private readonly idempotency: Idempotency,
    private readonly rateLimits: RateLimits,
    private readonly secrets: SecretBox,
    private readonly campaigns: Campaigns,
    private readonly offers: Offers,
    private readonly users: Users,
    private readonly licenses: LicenseRepository,
    private readonly clock: Clock,
  ) {}

  /** Answers the new licence's id. Claims of one campaign take turns under its lock. */
  async execute(userId: string, typed: string, key: string | undefined): Promise<string> {
    await this.rateLimits.consume(PER_USER, userId);
    const digest = this.campaigns.digest(typed);
    return this.idempotency.once({ scope: `redeem ${userId}`, key, request: { digest } }, async () => {
      const [code] = await this.database.lock(RedeemCodeEntity, { where: { digest } });
      if (!code) throw unknownCode();
      const campaign = await this.campaigns.lock(code.campaignId);
      const { id: campaignId, usageCategory, name } = campaign;
      const { email } = await this.users.get(userId);
      const emailDigest = this.secrets.digest(`claim ${claimantAddress(campaign, email)}`);
      const earlierClaims = await this.database.table(ClaimEntity).countBy([
        { campaignId, userId },
        { campaignId, emailDigest },
      ]);
      const now = this.clock.now();
      claim(campaign, code, { email, earlierClaims }, now);

      const offer = await this.offers.of(campaign.planId);
      const term = { validFrom: now, validUntil: endOfTerm(offer.policy, now) };
      const license = License.issue(
        { ...offer, ...term, ownerType: 'USER', ownerId: userId, usageCategory, reason: `Redeemed: ${name}` },
        now,
      );
      const licenseId = license.state.id;
      await this.licenses.save(license);
      await this.database.store(RedeemCodeEntity, code);
      await this.database.store(CampaignEntity, campaign);
      await this.database.store(ClaimEntity, {
        id: randomUUID(),
        campaignId,
        codeId: code.id,
        userId,
        emailDigest,
        licenseId,
        createdAt: now,
      });
      return licenseId;
    });
  }
}
