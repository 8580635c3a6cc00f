import type { OwnerType } from '#platform/domain';
import { isSameWindow, type Limit, MAX_USAGE } from './limit.js';
import type { Terms } from './policy.js';

export const MAX_SEATS = 10_000;

/** What one unit of an add-on gives. */
export interface AddOnEffect {
  entitlements: string[];
  limits: Limit[];
  extraActivations: number;
  extraSessions: number;
}

export interface AddOn extends AddOnEffect {
  code: string;
  name: string;
  quantity: number;
}

/** How much of a plan a licence holds. */
export interface Extent {
  seats: number;
  addOns: AddOn[];
}

export interface Holder extends Extent {
  ownerType: OwnerType;
  policySnapshot: Terms;
}

/** Devices and sessions that are shared: by everyone on a floating licence, or by one holder of a named seat. */
export type PoolLimits = Pick<Terms, 'maxActivations' | 'maxConcurrentSessions'>;

/** A user's own licence has nobody to name, so its seats always float. */
export function hasNamedSeats({ ownerType, policySnapshot }: Holder): boolean {
  return ownerType === 'ORG' && policySnapshot.seating === 'NAMED';
}

export function guestSeatsOf(holder: Holder): number {
  return hasNamedSeats(holder) ? holder.seats * holder.policySnapshot.guestsPerSeat : 0;
}

export function poolLimitsOf(holder: Holder): PoolLimits {
  const [{ policySnapshot: terms, addOns }, seats] = [holder, hasNamedSeats(holder) ? 1 : holder.seats];
  const extra = (kind: 'extraActivations' | 'extraSessions'): number =>
    addOns.reduce((sum, addOn) => sum + addOn[kind] * addOn.quantity, 0);
  return {
    maxActivations: terms.maxActivations * seats + extra('extraActivations'),
    maxConcurrentSessions: terms.maxConcurrentSessions * seats + extra('extraSessions'),
  };
}

/** Those of the whole licence. */
export function deviceLimitsOf(holder: Holder): PoolLimits {
  const pools = hasNamedSeats(holder) ? holder.seats + guestSeatsOf(holder) : 1;
  const { maxActivations, maxConcurrentSessions } = poolLimitsOf(holder);
  return { maxActivations: maxActivations * pools, maxConcurrentSessions: maxConcurrentSessions * pools };
}

export function entitlementsOf(
  {
    policySnapshot,
    addOns,
  }: {
    policySnapshot: Pick<Terms, 'entitlements' | 'guestEntitlements'>;
    addOns: Pick<AddOn, 'entitlements'>[];
  },
  isGuest = false,
): string[] {
  if (isGuest && policySnapshot.guestEntitlements) return policySnapshot.guestEntitlements;
  return [...new Set([policySnapshot, ...addOns].flatMap(({ entitlements }) => entitlements))];
}

/**
 * The plan's limits plus its add-ons', for all seats. An add-on raises the limit with its metric and window.
 * It brings a metric that the plan lacks, but no new window for one that it has: that would be a restriction.
 */
export function limitsOf({ policySnapshot, seats, addOns }: Omit<Holder, 'ownerType'>): Limit[] {
  const times = ({ limit, perSeat }: Limit, units: number): number | null =>
    limit === null ? null : Math.min(limit * units * (perSeat ? seats : 1), MAX_USAGE);
  const limits = policySnapshot.limits.map((limit) => ({ ...limit, limit: times(limit, 1) }));
  for (const addOn of addOns) {
    for (const raise of addOn.limits) {
      const [amount, raised] = [
        times(raise, addOn.quantity),
        limits.find((limit) => isSameWindow(limit, raise)),
      ];
      if (raised)
        raised.limit =
          raised.limit === null || amount === null ? null : Math.min(raised.limit + amount, MAX_USAGE);
      else if (!policySnapshot.limits.some(({ metric }) => metric === raise.metric))
        limits.push({ ...raise, limit: amount });
    }
  }
  return limits;
}
