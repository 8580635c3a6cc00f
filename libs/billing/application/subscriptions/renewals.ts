import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import type { LicenseState } from '#licensing';
import { Database, DomainEvents, Log, Sweeps, Transactions } from '#platform';
import { sumOf } from '../../domain/lines.js';
import { renewalDraft } from '../../domain/orders/new-order.js';
import { OrderFailed, OrderRefunded } from '../../domain/orders/order-events.js';
import { changesAt, isRenewalDue, resumesAt } from '../../domain/subscriptions/subscription-state.js';
import type { Subscription } from '../../domain/subscriptions/subscription.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Buyers } from '../buyers.js';
import { type DatedTerms, Ordering } from '../orders/ordering.js';
import { Settlement } from '../orders/settlement.js';
import { PlanChanges } from '../plan-changes/plan-changes.js';
import { Pauses } from './pauses.js';

const AT_ONCE = 24;
const LOOK_AGAIN_MS = 1000;

/** Resumes, changes and charges subscriptions that are due, and ends those that do not renew. Each charge is an order, settled like any other. */
@Injectable()
export class Renewals implements BeforeApplicationShutdown {
  private readonly underWay = new Set<Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly subscriptions: SubscriptionRepository,
    private readonly ordering: Ordering,
    private readonly planChanges: PlanChanges,
    private readonly pauses: Pauses,
    private readonly settlement: Settlement,
    private readonly buyers: Buyers,
    private readonly log: Log,
    events: DomainEvents,
    sweeps: Sweeps,
  ) {
    events.on(OrderFailed, async ({ order: { kind, subscriptionId, failure } }) => {
      if (kind !== 'RENEWAL' || subscriptionId === null) return;
      await subscriptions.change(subscriptionId, (subscription, now) =>
        subscription.failRenewal(failure?.code ?? '', now),
      );
    });
    events.on(OrderRefunded, async ({ order: { id, kind, subscriptionId, paidAt, status } }) => {
      // Refunded before we heard of it, it granted nothing to take back. Charging again would undo the refund.
      if (kind !== 'RENEWAL' || subscriptionId === null || paidAt !== null || status !== 'REFUNDED') return;
      await subscriptions.change(subscriptionId, (subscription, now) => {
        if (isRenewalDue(subscription.state, now)) subscription.follow('cancel', `Order ${id} refunded`, now);
      });
    });
    sweeps.add({ name: 'renewals', everySeconds: 10, step: () => this.fillPlaces() });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.underWay);
  }

  /** Moves an owner's overdue subscriptions to the default card, and charges them now. */
  async retryOverdue(ownerId: string): Promise<void> {
    for (const { id } of await this.database
      .table(SubscriptionEntity)
      .findBy({ ownerId, status: 'PAST_DUE' })) {
      await this.subscriptions.change(id, (subscription, now) => {
        if (subscription.state.status === 'PAST_DUE') subscription.configure({ paymentMethodId: null }, now);
      });
      await this.renewIfDue(id);
    }
  }

  /** May be repeated, run concurrently or cut short: the order is stored before the card is charged. */
  async renewIfDue(id: string): Promise<void> {
    const charging = await this.transactions.run(async () => {
      const dated = await this.subscriptions.change(id, async (subscription, now, license) => {
        subscription.catchUp(now);
        if (license.status === 'SUSPENDED') subscription.follow('suspend', undefined, now);
        const resumeAt = resumesAt(subscription.state);
        if (resumeAt && resumeAt <= now) await this.pauses.resumeLocked(subscription, now);
        return this.nextOrder(subscription, license, now);
      });
      const orderId = dated && (await this.ordering.place(dated));
      return dated?.terms.channel === 'CARD' ? orderId : undefined;
    });
    if (charging) await this.settlement.confirm(charging);
  }

  /** A slow charge keeps only its own place; the others are filled again as they come free. */
  private async fillPlaces(): Promise<boolean> {
    for (const id of await this.subscriptions.claimDue(AT_ONCE - this.underWay.size)) {
      const renewal = this.renewIfDue(id)
        .catch((error: unknown) =>
          this.log.error('could not renew a subscription', error, { subscriptionId: id }),
        )
        .finally(() => this.underWay.delete(renewal));
      this.underWay.add(renewal);
    }
    if (this.underWay.size === 0) return false;
    await Promise.race([...this.underWay, sleep(LOOK_AGAIN_MS, undefined, { ref: false })]);
    return true;
  }

  /** Nothing while another payment for it is undecided, a reversed deposit included. */
  private async nextOrder(
    subscription: Subscription,
    license: LicenseState,
    now: Date,
  ): Promise<DatedTerms | undefined> {
    const { state } = subscription;
    const changeAt = changesAt(state);
    const isChangeDue = changeAt !== null && changeAt <= now;
    if (!(isChangeDue || isRenewalDue(state, now)) || (await this.ordering.hasUndecided(state)))
      return undefined;
    // A renewal that is due too comes round again at once, at the new price.
    if (isChangeDue) return this.planChanges.makeScheduled(subscription, license, now);

    const buyer = await this.buyers.buyer(state);
    const dated = await this.ordering.terms(renewalDraft('RENEWAL', buyer, state, license), {}, state);
    const { channel, lines, creditApplied } = dated.terms;
    if (channel === 'CARD' || creditApplied === sumOf(lines)) return dated;
    subscription.failRenewal('NO_PAYMENT_METHOD', now);
    return undefined;
  }
}
