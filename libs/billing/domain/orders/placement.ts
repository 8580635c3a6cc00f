import type { LicenseState } from '#licensing';
import { Conflict, DomainError } from '#platform/domain';
import type { Billable } from '../bill.js';
import type { Coupon } from '../coupon.js';
import type { Deal } from '../subscriptions/plan-terms.js';
import { isOnTrial, renewsItself, type SubscriptionState } from '../subscriptions/subscription-state.js';
import type { OrderDraft, Sale } from './order-state.js';

/** One of the buyer's licences of the product, and how it was bought, if it was. */
export interface Holding extends Deal {
  license: Readonly<LicenseState>;
  subscription: SubscriptionState | null;
  /** It was bought to stand beside the others. */
  additional: boolean;
}

export type Purchase = Pick<OrderDraft, 'kind' | 'priceId' | 'additional' | 'licenseId' | 'listAmount'> & {
  perpetual: boolean;
  /** Whether it buys what the holding has: its interval, seats and add-ons. */
  fits: (holding: Holding) => boolean;
};

export interface Placement {
  /** The licence to extend; null for a new one. */
  holding: Holding | null;
  /** At checkout this stops the order. When the money has arrived, it only flags it for staff. */
  objection?: DomainError;
}

export function placePurchase(purchase: Purchase, all: Holding[], now: Date): Placement {
  const holdings = all.filter(({ license }) => license.status !== 'REVOKED');
  if (purchase.kind === 'RENEWAL' || purchase.kind === 'MANUAL_RENEWAL') {
    const holding = holdings.find((held) => held.license.id === purchase.licenseId && purchase.fits(held));
    const message = 'The licence was revoked, transferred or moved to another plan during the payment.';
    return holding
      ? { holding }
      : { holding: null, objection: new Conflict('INVALID_LICENSE_STATE', message) };
  }
  if (purchase.kind === 'PLAN_CHANGE') {
    const message = 'The subscription changed while the plan change was being paid for.';
    return { holding: null, objection: new Conflict('INVALID_SUBSCRIPTION_STATE', message) };
  }
  if (purchase.kind === 'TRIAL' || purchase.kind === 'COMPLIMENTARY') {
    const running = holdings.find((held) => (held.subscription?.amount ?? 0) > 0 && runs(held, now));
    return running && !purchase.additional
      ? alreadySubscribed('A subscription to this product is running.', running)
      : { holding: null };
  }
  const redeposited = holdings.find(
    (holding) => holding.license.id === purchase.licenseId && purchase.fits(holding) && isExtendable(holding),
  );
  if (!redeposited) return placeAfresh(purchase, holdings, now);
  const { objection } = placeAfresh(
    purchase,
    holdings.filter((holding) => holding !== redeposited),
    now,
  );
  return { holding: redeposited, objection };
}

/** Buying its price again goes on with it as it is. Otherwise it starts again, on the terms of the day. */
export function isAlive(holding: Holding): boolean {
  return goesOn(holding) || holding.license.status !== 'EXPIRED_HARD';
}

/** It has moved to a newer version than the order was priced on. */
export function hasOvertaken({ makeup, license }: Holding, order: Sale<OrderDraft>): boolean {
  return (
    (makeup?.priceVersion ?? 0) > order.makeup.priceVersion ||
    license.policySnapshot.planVersion > order.policy.planVersion
  );
}

/** A trial that will be charged for when it ends. */
export function convertsItself({ subscription }: Holding): boolean {
  return subscription !== null && isOnTrial(subscription) && renewsItself(subscription);
}

/**
 * What buying its price again takes over from a subscription. One that is renewing itself in good order
 * keeps its coupon (`running`) and its carried lines for those renewals.
 */
export function inheritedBy(
  holding: Holding | null,
): Pick<Billable, 'coupon' | 'carried'> & { running: Coupon | null } {
  const subscription = holding?.subscription;
  if (!subscription) return { running: null, coupon: null, carried: [] };
  const running = isAlive(holding) ? subscription.coupon : null;
  if (renewsItself(subscription) && subscription.status !== 'PAST_DUE')
    return { running, coupon: null, carried: [] };
  return { running, coupon: running, carried: subscription.carried };
}

export function alreadySubscribed(
  cause: string,
  { license, subscription }: Holding,
): { holding: null; objection: Conflict } {
  const subscriptionId = subscription?.id ?? null;
  const advice = subscriptionId ? `Use POST /subscriptions/${subscriptionId}/change-plan, or send` : 'Send';
  const message = `${cause} ${advice} "additional": true to buy a separate licence.`;
  return {
    holding: null,
    objection: new Conflict('ALREADY_SUBSCRIBED', message, { licenseId: license.id, subscriptionId }),
  };
}

function placeAfresh(
  { priceId, additional, listAmount, perpetual, fits }: Purchase,
  holdings: Holding[],
  now: Date,
): Placement {
  // Free licences cannot be stacked, or their limits would not bind.
  if (additional && listAmount > 0) return { holding: null };

  const owned = holdings.find(
    (held) =>
      held.license.licenseType === 'PERPETUAL' &&
      held.license.validUntil === null &&
      (!held.license.isFree || held.priceId === priceId),
  );
  if (perpetual && owned)
    return alreadySubscribed('You already own a perpetual licence of this product.', owned);

  const samePrice = holdings.filter((held) => held.priceId === priceId).sort((a, b) => endOf(a) - endOf(b));
  const extendable = samePrice.filter(isExtendable);
  const living = extendable.filter(isAlive);
  const alive = living.find(fits);
  if (!alive && living[0])
    return alreadySubscribed('Your licence for this price has other seats or add-ons.', living[0]);
  if (!alive && samePrice.some(({ license }) => license.status === 'SUSPENDED')) {
    const message = 'Your licence for this price is suspended or paused, so it cannot be renewed now.';
    return { holding: null, objection: new DomainError('forbidden', 'LICENSE_SUSPENDED', message) };
  }

  const holding = alive ?? extendable.at(-1) ?? null;
  const rival = holdings.find(
    (held) => held.subscription && held.priceId !== priceId && !held.license.isFree && runs(held, now),
  );
  const sideBySide = holding && (runs(holding, now) || holding.additional || rival?.additional);
  return rival && !sideBySide
    ? alreadySubscribed('A subscription to this product is running at another price.', rival)
    : { holding };
}

/** It will go on by renewal or after a pause, so it is running even if its end has passed. */
function goesOn({ subscription }: Holding): boolean {
  return subscription !== null && (renewsItself(subscription) || subscription.pause !== null);
}

function runs(holding: Holding, now: Date): boolean {
  return goesOn(holding) || endOf(holding) > now.getTime();
}

function isExtendable({ license }: Holding): boolean {
  return license.status !== 'SUSPENDED' && license.validUntil !== null;
}

function endOf({ license }: Holding): number {
  return license.validUntil?.getTime() ?? Number.MAX_SAFE_INTEGER;
}
