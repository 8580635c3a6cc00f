import { plus } from '#platform/domain';

/** How many days before its end a licence's owner is reminded. */
export const LEADS = [1, 7, 30] as const;
export type Lead = (typeof LEADS)[number];

/** Whoever has just bought a month needs no word that it ends in 30 days. */
const QUIET_DAYS = 2;

/** The reminder that holds at `now`, for a term that runs from `startsAt` to `endsAt`. */
export function leadAt({ startsAt, endsAt }: { startsAt: Date; endsAt: Date }, now: Date): Lead | undefined {
  const lead = LEADS.find((days) => now < endsAt && endsAt <= plus(now, { days }));
  return lead !== undefined && plus(startsAt, { days: lead + QUIET_DAYS }) <= endsAt ? lead : undefined;
}

/** After an outage, fewer days may be left than the reminder's own. A day that has begun counts. */
export function daysLeft(endsAt: Date, now: Date): number {
  let days = 1;
  while (plus(now, { days }) < endsAt) days++;
  return days;
}
