import { millisecondsBetween, plus, shareOf } from '#platform/domain';
import { type Cycle, periodEnd } from '../subscriptions/interval.js';
import { type Sale, totalOf } from './order-state.js';

/** When the first time of a subscription that the order starts at the cycle's anchor ends. */
export function firstTerm(order: Sale, cycle: Cycle): { endsAt: Date; isWholePeriod: boolean } {
  const [{ kind, freeDays, listAmount }, now] = [order, cycle.anchorAt];
  if (freeDays !== null) return { endsAt: plus(now, { days: freeDays }), isWholePeriod: false };
  const endsAt = periodEnd(cycle, 1);
  if (kind !== 'PLAN_CHANGE') return { endsAt, isWholePeriod: kind !== 'COMPLIMENTARY' };

  // The change could no longer be made, so its money buys as much of the new plan as it covers.
  const milliseconds = shareOf(millisecondsBetween(now, endsAt), totalOf(order), Math.max(listAmount, 1));
  return { endsAt: plus(now, { milliseconds: Math.max(milliseconds, 1) }), isWholePeriod: false };
}
