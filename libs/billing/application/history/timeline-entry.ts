import { type AuditEntry, isObject } from '#platform';

export const ACTOR_KINDS = ['CUSTOMER', 'STAFF', 'SYSTEM'] as const;
export type ActorKind = (typeof ACTOR_KINDS)[number];

export interface TimelineEntry {
  sequence: number;
  action: string;
  targetType: string;
  targetId: string;
  actor: { kind: ActorKind; id: string | null };
  reason: string | null;
  before: object | null;
  after: object | null;
  createdAt: Date;
}

/** Their reason is a code from the gateway, whoever set the payment off. */
const FAILED_PAYMENTS = ['order.failed', 'subscription.renewal-failed'];

export function entryForStaff(entry: AuditEntry): TimelineEntry {
  const { id: sequence, action, targetType, targetId, category, actorId, before, after, createdAt } = entry;
  const kind = category === 'ADMIN' ? 'STAFF' : actorId === null ? 'SYSTEM' : 'CUSTOMER';
  const reason = entry.reason ?? newCancellationReason(entry);
  return {
    sequence,
    action,
    targetType,
    targetId,
    actor: { kind, id: actorId },
    reason,
    before,
    after,
    createdAt,
  };
}

export function entryForCustomer(stored: AuditEntry): TimelineEntry {
  const entry = entryForStaff(stored);
  const { action, targetType, actor } = entry;
  const byCustomer = actor.kind === 'CUSTOMER';
  // The actor alone does not tell whose words they are: a job or a buyer's request may finish a refund by staff.
  const showsReason = FAILED_PAYMENTS.includes(action) || (byCustomer && targetType === 'subscription');
  return {
    ...entry,
    actor: { kind: actor.kind, id: byCustomer ? actor.id : null },
    reason: showsReason ? entry.reason : null,
    // What a subscription was before a transfer is the former owner's business.
    before: action === 'subscription.transferred' ? null : withoutCancellationWords(entry.before),
    after: withoutCancellationWords(entry.after),
  };
}

/** A cancellation keeps its reason in the state, where it is erased with its owner's account. */
function newCancellationReason({ before, after }: AuditEntry): string | null {
  const reason = cancellationIn(after)?.reason;
  return typeof reason === 'string' && reason !== cancellationIn(before)?.reason ? reason : null;
}

/** Later entries repeat the cancellation, and do not say whether staff wrote it. */
function withoutCancellationWords(state: object | null): object | null {
  const cancellation = cancellationIn(state);
  return cancellation ? { ...state, cancellation: { refundable: cancellation.refundable } } : state;
}

function cancellationIn(state: object | null): Record<string, unknown> | undefined {
  return isObject(state) && isObject(state.cancellation) ? state.cancellation : undefined;
}
