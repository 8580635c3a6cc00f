import { plus } from '#platform/domain';
import { endOfTerm, type Terms } from '../policy.js';

/** A row's dates. Null is an empty cell. */
export interface WrittenTerm {
  validFrom: Date | null;
  validUntil: Date | null;
  /** The row says that it never ends, whatever its plan's duration. */
  isEndless: boolean;
}

export interface Term {
  validFrom: Date;
  validUntil: Date | null;
}

/** Without a start it begins `now`; one that has already ended is taken to have run for its plan's duration. */
export function termAt({ validFrom, validUntil, isEndless }: WrittenTerm, plan: Terms, now: Date): Term {
  const hasEnded = validUntil !== null && validUntil <= now;
  const start = validFrom ?? (hasEnded ? plus(validUntil, { days: -Math.max(plan.durationDays, 1) }) : now);
  return { validFrom: start, validUntil: validUntil ?? (isEndless ? null : endOfTerm(plan, start)) };
}
