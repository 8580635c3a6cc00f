import type { GraceRule } from '#licensing';
import { Conflict, type Currency, type Owner, plus } from '#platform/domain';
import type { Cycle } from './interval.js';
import type { Pause } from './pause.js';

export const SUBSCRIPTION_STATUSES = [
  'ACTIVE',
  'PAST_DUE',
  'PAUSED',
  'SUSPENDED',
  'CANCELED',
  'EXPIRED',
] as const;
export type SubscriptionStatus = (typeof SUBSCRIPTION_STATUSES)[number];

export interface Cancellation {
  reason: string | null;
  feedback: string | null;
  /** What was paid for the time that it gave up. Nothing is refunded until staff do so. */
  refundable: number;
}

export interface SubscriptionState extends Cycle, Owner {
  id: string;
  productId: string;
  priceId: string;
  licenseId: string;
  /** What it was sold for. Automatic renewals keep to it, whatever the catalogue says later. */
  amount: number;
  currency: Currency;
  /** As last stored; see `statusAt`. */
  status: SubscriptionStatus;
  /** Equal to its licence's `validUntil`. */
  paidThrough: Date;
  autoRenew: boolean;
  /** Null follows the owner's default card. */
  paymentMethodId: string | null;
  /** The next try, while it is past due. */
  retryAt: Date | null;
  /** While it is set on a running subscription, that ends with its paid time. */
  cancellation: Cancellation | null;
  /** When the owner last cancelled or turned renewal off. An order placed before that does not undo it. */
  stoppedAt: Date | null;
  pause: Pause | null;
  /** When the last pause that the owner asked for ended. */
  ownPauseEndedAt: Date | null;
  /** When the renewal job must look at it next. */
  checkAt: Date | null;
  createdAt: Date;
  updatedAt: Date;
}

const RETRY_DAYS = [1, 3, 5];

const RUNNING = { ACTIVE: 'ACTIVE', PAST_DUE: 'PAST_DUE', PAUSED: 'PAUSED', SUSPENDED: 'SUSPENDED' } as const;
const ENDED = { CANCELED: 'CANCELED', EXPIRED: 'EXPIRED' } as const;

/** For each move, the statuses that allow it and where each leads. Nothing else changes a status. */
export const TRANSITIONS = {
  addTime: {
    ACTIVE: 'ACTIVE',
    PAST_DUE: 'ACTIVE',
    PAUSED: 'PAUSED',
    SUSPENDED: 'SUSPENDED',
    CANCELED: 'ACTIVE',
    EXPIRED: 'ACTIVE',
  },
  amend: { ...RUNNING, ...ENDED },
  configure: RUNNING,
  failRenewal: { ACTIVE: 'PAST_DUE', PAST_DUE: 'PAST_DUE' },
  expire: { ACTIVE: 'EXPIRED', PAST_DUE: 'EXPIRED' },
  cancel: {
    ACTIVE: 'CANCELED',
    PAST_DUE: 'CANCELED',
    PAUSED: 'CANCELED',
    SUSPENDED: 'CANCELED',
    EXPIRED: 'CANCELED',
  },
  pause: { ACTIVE: 'PAUSED' },
  resume: { PAUSED: 'ACTIVE' },
  suspend: { ACTIVE: 'SUSPENDED', PAST_DUE: 'SUSPENDED' },
  reinstate: { SUSPENDED: 'ACTIVE' },
} as const satisfies Record<string, Partial<Record<SubscriptionStatus, SubscriptionStatus>>>;

export type Move = keyof typeof TRANSITIONS;

export function statusAfter(move: Move, status: SubscriptionStatus): SubscriptionStatus | undefined {
  return (TRANSITIONS[move] as Partial<Record<SubscriptionStatus, SubscriptionStatus>>)[status];
}

export function wrongState(message: string): Conflict {
  return new Conflict('INVALID_SUBSCRIPTION_STATE', message);
}

export function isRunning({ status }: Pick<SubscriptionState, 'status'>): boolean {
  return status in RUNNING;
}

export function renewsItself(state: SubscriptionState): boolean {
  return isRunning(state) && state.autoRenew && state.cancellation === null;
}

/** One that renews itself stays ACTIVE past its end until the charge is decided. */
export function statusAt(state: SubscriptionState, now: Date): SubscriptionStatus {
  const { status, paidThrough, cancellation } = state;
  if (statusAfter('expire', status) === undefined || now < paidThrough || renewsItself(state)) return status;
  return cancellation ? 'CANCELED' : 'EXPIRED';
}

/** When its paid time ends, or else when a failed renewal is tried again. */
export function dueAt({ status, paidThrough, retryAt }: SubscriptionState): Date | null {
  return status === 'ACTIVE' ? paidThrough : status === 'PAST_DUE' ? retryAt : null;
}

export function resumesAt({ pause }: SubscriptionState): Date | null {
  return pause?.resumeAt ? new Date(pause.resumeAt) : null;
}

export function isRenewalDue(state: SubscriptionState, now: Date): boolean {
  const due = dueAt(state);
  return renewsItself(state) && due !== null && due <= now;
}

/** Counted from the due date, so an extra try with a new card uses up none. Null after the last. */
export function nextRetry(due: Date, now: Date): Date | null {
  return RETRY_DAYS.map((days) => plus(due, { days })).find((retry) => retry > now) ?? null;
}

/** The day covers the gap between a period's end and its renewal. */
export function graceRuleOf({ cancellation, autoRenew }: SubscriptionState): GraceRule {
  return cancellation ? 'NONE' : autoRenew ? 'AT_LEAST_A_DAY' : 'PLAN';
}
