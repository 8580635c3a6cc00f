import type { Level, PaidTerm } from '#licensing';
import { earliest } from '#platform/domain';
import { type Cycle, isSameInterval, periodEnd } from '../subscriptions/interval.js';
import type { Fact } from './notice.js';
import { history, maySubscribeAlike, recurs, takenBack } from './payments.js';

/** What one licence should be: that of a single sale, or of a subscription with all its renewals. */
export interface Outcome<Payment extends Fact = Fact> extends PaidTerm {
  /** Tells it from the subject's other purchases. */
  line: string;
  level: Level;
  payments: number;
  lastPayment: Payment;
}

/** It depends on the set of facts alone, so neither their order nor a repeat can change it. */
export function outcomesOf<Known extends Fact>(known: Known[]): Outcome<Known>[] {
  const facts = history(known);
  const taken = takenBack(facts);
  const lines = new Map<string, { level: Level; first: Known; lastPayment: Known; payments: Set<Known> }>();
  for (const paid of facts.filter(({ kind }) => kind === 'PAID')) {
    const level = levelOf(paid, facts);
    const line = recurs(paid) ? `subscription ${level}` : paid.key;
    const { first = paid, payments = new Set<Known>() } = lines.get(line) ?? {};
    lines.set(line, { level, first, lastPayment: paid, payments: payments.add(paid) });
  }
  return [...lines].map(([line, { level, first, lastPayment, payments }]) => {
    const term = termOf(
      facts.filter((fact) => fact.kind !== 'PAID' || (payments.has(fact) && !taken.has(fact))),
    );
    const { standing = 'WITHDRAWN', startedAt = first.at, paidUntil = first.at } = term ?? {};
    return {
      ...{ line, level, lastPayment, payments: payments.size, startedAt, paidUntil },
      standing: standing === 'PAID' && taken.has(lastPayment) ? 'CUT_SHORT' : standing,
    };
  });
}

/** A renewal that names neither a payment nor a level goes on with what was last paid for. */
function levelOf(paid: Fact, facts: Fact[]): Level {
  if (paid.evidence !== 'IMPLIED' || paid.namesLevel) return paid.level;
  const last = facts.findLast(
    (other) =>
      other.kind === 'PAID' &&
      other.evidence !== 'IMPLIED' &&
      other.at <= paid.at &&
      recurs(other) &&
      maySubscribeAlike(other, paid),
  );
  return (last ?? paid).level;
}

interface Run {
  startedAt: Date;
  cycle: Cycle;
  periods: number;
  last: Fact;
  endedAt: Date | null;
}

/** Each payment adds a period: to the time that is left, or from its own date after a lapse or an end. */
function termOf(facts: Fact[]): PaidTerm | undefined {
  let run: Run | undefined;
  for (const fact of facts) {
    if (fact.kind === 'PAID') {
      if (fact.interval === null) return { standing: 'PAID', startedAt: fact.at, paidUntil: null };
      run = withPayment(run, fact, { anchorAt: fact.at, interval: fact.interval, timeZone: 'UTC' });
    } else if (run && maySubscribeAlike(run.last, fact)) {
      if (fact.kind === 'ENDED') run.endedAt ??= fact.at;
      if (fact.kind === 'RESUMED') run.endedAt = null;
    }
  }
  if (!run) return undefined;
  const paidUntil = earliest(periodEnd(run.cycle, run.periods), run.endedAt);
  return { standing: run.endedAt ? 'ENDED' : 'PAID', startedAt: run.startedAt, paidUntil };
}

function withPayment(run: Run | undefined, last: Fact, cycle: Cycle): Run {
  const afresh = { startedAt: last.at, cycle, periods: 1, last, endedAt: null };
  if (!run || run.endedAt) return afresh;
  const end = periodEnd(run.cycle, run.periods);
  if (end < last.at) return afresh;
  return isSameInterval(run.cycle.interval, cycle.interval)
    ? { ...run, last, periods: run.periods + 1 }
    : { ...afresh, cycle: { ...cycle, anchorAt: end } };
}
