import type { LicenseState } from '#licensing';
import { Conflict, DomainError } from '#platform/domain';
import type { OrderState } from './order-state.js';

/** One of the buyer's licences of the product, and how it was bought, if it was. */
export interface Holding {
  license: Pick<LicenseState, 'id' | 'status' | 'licenseType' | 'validUntil'>;
  priceId: string | null;
  subscriptionId: string | null;
  free: boolean;
}

export type Purchase = Pick<OrderState, 'priceId' | 'additional' | 'licenseId'> & { perpetual: boolean };

export type Placement =
  { kind: 'new' } | { kind: 'extend'; holding: Holding } | { kind: 'refuse'; error: DomainError };

/**
 * Where a purchase goes. Asked at checkout, where a refusal stops the order, and again when the
 * money arrives, where it means a separate licence and a flag for staff.
 */
export function placePurchase(purchase: Purchase, all: Holding[], now: Date): Placement {
  const holdings = all.filter(({ license }) => license.status !== 'REVOKED');
  const extendable = holdings.filter(
    ({ license }) => license.status !== 'SUSPENDED' && license.validUntil !== null,
  );

  const redeposited = extendable.find(({ license }) => license.id === purchase.licenseId);
  if (redeposited) return { kind: 'extend', holding: redeposited };
  if (purchase.additional) return { kind: 'new' };

  const perpetual = holdings.find(
    ({ license }) => license.licenseType === 'PERPETUAL' && license.validUntil === null,
  );
  if (purchase.perpetual && perpetual)
    return alreadySubscribed('You already own a perpetual licence of this product.', perpetual);

  const samePrice = extendable
    .filter(({ priceId }) => priceId === purchase.priceId)
    .sort((a, b) => endOf(a) - endOf(b));
  const alive = samePrice.find(({ license }) => license.status !== 'EXPIRED_HARD');
  if (alive) return { kind: 'extend', holding: alive };

  if (
    holdings.some(({ license, priceId }) => license.status === 'SUSPENDED' && priceId === purchase.priceId)
  ) {
    const message =
      'Your licence for this price is suspended, so it cannot be renewed. Please contact the vendor.';
    return { kind: 'refuse', error: new DomainError('forbidden', 'LICENSE_SUSPENDED', message) };
  }

  const running = holdings.find(
    (holding) => holding.subscriptionId && !holding.free && endOf(holding) > now.getTime(),
  );
  if (running)
    return alreadySubscribed('A subscription to this product is running at another price.', running);

  const lapsed = samePrice.at(-1);
  return lapsed ? { kind: 'extend', holding: lapsed } : { kind: 'new' };
}

function endOf({ license }: Holding): number {
  return license.validUntil?.getTime() ?? Infinity;
}

function alreadySubscribed(cause: string, { license, subscriptionId }: Holding): Placement {
  const advice = subscriptionId ? 'Change its plan once it ends, or send' : 'Send';
  const message = `${cause} ${advice} "additional": true to buy a separate licence.`;
  return {
    kind: 'refuse',
    error: new Conflict('ALREADY_SUBSCRIBED', message, { licenseId: license.id, subscriptionId }),
  };
}
