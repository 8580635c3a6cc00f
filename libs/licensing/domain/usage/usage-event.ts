import type { LimitWindow } from '../limit.js';
import type { Reading } from './reading.js';
import { addDays, dayOf, type Moment } from './windows.js';

export const USAGE_KINDS = ['CONSUME', 'GIVE_BACK', 'SET', 'RESET'] as const;
export type UsageKind = (typeof USAGE_KINDS)[number];

/** Events, and with them their idempotency keys. */
export const EVENT_RETENTION_DAYS = 90;
/** Daily history and finished windows. It must outlast the longest ROLLING window. */
export const HISTORY_RETENTION_DAYS = 400;

/** One change to a licence's counts. */
export interface UsageEvent {
  id: string;
  licenseId: string;
  /** Null if no user was named, or their account is deleted. */
  userId: string | null;
  kind: UsageKind;
  metric: string;
  resource: string | null;
  /** What was used, given back or cleared; for SET, the new level. */
  amount: number;
  /** How much of a use has been given back by its id. */
  givenBack: number;
  day: string;
  periodKey: string;
  /** The tightest window just afterwards, kept for a repeat of the request. */
  reading: Omit<Reading, 'resetsAt'>;
  resetsAt: Date | null;
  createdAt: Date;
}

/** The last day to keep what is written now about a window of this kind. */
export function keptUntil(per: LimitWindow, { day, timeZone, period }: Moment): string {
  return addDays(
    per === 'PERIOD' && period.endsAt ? dayOf(period.endsAt, timeZone) : day,
    HISTORY_RETENTION_DAYS,
  );
}
