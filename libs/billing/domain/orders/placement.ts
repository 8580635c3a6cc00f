import type { LicenseState } from '#licensing';
import { Conflict, DomainError } from '#platform/domain';
import type { OrderState } from './order-state.js';

/** One of the buyer's licences of the product, and how it was bought, if it was. */
export interface Holding {
  license: Pick<LicenseState, 'id' | 'status' | 'licenseType' | 'validUntil' | 'isFree'>;
  priceId: string | null;
  subscriptionId: string | null;
  /** It was bought to stand beside the others. */
  additional: boolean;
  /** It will go on by card or after a pause, so it is running even if its end has passed. */
  renews: boolean;
}

export type Purchase = Pick<OrderState, 'kind' | 'priceId' | 'additional' | 'licenseId' | 'amount'> & {
  perpetual: boolean;
};

export interface Placement {
  /** The licence to extend; null for a new one. */
  holding: Holding | null;
  /** At checkout this stops the order. When the money has arrived, it only flags it for staff. */
  objection?: DomainError;
}

export function placePurchase(purchase: Purchase, all: Holding[], now: Date): Placement {
  const holdings = all.filter(({ license }) => license.status !== 'REVOKED');
  if (purchase.kind === 'RENEWAL') {
    const holding = holdings.find(({ license }) => license.id === purchase.licenseId) ?? null;
    const gone = new Conflict(
      'INVALID_LICENSE_STATE',
      'The licence was revoked or transferred during the charge.',
    );
    return holding ? { holding } : { holding, objection: gone };
  }
  const redeposited = holdings.find(
    (holding) => holding.license.id === purchase.licenseId && isExtendable(holding),
  );
  if (!redeposited) return placeAfresh(purchase, holdings, now);
  const { objection } = placeAfresh(
    purchase,
    holdings.filter((holding) => holding !== redeposited),
    now,
  );
  return { holding: redeposited, objection };
}

function placeAfresh(
  { priceId, additional, amount, perpetual }: Purchase,
  holdings: Holding[],
  now: Date,
): Placement {
  // Free licences cannot be stacked, or their limits would not bind.
  if (additional && amount > 0) return { holding: null };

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
  const alive = extendable.find(({ license, renews }) => renews || license.status !== 'EXPIRED_HARD');
  if (!alive && samePrice.some(({ license }) => license.status === 'SUSPENDED')) {
    const message = 'Your licence for this price is suspended or paused, so it cannot be renewed now.';
    return { holding: null, objection: new DomainError('forbidden', 'LICENSE_SUSPENDED', message) };
  }

  const holding = alive ?? extendable.at(-1) ?? null;
  const runs = (held: Holding): boolean => held.renews || endOf(held) > now.getTime();
  const rival = holdings.find(
    (held) => held.subscriptionId && held.priceId !== priceId && !held.license.isFree && runs(held),
  );
  const sideBySide = holding && (runs(holding) || holding.additional || rival?.additional);
  return rival && !sideBySide
    ? alreadySubscribed('A subscription to this product is running at another price.', rival)
    : { holding };
}

function isExtendable({ license }: Holding): boolean {
  return license.status !== 'SUSPENDED' && license.validUntil !== null;
}

function endOf({ license }: Holding): number {
  return license.validUntil?.getTime() ?? Number.MAX_SAFE_INTEGER;
}

function alreadySubscribed(cause: string, { license, subscriptionId }: Holding): Placement {
  const advice = subscriptionId ? 'Cancel it and order this price once it has ended, or send' : 'Send';
  const message = `${cause} ${advice} "additional": true to buy a separate licence.`;
  return {
    holding: null,
    objection: new Conflict('ALREADY_SUBSCRIBED', message, { licenseId: license.id, subscriptionId }),
  };
}
