import { Injectable } from '@nestjs/common';
import { Idempotency } from '#platform';
import { Conflict } from '#platform/domain';
import { renewalDraft } from '../../domain/orders/new-order.js';
import { isRunning, wrongState } from '../../domain/subscriptions/subscription-state.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Buyers } from '../buyers.js';
import { inAbsence, Ordering, type PaymentChoice } from '../orders/ordering.js';

/** Neither is set for a payment link. */
export interface Requester {
  userId?: string;
  byStaff?: boolean;
}

/** Paying for a subscription's next period by hand, on its own terms. */
@Injectable()
export class ManualRenewals {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly subscriptions: SubscriptionRepository,
    private readonly ordering: Ordering,
    private readonly buyers: Buyers,
  ) {}

  /** Answers the order's id. */
  place(
    id: string,
    { userId, byStaff = false }: Requester,
    request: PaymentChoice,
    key: string | undefined,
  ): Promise<string> {
    return this.idempotency.once({ scope: `renew ${id}`, key, request }, async () => {
      const dated = await this.subscriptions.change(id, async (subscription, now, license) => {
        subscription.catchUp(now);
        const { state } = subscription;
        if (license.status === 'SUSPENDED' || license.status === 'REVOKED')
          throw wrongState('The subscription cannot be renewed while it is paused, suspended or revoked.');
        if (!isRunning(state) && license.status === 'EXPIRED_HARD')
          throw wrongState('The subscription has ended. Buy a price from the catalogue to start it again.');
        if (state.scheduledChange?.at === null) {
          const message = 'The plan changes when the paid time ends. Renew then, or call the change off.';
          throw new Conflict('PLAN_CHANGE_SCHEDULED', message);
        }
        await this.ordering.assertNoneOpen(state);
        const buyer = await this.buyers.buyer(state, userId);
        return this.ordering.terms(renewalDraft('MANUAL_RENEWAL', buyer, state, license), request, state);
      });
      return this.ordering.place(byStaff ? inAbsence(dated) : dated);
    });
  }
}
