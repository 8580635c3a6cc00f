import { Injectable } from '@nestjs/common';
import type { LicenseState } from '#licensing';
import { Conflict, InvalidInput } from '#platform/domain';
import { fitted, type MakeupWish, meets } from '../../domain/makeup.js';
import { type Item, ownItem, planTermsOf } from '../../domain/orders/new-order.js';
import { isSameInterval } from '../../domain/subscriptions/interval.js';
import type { PlanTerms } from '../../domain/subscriptions/plan-terms.js';
import type { SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { Catalog } from '../catalog.js';
import { Deals } from '../orders/deals.js';

export interface TargetWish extends MakeupWish {
  /** Its own, if not given. */
  priceId?: string;
  /** Take its own price's newest version along with other seats or add-ons. */
  newestVersion?: boolean;
}

/** What a subscription can change to. */
@Injectable()
export class ChangeTargets {
  constructor(
    private readonly catalog: Catalog,
    private readonly deals: Deals,
  ) {}

  /** Other seats or add-ons keep its version. Its own price with nothing else changed is that price's newest version. */
  async resolve(state: SubscriptionState, license: LicenseState, wish: TargetWish): Promise<PlanTerms> {
    const { priceId = state.priceId } = wish;
    if (wish.priceId === undefined && state.scheduledChange) {
      const message = 'Another change is scheduled. Call it off, or name a priceId to replace it.';
      throw new Conflict('PLAN_CHANGE_SCHEDULED', message);
    }
    const isResized = !meets(state.makeup, wish);
    if (priceId === state.priceId && isResized && !wish.newestVersion)
      return termsOf(await this.deals.compose(ownItem(state, license), wish));
    if (wish.priceId === undefined && !wish.newestVersion) throw unchanged();

    const item = await this.catalog.item(priceId, state.ownerId);
    if (item.productId !== state.productId) throw InvalidInput.of('priceId', 'is for another product');
    if (item.currency !== state.currency)
      throw InvalidInput.of(
        'priceId',
        `is in ${item.currency}, and the subscription stays in ${state.currency}`,
      );
    if (!isResized && isHeld(item, state, license)) throw unchanged();
    return termsOf(await this.deals.compose(withHeldAddOns(item, state), wish, state.makeup));
  }

  /** Each recurring price on sale, with as many of its seats and add-ons as that allows. */
  async all(state: SubscriptionState, license: LicenseState): Promise<PlanTerms[]> {
    const targets: PlanTerms[] = [];
    for (const offered of await this.catalog.itemsOf(state.productId, state.currency)) {
      if (!offered.interval || isHeld(offered, state, license)) continue;
      const item = withHeldAddOns(offered, state);
      const possible = [...item.makeup.addOns, ...(await this.deals.onSaleWith(item))];
      const addOns = state.makeup.addOns.filter(({ code, quantity }) =>
        possible.some(
          (addOn) => addOn.code === code && Math.max(addOn.maxQuantity, addOn.quantity) >= quantity,
        ),
      );
      const quantity = fitted(state.makeup.quantity, item.makeup.bands);
      targets.push(termsOf(await this.deals.compose(item, { quantity, addOns })));
    }
    return targets;
  }
}

function isHeld(
  item: Item,
  { priceId, makeup }: SubscriptionState,
  { policySnapshot }: LicenseState,
): boolean {
  return (
    item.priceId === priceId &&
    item.makeup.priceVersion === makeup.priceVersion &&
    item.policy.planVersion === policySnapshot.planVersion
  );
}

/** An add-on's rate is for one interval, so with another it is bought anew. */
function withHeldAddOns(item: Item, { interval, makeup }: SubscriptionState): Item {
  return isSameInterval(item.interval, interval)
    ? { ...item, makeup: { ...item.makeup, addOns: makeup.addOns } }
    : item;
}

function termsOf(item: Item): PlanTerms {
  if (!item.interval) throw InvalidInput.of('priceId', 'is a single purchase');
  return planTermsOf({ ...item, interval: item.interval });
}

function unchanged(): Conflict {
  return new Conflict(
    'SAME_PRICE',
    'The subscription already has this price, these seats and these add-ons.',
  );
}
