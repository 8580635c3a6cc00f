import { Injectable } from '@nestjs/common';
import type { LicenseState } from '#licensing';
import { Idempotency } from '#platform';
import type { Currency } from '#platform/domain';
import { isChargeable, sumOf } from '../../domain/lines.js';
import { changeDraft } from '../../domain/orders/new-order.js';
import { type ChangeWish, hasTimeToProrate } from '../../domain/subscriptions/change-timing.js';
import { isSameInterval } from '../../domain/subscriptions/interval.js';
import type { PlanTerms, ProrationMode } from '../../domain/subscriptions/plan-terms.js';
import { amountDue, type Direction, leftover, type Proration } from '../../domain/subscriptions/proration.js';
import type { SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import type { Subscription } from '../../domain/subscriptions/subscription.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Buyers } from '../buyers.js';
import { type DatedTerms, inAbsence, Ordering, type PaymentChoice } from '../orders/ordering.js';
import { LooseEnds } from '../subscriptions/loose-ends.js';
import { ChangeFulfilment } from './change-fulfilment.js';
import { ChangeQuotes, NO_PRORATION } from './change-quotes.js';
import type { TargetWish } from './change-targets.js';

export interface ChangeRequest extends ChangeWish, PaymentChoice, TargetWish {
  reason?: string;
}

export interface ChangePreview extends Pick<Proration, 'credit' | 'charge' | 'discount'> {
  direction: Direction;
  amountDue: number;
  currency: Currency;
  effectiveAt: Date;
  creditApplied: number;
  toBalance: number;
  onNextInvoice: boolean;
}

interface Priced {
  to: PlanTerms;
  proration: Proration;
  effectiveAt: Date;
}

/** Asking for a change of plan. One with paid time to settle is an order, and takes effect when that is paid. */
@Injectable()
export class PlanChanges {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly subscriptions: SubscriptionRepository,
    private readonly quotes: ChangeQuotes,
    private readonly changes: ChangeFulfilment,
    private readonly ordering: Ordering,
    private readonly looseEnds: LooseEnds,
    private readonly buyers: Buyers,
  ) {}

  preview(id: string, request: ChangeRequest): Promise<ChangePreview> {
    return this.subscriptions.change(id, async ({ state }, now, license) => {
      const quote = await this.quotes.quote(state, license, request, now);
      const { direction, effectiveAt, proration } = quote;
      const { terms } = await this.termsFor(state, license, quote, request);
      return {
        ...{ ...proration, direction, effectiveAt, currency: state.currency },
        ...{
          amountDue: amountDue(proration),
          toBalance: leftover(proration),
          creditApplied: terms.creditApplied,
        },
        onNextInvoice: amountDue(proration) > sumOf(terms.lines),
      };
    });
  }

  /** Answers the id of the change's order; null if it needs none. `userId` is left out for staff. */
  async change(
    id: string,
    userId: string | undefined,
    request: ChangeRequest,
    key: string | undefined,
  ): Promise<string | null> {
    const resultId = await this.idempotency.once({ scope: `change-plan ${id}`, key, request }, async () => {
      const dated = await this.subscriptions.change(id, async (subscription, now, license) => {
        const { state } = subscription;
        const quote = await this.quotes.quote(state, license, request, now);
        const { way, to, effectiveAt } = quote;
        if (way === 'PERIOD_END' || way === 'ON_DATE') {
          const at = way === 'ON_DATE' ? effectiveAt.toISOString() : null;
          subscription.scheduleChange(
            { to, at, proration: request.proration ?? 'INVOICE_NOW' },
            request.reason,
            now,
          );
          return undefined;
        }
        await this.ordering.assertNoneOpen(state);
        if (way === 'PRORATED') return this.termsFor(state, license, quote, request, userId);
        await this.changes.switchTo(
          subscription,
          to,
          { changeOrderId: null },
          request.reason ?? 'Plan change',
        );
        return undefined;
      });
      return dated ? this.ordering.place(dated, request.reason) : id;
    });
    return resultId === id ? null : resultId;
  }

  /** One that is waiting to be paid is called off too. */
  async callOff(id: string): Promise<void> {
    await this.looseEnds.lapse(id, 'PLAN_CHANGE');
    return this.subscriptions.change(id, (subscription, now) =>
      subscription.scheduleChange(null, undefined, now),
    );
  }

  /** For a locked subscription whose scheduled change is due. Answers the order to place, if it needs one. */
  async makeScheduled(
    subscription: Subscription,
    license: LicenseState,
    now: Date,
  ): Promise<DatedTerms | undefined> {
    const { state } = subscription;
    if (!state.scheduledChange) return undefined;
    const { to, proration: mode } = state.scheduledChange;
    if (!hasTimeToProrate(state, now)) {
      await this.changes.switchTo(subscription, to, { changeOrderId: null }, 'Scheduled change');
      return undefined;
    }
    subscription.beginScheduledChange(now);
    // The interval may have changed since it was scheduled, and paid time of another interval must be settled.
    const wish = { byStaff: true, proration: isSameInterval(to.interval, state.interval) ? mode : undefined };
    const proration = wish.proration === 'WAIVE' ? NO_PRORATION : await this.quotes.prorate(state, to, now);
    return this.termsFor(state, license, { to, proration, effectiveAt: now }, wish);
  }

  private async termsFor(
    state: SubscriptionState,
    license: LicenseState,
    { to, proration, effectiveAt }: Priced,
    wish: ChangeWish & PaymentChoice,
    userId?: string,
  ): Promise<DatedTerms> {
    const buyer = await this.buyers.buyer(state, userId);
    const termsIf = (mode: ProrationMode): Promise<DatedTerms> =>
      this.ordering.terms(
        changeDraft(buyer, state, license, { to, proration, mode, at: effectiveAt }),
        wish,
        state,
      );

    const dated = await termsIf(wish.proration ?? 'INVOICE_NOW');
    const { terms } = dated;
    if (!isChargeable(sumOf(terms.lines) - terms.creditApplied, state.currency))
      return termsIf('NEXT_INVOICE');
    return wish.byStaff ? inAbsence(dated) : dated;
  }
}
