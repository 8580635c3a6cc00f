import { InvalidInput } from '#platform/domain';
import { isSameWindow, type Limit, MAX_USAGE } from '../limit.js';
import { type Tally, WHOLE } from './tally.js';
import { type Moment, resetOf, windowOf } from './windows.js';

const NEVER = Number.MAX_SAFE_INTEGER;

/** How much of one limit is used. */
export interface Reading extends Limit {
  resource: string | null;
  used: number;
  remaining: number | null;
  /** Rounded down, so that 100 means that nothing is left. */
  percentage: number | null;
  resetsAt: Date | null;
}

/** A metric that has no limit has a limit of 0. */
export function limitsOn(metric: string, limits: Limit[]): Limit[] {
  const own = limits.filter((limit) => limit.metric === metric);
  return own.length > 0
    ? own
    : [{ metric, limit: 0, per: 'TOTAL', days: null, perResource: false, perSeat: false }];
}

/** The limits that are new or lower in `next`. A metric that it lacks falls to 0 in the windows that it had. */
export function tightenedLimits(present: Limit[], next: Limit[]): Limit[] {
  const dropped = present.filter(({ metric }) => !next.some((limit) => limit.metric === metric));
  return [...next, ...dropped.map((limit) => ({ ...limit, limit: 0 }))].filter(
    (rule) => (rule.limit ?? NEVER) < (present.find((held) => isSameWindow(held, rule))?.limit ?? NEVER),
  );
}

export function readingOf(rule: Limit, tally: Tally, moment: Moment): Reading {
  const [{ limit, perResource }, window] = [rule, windowOf(rule, moment)];
  const resource = perResource ? tally.resource : WHOLE;
  const used = perResource && resource === WHOLE ? 0 : tally.used(window, resource);
  return {
    ...rule,
    resource: resource === WHOLE ? null : resource,
    used,
    remaining: limit === null ? null : Math.max(limit - used, 0),
    percentage: limit === null ? null : percentageOf(used, limit),
    resetsAt: resetOf(rule, moment, used > 0 ? tally.oldestKey(window, resource) : undefined),
  };
}

/** The one with the least left and, of those, the one that resets last. */
export function tightest(readings: Reading[]): Reading {
  const resetTime = ({ resetsAt }: Reading): number => resetsAt?.getTime() ?? NEVER;
  return readings.toSorted(
    (a, b) => (a.remaining ?? NEVER) - (b.remaining ?? NEVER) || resetTime(b) - resetTime(a),
  )[0] as Reading;
}

export function allows(readings: Reading[], amount: number): boolean {
  return readings.every(({ remaining }) => remaining === null || amount <= remaining);
}

export function assertCountable(readings: Reading[], rise: number, field: string): void {
  if (readings.some(({ used }) => used + rise > MAX_USAGE))
    throw InvalidInput.of(field, `would take the count above ${MAX_USAGE}`);
}

function percentageOf(used: number, limit: number): number {
  return limit === 0 ? 100 : Math.min(Number((BigInt(used) * 100n) / BigInt(limit)), NEVER);
}
