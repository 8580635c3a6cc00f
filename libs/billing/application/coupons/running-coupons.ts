import { Injectable } from '@nestjs/common';
import { LicenseAdmin } from '#licensing';
import { RateLimits, Transactions } from '#platform';
import { notApplicable, trialDaysOf } from '../../domain/coupon.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { COUPON_TRIES, Coupons } from './coupons.js';

/** Coupons on a subscription that is already running. They count from its next invoice. */
@Injectable()
export class RunningCoupons {
  constructor(
    private readonly transactions: Transactions,
    private readonly subscriptions: SubscriptionRepository,
    private readonly coupons: Coupons,
    private readonly licenses: LicenseAdmin,
    private readonly rateLimits: RateLimits,
  ) {}

  /** `userId` is null for staff. */
  async apply(id: string, code: string, userId: string | null): Promise<void> {
    if (userId !== null) await this.rateLimits.consume(COUPON_TRIES, userId);
    await this.transactions.run(async () => {
      const { coupon, state } = await this.subscriptions.change(id, async (subscription, now) => {
        const { state } = subscription;
        const coupon = await this.coupons.find(code, { ...state, userId });
        if (trialDaysOf(coupon) === 0) subscription.applyCoupon(coupon, now);
        else if (state.status !== 'TRIAL' || now >= state.paidThrough)
          throw notApplicable(coupon.code, 'adds days to a trial, and the subscription is not on one');
        return { coupon, state };
      });
      const days = trialDaysOf(coupon);
      const refusal = await this.coupons.use(coupon, { ownerId: state.ownerId, userId }, null);
      if (refusal) throw refusal;
      if (days > 0) await this.licenses.extendBy(state.licenseId, days, `Coupon ${coupon.code}`);
    });
  }

  remove(id: string, reason: string | undefined): Promise<void> {
    return this.subscriptions.change(id, (subscription, now) => subscription.removeCoupon(reason, now));
  }
}
