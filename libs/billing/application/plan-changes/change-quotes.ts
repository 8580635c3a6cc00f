import { Injectable } from '@nestjs/common';
import { type LicenseState, OrderGrants, Plans } from '#licensing';
import { extentOf, type Makeup } from '../../domain/makeup.js';
import { type ChangeWish, type Timing, timingOf } from '../../domain/subscriptions/change-timing.js';
import type { PlanTerms } from '../../domain/subscriptions/plan-terms.js';
import {
  amountDue,
  type Direction,
  directionOf,
  prorate,
  type Proration,
} from '../../domain/subscriptions/proration.js';
import type { SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { PaidPeriods } from '../subscriptions/paid-periods.js';
import { ChangeTargets, type TargetWish } from './change-targets.js';

export interface ChangeQuote extends Timing {
  to: PlanTerms;
  direction: Direction;
  proration: Proration;
}

export interface PlanOption extends PlanTerms, Makeup {
  tier: number;
  direction: Direction;
  /** Between the two prices, each for its own interval. */
  difference: number;
  amountDue: number;
  /** Null if the change cannot be made at present. */
  effectiveAt: Date | null;
}

export const NO_PRORATION: Proration = {
  credit: 0,
  charge: 0,
  discount: 0,
  forPaidTime: 0,
  startsPeriod: false,
};

/** What a change of plan would do and cost. The change itself is made from the same quote. */
@Injectable()
export class ChangeQuotes {
  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly targets: ChangeTargets,
    private readonly periods: PaidPeriods,
    private readonly plans: Plans,
    private readonly grants: OrderGrants,
  ) {}

  /** For a locked subscription. Throws if the change cannot be made. */
  async quote(
    state: SubscriptionState,
    license: LicenseState,
    wish: ChangeWish & TargetWish,
    now: Date,
  ): Promise<ChangeQuote> {
    const to = await this.targets.resolve(state, license, wish);
    const direction = directionFor(state, license, to, await this.plans.tiers(state.productId));
    const timing = timingOf(state, to, direction, wish, now);
    if (timing instanceof Error) throw timing;
    await this.grants.assertFits(
      license.id,
      { policy: to.policy, ...extentOf(to.makeup) },
      timing.effectiveAt,
    );
    const isPriced = timing.way === 'PRORATED' && wish.proration !== 'WAIVE';
    const proration = isPriced ? await this.prorate(state, to, timing.effectiveAt) : NO_PRORATION;
    return { ...timing, to, direction, proration };
  }

  async prorate(state: SubscriptionState, to: PlanTerms, at: Date): Promise<Proration> {
    return prorate(state, await this.periods.unused(state.licenseId, at), to);
  }

  /** The product's other prices in its currency, and a newer version of its own, lowest tier first. */
  options(id: string): Promise<PlanOption[]> {
    return this.subscriptions.change(id, async ({ state }, now, license) => {
      const tiers = await this.plans.tiers(state.productId);
      const unused = await this.periods.unused(state.licenseId, now);
      const options = (await this.targets.all(state, license)).map((to) => {
        const direction = directionFor(state, license, to, tiers);
        const timing = timingOf(state, to, direction, { byStaff: false }, now);
        const possible = timing instanceof Error ? undefined : timing;
        return {
          ...{
            ...to,
            ...to.makeup,
            direction,
            tier: tiers.get(to.planId) ?? 0,
            difference: to.amount - state.amount,
          },
          amountDue: possible?.way === 'PRORATED' ? amountDue(prorate(state, unused, to)) : 0,
          effectiveAt: possible?.effectiveAt ?? null,
        };
      });
      return options.sort((a, b) => a.tier - b.tier);
    });
  }
}

function directionFor(
  state: SubscriptionState,
  { planId }: LicenseState,
  to: PlanTerms,
  tiers: Map<string, number>,
): Direction {
  return directionOf({ ...state, tier: tiers.get(planId) ?? 0 }, { ...to, tier: tiers.get(to.planId) ?? 0 });
}
