import { shareOf } from '#platform/domain';
import { billFor } from '../bill.js';
import { sumOf } from '../lines.js';
import type { IntervalUnit } from '../subscriptions/interval.js';
import { isRunning, statusAt, type SubscriptionState } from '../subscriptions/subscription-state.js';

/** HELD is paused or suspended. */
export type Phase = 'IN_USE' | 'HELD' | 'ENDED';

/** What a subscription was worth from one moment until its next standing. */
export interface Standing {
  subscriptionId: string;
  since: Date;
  phase: Phase;
  monthlyValue: number;
  /** When it ends unless something is done, so that no figure waits for the job that stores the end. */
  lapsesAt: Date | null;
  periodsBought: number;
}

/** Four years have 1,461 days and 48 months. */
const UNITS_IN_MONTHS: Record<IntervalUnit, [units: number, months: number]> = {
  DAY: [1461, 48],
  WEEK: [1461, 48 * 7],
  MONTH: [1, 1],
  YEAR: [1, 12],
};

/** A trial or a complimentary subscription is worth nothing until it `hasPaidTime`. */
export function standingOf(
  state: SubscriptionState,
  hasPaidTime: boolean,
  former: Standing | null,
): Standing {
  const { id, updatedAt, paidThrough, periodsBought } = state;
  const lapses = statusAt(state, paidThrough) !== state.status;
  return {
    ...{ subscriptionId: id, since: updatedAt, periodsBought, lapsesAt: lapses ? paidThrough : null },
    phase: phaseOf(state, former),
    monthlyValue: hasPaidTime ? monthlyValueOf(state) : 0,
  };
}

function phaseOf(state: SubscriptionState, former: Standing | null): Phase {
  // Days that staff give bring an ended subscription back to use, but not back to paying.
  const staysEnded = former?.periodsBought === state.periodsBought && hasEnded(former, state.updatedAt);
  if (staysEnded || !isRunning(state)) return 'ENDED';
  return state.status === 'PAUSED' || state.status === 'SUSPENDED' ? 'HELD' : 'IN_USE';
}

function hasEnded({ phase, lapsesAt }: Standing, now: Date): boolean {
  return phase === 'ENDED' || (lapsesAt !== null && lapsesAt <= now);
}

function monthlyValueOf(state: SubscriptionState): number {
  const [units, months] = UNITS_IN_MONTHS[state.interval.unit];
  return shareOf(sumOf(billFor({ ...state, carried: [] })), units, months * state.interval.count);
}
