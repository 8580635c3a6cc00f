import { InvalidInput } from '#platform/domain';

export const LIMIT_WINDOWS = ['DAY', 'MONTH', 'PERIOD', 'ROLLING', 'TOTAL'] as const;
export type LimitWindow = (typeof LIMIT_WINDOWS)[number];

/** How much of something that is counted a licence may use. */
export interface Limit {
  /** In lower case. */
  metric: string;
  /** Null for no limit. */
  limit: number | null;
  per: LimitWindow;
  /** The length of a ROLLING window. */
  days: number | null;
  /** Each resource, such as a form, has the whole limit to itself. */
  perResource: boolean;
  /** The limit is multiplied by the licence's seats. */
  perSeat: boolean;
}

export type NewLimit = Pick<Limit, 'metric' | 'limit' | 'per'> & Partial<Limit>;

/** Far below 2^53, so that sums of uses stay exact. */
export const MAX_USAGE = 1_000_000_000_000_000;

export function isSameWindow(one: Limit, other: Limit): boolean {
  return (
    one.metric === other.metric &&
    one.per === other.per &&
    one.days === other.days &&
    one.perResource === other.perResource
  );
}

export function checkedLimits(given: NewLimit[]): Limit[] {
  const limits = given.map(
    ({ metric, limit, per, days = null, perResource = false, perSeat = false }, index) => {
      if ((per === 'ROLLING') !== (days !== null))
        throw InvalidInput.of(`limits.${index}.days`, 'is required for a ROLLING limit, and for no other');
      return { metric, limit, per, days, perResource, perSeat };
    },
  );
  const repeated = limits.findIndex((limit, index) =>
    limits.slice(0, index).some((earlier) => isSameWindow(earlier, limit)),
  );
  if (repeated >= 0)
    throw InvalidInput.of(`limits.${repeated}`, 'repeats the metric and window of an earlier limit');
  return limits;
}
