import { randomUUID } from 'node:crypto';
import type { LicenseState, Offer } from '#licensing';
import { type Currency, earliest, plus } from '#platform/domain';
import { billFor } from '../bill.js';
import { sumOf } from '../lines.js';
import { amountOf, describe } from '../makeup.js';
import type { Interval } from '../subscriptions/interval.js';
import type { PlanTerms, PriceTerms, ProrationMode } from '../subscriptions/plan-terms.js';
import { type Proration, prorationLines } from '../subscriptions/proration.js';
import type { SubscriptionState } from '../subscriptions/subscription-state.js';
import type { Buyer, OrderDraft, OrderKind, OrderState, OrderTerms, Sale } from './order-state.js';
import type { Holding } from './placement.js';

/** Something that can be bought. */
export interface Item extends Offer, Omit<PriceTerms, 'interval'> {
  currency: Currency;
  interval: Interval | null;
}

type Licensed = Pick<LicenseState, 'planId' | 'policySnapshot'>;

/** The gateway allows 30 minutes to pay and 10 to confirm; the rest is for reaching its window. */
const TIME_TO_PAY = { minutes: 60 };
const TIME_TO_PAY_INVOICE = { days: 14 };

/** What most orders leave empty. */
export const PLAIN = {
  additional: false,
  coupon: null,
  redeemsCoupon: false,
  referrerId: null,
  freeDays: null,
  planChange: null,
  licenseId: null,
  subscriptionId: null,
} satisfies Partial<OrderDraft>;

export function newOrderState(terms: OrderTerms, now: Date): OrderState {
  const expiresAt = earliest(
    plus(now, terms.onInvoice ? TIME_TO_PAY_INVOICE : TIME_TO_PAY),
    // The time that a change was priced on is gone by then.
    terms.planChange && new Date(terms.planChange.paidThrough),
  );
  return {
    ...terms,
    ...{ id: randomUUID(), status: 'PENDING', isOpen: true, revision: 0, attempt: null, failure: null },
    ...{ refundedAmount: 0, refundedCredit: 0, convertedAmount: 0, reviewReason: null, paidAt: null },
    ...{ expiresAt, checkAt: expiresAt, createdAt: now, updatedAt: now },
    amount: sumOf(terms.lines) - terms.creditApplied,
  };
}

/** One period, or one single purchase, at its full price. */
export function saleDraft(kind: OrderKind, buyer: Buyer, item: Item): Sale<OrderDraft> {
  const { productId, planId, policy, priceId, name, amount, currency, interval, makeup } = item;
  return {
    ...{ ...PLAIN, ...buyer, kind, productId, planId, policy, priceId, name, currency, interval, makeup },
    listAmount: amount,
    lines: billFor({ ...item, coupon: null, carried: [] }),
  };
}

/** A subscription's next period, on its own terms and not the catalogue's. */
export function renewalDraft(
  kind: 'RENEWAL' | 'MANUAL_RENEWAL',
  buyer: Buyer,
  subscription: SubscriptionState,
  license: Licensed,
): Sale<OrderDraft> {
  const { id: subscriptionId, licenseId, coupon } = subscription;
  return {
    ...saleDraft(kind, buyer, ownItem(subscription, license)),
    ...{ subscriptionId, licenseId, coupon, lines: billFor(subscription) },
  };
}

/** Only a change that is invoiced now has anything to pay. */
export function changeDraft(
  buyer: Buyer,
  subscription: SubscriptionState,
  license: Licensed,
  { to, proration, mode, at }: { to: PlanTerms; proration: Proration; mode: ProrationMode; at: Date },
): Sale<OrderDraft> {
  const { id: subscriptionId, licenseId, coupon, currency, paidThrough, anchorAt } = subscription;
  const names = { from: describe(subscription), to: describe(to), coupon: coupon?.code ?? '' };
  return {
    ...saleDraft('PLAN_CHANGE', buyer, { ...to, currency }),
    ...{ subscriptionId, licenseId, coupon },
    lines: mode === 'INVOICE_NOW' ? prorationLines(proration, names) : [],
    planChange: {
      ...{ from: planTermsOf(ownItem(subscription, license)), proration: mode, previousOrderId: null },
      ...{ credit: proration.credit, charge: proration.charge, quotedAt: at.toISOString() },
      ...{ paidThrough: paidThrough.toISOString(), anchorAt: anchorAt.toISOString() },
    },
  };
}

/** What a subscription buys, as it was sold. */
export function ownItem(
  subscription: SubscriptionState,
  { planId, policySnapshot: policy }: Licensed,
): Item & PlanTerms {
  return { ...planTermsOf({ ...subscription, planId, policy }), currency: subscription.currency };
}

/** More time for a licence, on the version that it has. `offered` is its price as the catalogue has it now. */
export function heldItem({ subscription, license, makeup }: Holding, offered: Item): Item {
  if (subscription) return ownItem(subscription, license);
  return makeup ? { ...offered, policy: license.policySnapshot, makeup, amount: amountOf(makeup) } : offered;
}

/** Just those fields, since they are stored. */
export function planTermsOf({
  productId,
  planId,
  policy,
  priceId,
  name,
  amount,
  interval,
  makeup,
}: PlanTerms): PlanTerms {
  return { productId, planId, policy, priceId, name, amount, interval, makeup };
}
