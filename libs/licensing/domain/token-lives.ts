import { earliest, millisecondsBetween, plus } from '#platform/domain';
import type { Terms } from './policy.js';

const SESSION_TOKEN_MINUTES = 15;

export function sessionTokenEnd(graceUntil: Date | null, now: Date): Date {
  return earliest(plus(now, { minutes: SESSION_TOKEN_MINUTES }), graceUntil);
}

/** Null when there is no offline use: the plan allows none, or only grace is left. */
export function offlineTokenEnd(
  { allowOfflineDays }: Terms,
  validUntil: Date | null,
  now: Date,
): Date | null {
  const end = earliest(plus(now, { days: allowOfflineDays }), validUntil);
  return end > now ? end : null;
}

export function halfway(start: Date, end: Date): Date {
  return plus(start, { milliseconds: Math.ceil(millisecondsBetween(start, end) / 2) });
}
