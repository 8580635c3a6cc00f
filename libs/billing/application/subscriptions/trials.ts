import { Injectable } from '@nestjs/common';
import { In, MoreThan } from 'typeorm';
import { EmailChanged } from '#identity';
import { Database, DomainEvents, SecretBox } from '#platform';
import { Conflict, OWNER_TYPES, type OwnerType } from '#platform/domain';
import { trialDaysOf } from '../../domain/coupon.js';
import type { Buyer, OrderDraft } from '../../domain/orders/order-state.js';
import { TrialClaimEntity } from '../../infrastructure/promotion.entities.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';

type Applicant = Buyer & { productId: string };

/** One trial per owner and product, and none for a subscriber to a price above zero. Call it under the lock on their holdings. */
@Injectable()
export class Trials {
  constructor(
    private readonly database: Database,
    private readonly secrets: SecretBox,
    events: DomainEvents,
  ) {
    events.on(EmailChanged, async ({ user, formerEmail }) => {
      for (const ownerType of OWNER_TYPES) {
        const claims = await database
          .table(TrialClaimEntity)
          .findBy({ holder: this.digest(ownerType, formerEmail) });
        for (const { productId } of claims)
          await database.insertIfAbsent(TrialClaimEntity, {
            holder: this.digest(ownerType, user.email),
            productId,
          });
      }
    });
  }

  /** Zero for no trial. One that was asked for, by name or by coupon, is refused rather than charged. */
  async daysFor(
    draft: Applicant & Pick<OrderDraft, 'coupon'>,
    priceDays: number,
    wanted: boolean | undefined,
  ): Promise<number> {
    const days = priceDays + trialDaysOf(draft.coupon);
    if (wanted && days === 0) throw new Conflict('TRIAL_NOT_AVAILABLE', 'This price has no trial.');
    if (wanted === false || days === 0) return 0;
    if (await this.isFirst(draft)) return days;
    if (wanted || days > priceDays) throw alreadyTried();
    return 0;
  }

  async claim(applicant: Applicant): Promise<void> {
    const { productId } = applicant;
    for (const holder of this.holdersOf(applicant)) {
      if (!(await this.database.insertIfAbsent(TrialClaimEntity, { holder, productId })))
        throw alreadyTried();
    }
  }

  private async isFirst(applicant: Applicant): Promise<boolean> {
    const { ownerId, productId } = applicant;
    const holder = In(this.holdersOf(applicant));
    return !(
      (await this.database.table(TrialClaimEntity).existsBy({ holder, productId })) ||
      (await this.database.table(SubscriptionEntity).existsBy({ ownerId, productId, amount: MoreThan(0) }))
    );
  }

  private holdersOf({ ownerType, ownerId, buyerEmail }: Buyer): string[] {
    return buyerEmail === null ? [ownerId] : [ownerId, this.digest(ownerType, buyerEmail)];
  }

  /** A person has one trial for themselves and one for an organization, however many they found. */
  private digest(ownerType: OwnerType, email: string): string {
    return this.secrets.digest(`subscription trial ${ownerType} ${email}`);
  }
}

function alreadyTried(): Conflict {
  return new Conflict(
    'TRIAL_ALREADY_USED',
    'You have already had a trial or a subscription of this product.',
  );
}
