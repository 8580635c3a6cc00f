import { type Interval, periodEnd } from './interval.js';

interface Costed {
  amount: number;
  interval: Interval | null;
  policy: { licenseType: string; durationDays: number };
}

/** By what the same time costs, then by the amount. A perpetual licence has no such rate, and comes last. */
export function compareCost(one: Costed, other: Costed): number {
  return rateOf(one) - rateOf(other) || one.amount - other.amount;
}

/** Taken over many periods, so that months count with their average length. */
function rateOf({ amount, interval, policy }: Costed): number {
  if (!interval && policy.licenseType === 'PERPETUAL') return amount === 0 ? 0 : Number.MAX_VALUE;
  const term: Interval = interval ?? { unit: 'DAY', count: policy.durationDays };
  return amount / periodEnd({ anchorAt: new Date(0), interval: term, timeZone: 'UTC' }, 48).getTime();
}
