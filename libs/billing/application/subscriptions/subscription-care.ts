import { Injectable } from '@nestjs/common';
import {
  LicenseAdmin,
  LicenseExtended,
  LicenseReinstated,
  LicenseRevoked,
  LicenseSuspended,
  LicenseTransferred,
} from '#licensing';
import { DomainEvents } from '#platform';
import type { RenewalSettings } from '../../domain/subscriptions/subscription.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { CARD_CURRENCY } from '../../infrastructure/toss/toss-cards.js';
import { cardNotFound, SavedCards } from '../cards/saved-cards.js';
import { CreditLedger } from '../credit/credit-ledger.js';
import { noCard } from '../orders/ordering.js';
import { Renewals } from './renewals.js';

/** What owners and staff do to a subscription, and what it does when its licence changes. */
@Injectable()
export class SubscriptionCare {
  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly licenses: LicenseAdmin,
    private readonly cards: SavedCards,
    private readonly ledger: CreditLedger,
    private readonly renewals: Renewals,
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
  }

  async configure(id: string, settings: RenewalSettings): Promise<void> {
    await this.subscriptions.change(id, async (subscription, now) => {
      subscription.configure(settings, now);
      const { state } = subscription;
      const card = await this.cards.choose(state.ownerId, state.paymentMethodId);
      if (settings.paymentMethodId && card?.id !== state.paymentMethodId)
        cardNotFound(settings.paymentMethodId);
      // In other currencies it renews by a mailed link.
      const needsCard = settings.autoRenew && state.amount > 0 && state.currency === CARD_CURRENCY;
      if (needsCard && !card && (await this.ledger.lockSpendable(state, now)).length === 0) throw noCard();
    });
    await this.renewals.renewIfDue(id);
  }

  reactivate(id: string, reason: string | undefined): Promise<void> {
    return this.subscriptions.change(id, (subscription, now) => subscription.reactivate(reason, now));
  }

  /** These three are done to its licence, which it follows. */
  async extend(id: string, days: number, reason: string): Promise<void> {
    await this.licenses.extendBy(await this.licenseOf(id), days, reason);
  }

  async suspend(id: string, reason: string): Promise<void> {
    await this.licenses.suspend(await this.licenseOf(id), reason);
  }

  async reinstate(id: string, reason: string): Promise<void> {
    await this.licenses.reinstate(await this.licenseOf(id), reason);
  }

  private async licenseOf(id: string): Promise<string> {
    return (await this.subscriptions.get(id)).licenseId;
  }
}
