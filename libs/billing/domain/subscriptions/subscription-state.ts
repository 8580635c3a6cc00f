import type { GraceRule } from '#licensing';
import { Conflict, type Currency, type Owner, plus } from '#platform/domain';
import type { Coupon } from '../coupon.js';
import type { CarriedLine } from '../lines.js';
import { type Cycle, periodEnd, periodsUntil } from './interval.js';
import type { Pause } from './pause.js';
import type { PriceTerms, ScheduledChange } from './plan-terms.js';
import { RUNNING, statusAfter, type SubscriptionStatus } from './transitions.js';

export interface Cancellation {
  reason: string | null;
  feedback: string | null;
  /** What was paid for the time that it gave up. Nothing is refunded until staff do so. */
  refundable: number;
  /** By order id: what stays paid after a prorated refund. */
  keeps: Record<string, number>;
}

/** Automatic renewals keep to its price terms, whatever the catalogue says later. */
export interface SubscriptionState extends Cycle, Owner, PriceTerms {
  id: string;
  productId: string;
  licenseId: string;
  currency: Currency;

  /** As last stored; see `statusAt`. */
  status: SubscriptionStatus;
  /** Equal to its licence's `validUntil`. */
  paidThrough: Date;
  /** Counts every period ever bought, so that each has a number of its own for its invoice. */
  periodsBought: number;
  autoRenew: boolean;
  /** Null follows the owner's default card. */
  paymentMethodId: string | null;
  /** The next try, while it is past due. */
  retryAt: Date | null;
  /** Null unless it began as a trial. */
  trialEndsAt: Date | null;
  /** When a trial was first paid for. */
  convertedAt: Date | null;
  coupon: Coupon | null;
  carried: CarriedLine[];
  scheduledChange: ScheduledChange | null;
  /** The order of the last plan change, while refunding it would restore the earlier plan. */
  changeOrderId: string | null;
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

export function wrongState(message: string): Conflict {
  return new Conflict('INVALID_SUBSCRIPTION_STATE', message);
}

export function isRunning({ status }: Pick<SubscriptionState, 'status'>): boolean {
  return status in RUNNING;
}

/** It began as a trial and has never been paid for, whether or not the trial is over. */
export function isOnTrial({ trialEndsAt, convertedAt }: SubscriptionState): boolean {
  return trialEndsAt !== null && convertedAt === null;
}

export function renewsItself(state: SubscriptionState): boolean {
  return isRunning(state) && state.autoRenew && state.cancellation === null;
}

/** One that renews itself keeps its status past its end until the charge is decided. */
export function statusAt(state: SubscriptionState, now: Date): SubscriptionStatus {
  const { status, paidThrough, cancellation } = state;
  if (statusAfter('expire', status) === undefined || now < paidThrough || renewsItself(state)) return status;
  return cancellation ? 'CANCELED' : 'EXPIRED';
}

/** When its paid time ends, or else when a failed renewal is tried again. */
export function dueAt({ status, paidThrough, retryAt }: SubscriptionState): Date | null {
  return status === 'ACTIVE' || status === 'TRIAL' ? paidThrough : status === 'PAST_DUE' ? retryAt : null;
}

/** The dates after one more period that begins at `from`. Off the present cycle, `from` is the new anchor. */
export function nextPeriod(
  state: SubscriptionState,
  from: Date,
): Pick<SubscriptionState, 'anchorAt' | 'paidThrough'> {
  const continued = from.getTime() === state.paidThrough.getTime() ? periodsUntil(state, from) : null;
  const anchorAt = continued === null ? from : state.anchorAt;
  return { anchorAt, paidThrough: periodEnd({ ...state, anchorAt }, (continued ?? 0) + 1) };
}

export function resumesAt({ pause }: SubscriptionState): Date | null {
  return pause?.resumeAt ? new Date(pause.resumeAt) : null;
}

/** A scheduled change waits out a pause or suspension, and is not made for time that will not be bought. */
export function changesAt({
  scheduledChange,
  status,
  paidThrough,
  cancellation,
}: SubscriptionState): Date | null {
  if (!scheduledChange || statusAfter('changePlan', status) === undefined) return null;
  if (scheduledChange.at !== null) return new Date(scheduledChange.at);
  return cancellation ? null : paidThrough;
}

export function nextCheckOf(state: SubscriptionState): Date | null {
  const dates = [dueAt(state), resumesAt(state), changesAt(state)].filter((date) => date !== null);
  return dates.sort((a, b) => a.getTime() - b.getTime())[0] ?? null;
}

export function isRenewalDue(state: SubscriptionState, now: Date): boolean {
  const due = dueAt(state);
  return renewsItself(state) && due !== null && due <= now;
}

/** Counted from the due date, so an extra try with a new card uses up none. Null after the last. */
export function nextRetry(due: Date, now: Date): Date | null {
  return RETRY_DAYS.map((days) => plus(due, { days })).find((retry) => retry > now) ?? null;
}

export function lastRetry(due: Date): Date {
  return plus(due, { days: Math.max(...RETRY_DAYS) });
}

/** The day covers the gap between a period's end and its renewal. A trial that nobody will pay for just ends. */
export function graceRuleOf(state: SubscriptionState): GraceRule {
  if (state.cancellation) return 'NONE';
  return state.autoRenew ? 'AT_LEAST_A_DAY' : isOnTrial(state) ? 'NONE' : 'PLAN';
}
