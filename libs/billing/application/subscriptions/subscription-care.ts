import { Injectable } from '@nestjs/common';
import { In, LessThan, MoreThan, MoreThanOrEqual } from 'typeorm';
import { AccountDeleted, OrganizationClosed } from '#identity';
import {
  LicenseExtended,
  LicenseReinstated,
  LicenseRevoked,
  LicenseSuspended,
  LicenseTransferred,
  OrderGrants,
} from '#licensing';
import { Clock, Database, DomainEvents, Transactions } from '#platform';
import type { Currency } from '#platform/domain';
import { unusedValue } from '../../domain/subscriptions/paid-time.js';
import { resumed, usedUntil } from '../../domain/subscriptions/pause.js';
import type { SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import type { RenewalSettings } from '../../domain/subscriptions/subscription.js';
import { OrderEntity, PaidPeriodEntity } from '../../infrastructure/order.entities.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { assertChargeable } from '../orders/checkout.js';
import { cardNotFound, SavedCards } from '../cards/saved-cards.js';
import { Pauses } from './pauses.js';
import { Renewals } from './renewals.js';

export interface CancelRequest {
  immediately?: boolean;
  reason?: string;
  feedback?: string;
}

export interface CancelQuote {
  effectiveAt: Date;
  refundable: number;
  currency: Currency;
}

/** What owners and staff do to a subscription, and what it does when its licence changes. */
@Injectable()
export class SubscriptionCare {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly subscriptions: SubscriptionRepository,
    private readonly grants: OrderGrants,
    private readonly cards: SavedCards,
    private readonly pauses: Pauses,
    private readonly renewals: Renewals,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    const moves = [
      [LicenseRevoked, 'cancel'],
      [LicenseSuspended, 'suspend'],
      [LicenseReinstated, 'reinstate'],
    ] as const;
    for (const [Event, move] of moves) {
      events.on<InstanceType<typeof Event>>(Event, ({ license, change }) =>
        subscriptions.changeForLicense(license.id, (subscription) =>
          subscription.follow(move, change.reason, change.at),
        ),
      );
    }
    events.on(LicenseExtended, ({ license: { id, validUntil }, change }) =>
      subscriptions.changeForLicense(id, (subscription) => {
        if (validUntil) subscription.extendTo(validUntil, change.reason, change.at);
      }),
    );
    events.on(LicenseTransferred, ({ license, change }) =>
      subscriptions.changeForLicense(license.id, (subscription) =>
        subscription.transferTo(license, change.reason, change.at),
      ),
    );
    events.on(AccountDeleted, ({ user }) => this.eraseFeedback(user.id));
    events.on(OrganizationClosed, ({ organization }) => this.eraseFeedback(organization.id));
  }

  async configure(id: string, settings: RenewalSettings): Promise<void> {
    await this.subscriptions.change(id, async (subscription, now) => {
      subscription.configure(settings, now);
      const { ownerId, paymentMethodId } = subscription.state;
      const card = await this.cards.choose(ownerId, paymentMethodId);
      if (settings.paymentMethodId && card?.id !== paymentMethodId) cardNotFound(settings.paymentMethodId);
      if (settings.autoRenew) assertChargeable(subscription.state, card);
    });
    await this.renewals.renewIfDue(id);
  }

  async quote(
    { licenseId, paidThrough, currency, pause }: SubscriptionState,
    { immediately }: CancelRequest,
  ): Promise<CancelQuote> {
    const now = this.clock.now();
    const [used, end] = [usedUntil(pause, now), resumed(paidThrough, pause, now)];
    if (!immediately && end > now) return { effectiveAt: end, currency, refundable: 0 };
    const periods = await this.database.table(PaidPeriodEntity).findBy({ licenseId, endsAt: MoreThan(used) });
    const orders = await this.database
      .table(OrderEntity)
      .findBy({ id: In(periods.map(({ orderId }) => orderId)) });

    return { effectiveAt: now, currency, refundable: unusedValue(periods, orders, used) };
  }

  cancel(id: string, request: CancelRequest): Promise<void> {
    return this.transactions.run(async () => {
      const { licenseId, paidThrough } = await this.subscriptions.change(id, async (subscription, now) => {
        await this.pauses.resumeLocked(subscription, now);
        const { refundable } = await this.quote(subscription.state, request);
        const cancellation = {
          reason: request.reason ?? null,
          feedback: request.feedback ?? null,
          refundable,
        };
        if (request.immediately) subscription.cancelNow(cancellation, now);
        else subscription.cancelAtPeriodEnd(cancellation, now);
        return subscription.state;
      });
      if (request.immediately) await this.cutTime(licenseId, paidThrough);
    });
  }

  reactivate(id: string, reason: string | undefined): Promise<void> {
    return this.subscriptions.change(id, (subscription, now) => subscription.reactivate(reason, now));
  }

  private async cutTime(licenseId: string, end: Date): Promise<void> {
    const periods = this.database.table(PaidPeriodEntity);
    await periods.delete({ licenseId, startsAt: MoreThanOrEqual(end) });
    await periods.update({ licenseId, startsAt: LessThan(end), endsAt: MoreThan(end) }, { endsAt: end });
    await this.grants.endEarly(licenseId, end, 'Subscription canceled');
  }

  private async eraseFeedback(ownerId: string): Promise<void> {
    await this.database.query(
      `UPDATE billing.subscriptions SET cancellation = cancellation || '{"reason": null, "feedback": null}' WHERE owner_id = $1`,
      [ownerId],
    );
  }
}
