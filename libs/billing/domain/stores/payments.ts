import { plus } from '#platform/domain';
import { type Fact, FACT_KINDS } from './notice.js';

/** No store renews faster, so within it a second report is of the same payment. */
const SAME_PAYMENT = { hours: 24 };
/** How far an undated refund can overtake its sale. */
const OVERTAKING = { minutes: 10 };

/** Each thing that happened, once and in order. */
export function history<Known extends Fact>(facts: Known[]): Known[] {
  const sorted = [...new Map(facts.map((fact) => [fact.key, fact])).values()].sort(
    (a, b) =>
      a.at.getTime() - b.at.getTime() ||
      FACT_KINDS.indexOf(a.kind) - FACT_KINDS.indexOf(b.kind) ||
      (a.key < b.key ? -1 : 1),
  );
  const kept: Known[] = [];
  for (const fact of sorted) if (!isRepeat(fact, kept) && !isEcho(fact, sorted)) kept.push(fact);
  return kept;
}

/** The payments in a `history` whose money went back to the buyer. */
export function takenBack(facts: Fact[]): Set<Fact> {
  const payments = facts.filter(({ kind }) => kind === 'PAID');
  const befell = ({ paymentId }: Fact, kind: Fact['kind']): boolean =>
    paymentId !== null && facts.some((fact) => fact.kind === kind && fact.paymentId === paymentId);
  const taken = new Set(
    payments.filter(
      (paid) => befell(paid, 'REFUNDED') || (befell(paid, 'DISPUTED') && !befell(paid, 'DISPUTE_WON')),
    ),
  );
  for (const refund of facts) {
    if (refund.kind !== 'REFUNDED' || befell(refund, 'PAID')) continue;
    const paid = likeliest(refund, payments, taken);
    if (paid) taken.add(paid);
  }
  return taken;
}

/** For a refund that names no known payment: the last one before it that it could be of. */
function likeliest(refund: Fact, payments: Fact[], taken: Set<Fact>): Fact | undefined {
  const possible = payments.filter(
    (paid) =>
      (refund.paymentId === null || paid.paymentId === null) &&
      recurs(paid) === recurs(refund) &&
      (!refund.namesLevel || paid.level === refund.level),
  );
  const earlier = possible.filter(({ at }) => at <= refund.at);
  if (earlier.length === 0 && refund.evidence === 'UNDATED')
    return possible.find(({ at }) => at <= plus(refund.at, OVERTAKING));
  const standing = earlier.filter((paid) => !taken.has(paid));
  return standing.findLast(({ level }) => level === refund.level) ?? standing.at(-1);
}

function isRepeat(fact: Fact, earlier: Fact[]): boolean {
  if (fact.evidence !== 'UNDATED') return false;
  const last = earlier.findLast(
    (other) =>
      recurs(other) === recurs(fact) &&
      (other.level === fact.level || (other.kind !== fact.kind && !(other.namesLevel && fact.namesLevel))),
  );
  return last?.kind === fact.kind && fact.at < plus(last.at, SAME_PAYMENT);
}

/** A subscription's first payment is no renewal, so nothing echoes it. */
function isEcho(fact: Fact, all: Fact[]): boolean {
  if (fact.evidence !== 'IMPLIED') return false;
  return all
    .filter((other) => other.kind === 'PAID' && recurs(other) && maySubscribeAlike(other, fact))
    .slice(1)
    .some(
      ({ evidence, at }) =>
        evidence !== 'IMPLIED' && fact.at < plus(at, SAME_PAYMENT) && at < plus(fact.at, SAME_PAYMENT),
    );
}

export function recurs({ interval }: Fact): boolean {
  return interval !== null;
}

export function maySubscribeAlike(one: Fact, other: Fact): boolean {
  return (
    one.subscriptionId === null ||
    other.subscriptionId === null ||
    one.subscriptionId === other.subscriptionId
  );
}
