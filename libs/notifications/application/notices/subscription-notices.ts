import { Injectable } from '@nestjs/common';
import {
  amountOwed,
  BillingFacts,
  CancellationScheduled,
  LinkTokens,
  payBy,
  PaymentRequested,
  PlanChangeCalledOff,
  PlanChangeScheduled,
  RenewalFailed,
  SubscriptionCanceled,
  SubscriptionReactivated,
  type SubscriptionState,
} from '#billing';
import { LicenseFacts, lossesOf } from '#licensing';
import { DomainEvents } from '#platform';
import type { Content, Draft } from '../../domain/notices/notice.js';
import { Notices } from './notices.js';

/** Invoices to pay, failed renewals, cancellations and downgrades. */
@Injectable()
export class SubscriptionNotices {
  constructor(
    private readonly billing: BillingFacts,
    private readonly licenses: LicenseFacts,
    private readonly links: LinkTokens,
    notices: Notices,
    events: DomainEvents,
  ) {
    const payment = notices.topic('payment', (invoiceId: string) => this.payment(invoiceId));
    const unpaid = notices.topic('unpaid', (id: string) => this.unpaid(id));
    const cancellation = notices.topic('cancellation', (id: string) => this.cancellation(id));
    const downgrade = notices.topic('downgrade', (id: string) => this.downgrade(id));
    events.on(PaymentRequested, ({ invoice }) => payment(invoice.id));
    events.on(RenewalFailed, ({ subscription }) => unpaid(subscription.id));
    events.on(CancellationScheduled, ({ subscription }) => cancellation(subscription.id));
    events.on(SubscriptionCanceled, ({ subscription }) => cancellation(subscription.id));
    events.on(SubscriptionReactivated, ({ subscription: { id, ownerId } }) =>
      notices.release(ownerId, `CANCELLATION ${id}`),
    );
    events.on(PlanChangeScheduled, ({ subscription }) => downgrade(subscription.id));
    events.on(PlanChangeCalledOff, ({ subscription: { id, ownerId } }) =>
      notices.release(ownerId, `DOWNGRADE_WARNING ${id}`),
    );
  }

  /** One for each try: a reminder outdates the one before it. */
  private async payment(invoiceId: string): Promise<Draft | null> {
    const invoice = await this.billing.invoice({ id: invoiceId });
    const url = invoice && this.links.urlFor(invoice);
    if (!invoice || !url) return null;
    const { ownerType, ownerId, orderId, subscriptionId, number, lines, credit, currency } = invoice;
    const renewing =
      orderId === null && subscriptionId !== null
        ? await this.billing.subscription({ id: subscriptionId })
        : undefined;
    const nextTry = renewing?.retryAt?.toISOString();
    if (renewing && nextTry === undefined) return null;

    const due = {
      ...{ number, lines, credit, currency, url, amount: amountOwed(invoice) },
      ...{ deadline: payBy(invoice).toISOString(), isRenewal: renewing !== undefined },
    };
    const content: Content =
      renewing && nextTry !== undefined && (await this.billing.wasDeclined(renewing))
        ? { kind: 'PAYMENT_FAILED', facts: { ...due, nextTry } }
        : { kind: 'PAYMENT_REQUESTED', facts: due };
    const links = { invoiceId, orderId: orderId ?? undefined, subscriptionId: subscriptionId ?? undefined };
    return { key: `PAYMENT ${invoiceId} ${nextTry ?? ''}`, ownerType, ownerId, content, links };
  }

  private async unpaid(id: string): Promise<Draft | null> {
    const subscription = await this.billing.subscription({ id });
    if (subscription?.status !== 'EXPIRED') return null;
    return draftOf(subscription, { kind: 'SUBSCRIPTION_UNPAID', facts: { name: subscription.name } });
  }

  /** The end of one that was announced is the same occasion, and is not told again. */
  private async cancellation(id: string): Promise<Draft | null> {
    const subscription = await this.billing.subscription({ id });
    if (!subscription) return null;
    const { name, paidThrough, cancellation, status } = subscription;
    if (!cancellation && status !== 'CANCELED') return null;
    const facts = { name, endsAt: paidThrough.toISOString(), isOver: status === 'CANCELED' };
    return draftOf(subscription, { kind: 'CANCELLATION', facts });
  }

  private async downgrade(id: string): Promise<Draft | null> {
    const subscription = await this.billing.subscription({ id });
    if (!subscription?.scheduledChange || subscription.cancellation) return null;
    const license = await this.licenses.state(subscription.licenseId);
    if (!license) return null;
    const [{ name, amount, paidThrough }, { to, at }] = [subscription, subscription.scheduledChange];
    const losses = lossesOf(license, {
      policy: to.policy,
      seats: to.makeup.quantity,
      addOns: to.makeup.addOns,
    });
    const losesAny = Object.values(losses)
      .flat()
      .some((loss) => loss !== null);
    if (!losesAny && to.amount >= amount) return null;
    const facts = { name, to: to.name, at: at ?? paidThrough.toISOString(), losses };
    return draftOf(
      subscription,
      { kind: 'DOWNGRADE_WARNING', facts },
      `${to.priceId} ${to.amount} ${facts.at}`,
    );
  }
}

function draftOf(
  { id, ownerType, ownerId, licenseId, paidThrough }: SubscriptionState,
  content: Content,
  occasion = paidThrough.toISOString(),
): Draft {
  const key = `${content.kind} ${id} ${occasion}`;
  return { key, ownerType, ownerId, content, links: { subscriptionId: id, licenseId } };
}
