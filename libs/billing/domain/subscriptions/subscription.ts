import { randomUUID } from 'node:crypto';
import { AggregateRoot, type Owner } from '#platform/domain';
import { billFor } from '../bill.js';
import { afterPeriod, alreadyApplied, type Coupon } from '../coupon.js';
import { type CarriedLine, sumOf } from '../lines.js';
import type { OrderState } from '../orders/order-state.js';
import { compareIntervals, type Cycle, periodEnd } from './interval.js';
import { type Pause, resumed, usedUntil } from './pause.js';
import type { PriceTerms, ScheduledChange } from './plan-terms.js';
import * as events from './subscription-events.js';
import {
  type Cancellation,
  isOnTrial,
  isRenewalDue,
  isRunning,
  nextCheckOf,
  nextPeriod,
  nextRetry,
  renewsItself,
  statusAt,
  type SubscriptionState,
  wrongState,
} from './subscription-state.js';
import { type Move, statusAfter, type SubscriptionStatus } from './transitions.js';

export type NewSubscription = Cycle &
  Owner &
  PriceTerms &
  Pick<SubscriptionState, 'productId' | 'licenseId' | 'currency' | 'coupon'>;
export type RenewalSettings = Partial<Pick<SubscriptionState, 'autoRenew' | 'paymentMethodId'>>;

type Changes = Partial<Omit<SubscriptionState, 'status'>>;

export type PlanOutcome = Pick<Changes, 'anchorAt' | 'paidThrough' | 'scheduledChange'> &
  Pick<SubscriptionState, 'changeOrderId'>;

const MANUAL = { autoRenew: false, paymentMethodId: null };

export class Subscription extends AggregateRoot {
  constructor(private readonly data: SubscriptionState) {
    super();
  }

  /** With its first period paid or else, until `gift.endsAt`, for nothing. Periods then count from there. */
  static start(details: NewSubscription, gift?: { endsAt: Date; isTrial: boolean }): Subscription {
    const [now, paidThrough] = [details.anchorAt, gift?.endsAt ?? periodEnd(details, 1)];
    const subscription = new Subscription({
      ...details,
      ...MANUAL,
      ...{ id: randomUUID(), status: gift?.isTrial ? 'TRIAL' : 'ACTIVE', paidThrough, checkAt: paidThrough },
      ...{ trialEndsAt: gift?.isTrial ? paidThrough : null, convertedAt: null },
      ...{ carried: [], scheduledChange: null, changeOrderId: null, retryAt: null, cancellation: null },
      ...{ stoppedAt: null, pause: null, ownPauseEndedAt: null, createdAt: now, updatedAt: now },
      ...(gift
        ? { periodsBought: 0, anchorAt: paidThrough }
        : { periodsBought: 1, coupon: details.coupon && afterPeriod(details.coupon) }),
    });
    const change = { at: now, after: subscription.standing() };
    subscription.raise(new events.SubscriptionStarted(subscription.data, change));
    return subscription;
  }

  get state(): Readonly<SubscriptionState> {
    return this.data;
  }

  /** Adds a period that begins at `from`, and answers its end. */
  addPeriod(from: Date, now: Date): Date {
    const { anchorAt, paidThrough } = nextPeriod(this.data, from);
    const count = { periodsBought: this.data.periodsBought + 1, changeOrderId: null };
    const convertedAt = isOnTrial(this.data) ? now : this.data.convertedAt;
    this.move('addTime', events.SubscriptionRenewed, { ...count, anchorAt, paidThrough, convertedAt }, now);
    return paidThrough;
  }

  /** The owner chose to pay again. That lifts a cancellation, but does not bring the card's charges back. */
  buyPeriod(from: Date, order: { createdAt: Date }, now: Date): Date {
    if (!renewsItself(this.data) && !this.wasStoppedAfter(order))
      Object.assign(this.data, MANUAL, { cancellation: null });
    return this.addPeriod(from, now);
  }

  /** Uses up the coupon period and the carried lines that a paid order took. False if the coupon had run out. */
  settleBill({
    lines,
    coupon,
    redeemsCoupon,
  }: Pick<OrderState, 'lines' | 'coupon' | 'redeemsCoupon'>): boolean {
    const held = this.data.coupon;
    this.data.carried = this.data.carried.filter(
      ({ id }) => !lines.some((line) => 'id' in line && line.id === id),
    );
    if (!coupon) return true;
    if (redeemsCoupon) this.data.coupon = afterPeriod(coupon) ?? held;
    else if (held?.promotionId === coupon.promotionId) this.data.coupon = afterPeriod(held);
    else return false;
    return true;
  }

  /** For a subscription that has just been paid for. It cannot fail: the money is already taken. */
  renewBy(paymentMethodId: string | null, order: { createdAt: Date }, now: Date): void {
    if (this.wasStoppedAfter(order)) return;
    this.move('amend', events.SubscriptionConfigured, { autoRenew: true, paymentMethodId }, now);
  }

  applyCoupon(coupon: Coupon, now: Date): void {
    this.catchUp(now);
    if (this.data.coupon) throw alreadyApplied(this.data.coupon);
    this.move('configure', events.CouponApplied, this.rebilled({ coupon }, now), now);
  }

  removeCoupon(reason: string | undefined, now: Date): void {
    if (this.data.coupon) this.move('amend', events.CouponRemoved, { coupon: null }, now, reason);
  }

  /** Sets `amount` against a proration that has not been billed yet. Answers how much of it that took. */
  setOff(orderId: string, amount: number): number {
    const taken = Math.min(this.data.carried.find(({ id }) => id === orderId)?.amount ?? 0, amount);
    this.data.carried = this.data.carried
      .map((line) => (line.id === orderId ? { ...line, amount: line.amount - taken } : line))
      .filter((line) => line.amount !== 0);
    return taken;
  }

  /** Puts a line on the next invoice. */
  carry(line: CarriedLine, now: Date): void {
    const carried = [...this.data.carried, line];
    this.move('amend', events.NextInvoiceAdjusted, this.rebilled({ carried }, now), now, line.description);
  }

  /** Null calls it off. */
  scheduleChange(scheduledChange: ScheduledChange | null, reason: string | undefined, now: Date): void {
    if (scheduledChange)
      this.move('changePlan', events.PlanChangeScheduled, { scheduledChange }, now, reason);
    else if (this.data.scheduledChange)
      this.move('amend', events.PlanChangeCalledOff, { scheduledChange }, now, reason);
  }

  /** From here on the change is an order. */
  beginScheduledChange(now: Date): void {
    this.move('amend', events.PlanChangeDue, { scheduledChange: null }, now);
  }

  /** The paid time stays, unless `outcome` replaces it. Periods of another interval count from its end. */
  changePlan(
    { priceId, name, amount, interval, makeup }: PriceTerms,
    outcome: PlanOutcome,
    reason: string | undefined,
    now: Date,
  ): void {
    const { paidThrough, anchorAt } = this.data;
    const anchor = {
      anchorAt: compareIntervals(interval, this.data.interval) === 0 ? anchorAt : paidThrough,
    };
    const changes = { priceId, name, amount, interval, makeup, ...anchor, scheduledChange: null, ...outcome };
    // A renewal that failed at the former price is tried again at once.
    this.move('amend', events.PlanChanged, { ...changes, retryAt: now }, now, reason);
  }

  /** Paid time was taken back. */
  shortenTo(paidThrough: Date, reason: string, now: Date): void {
    this.move('amend', events.SubscriptionRescheduled, { paidThrough }, now, reason);
    this.catchUp(now);
  }

  /** Staff added time; later periods count from its end. */
  extendTo(paidThrough: Date, reason: string | undefined, now: Date): void {
    const [Event, dates] = [events.SubscriptionRescheduled, { anchorAt: paidThrough, paidThrough }];
    if (isOnTrial(this.data))
      this.move('extendTrial', Event, { ...dates, trialEndsAt: paidThrough }, now, reason);
    else this.move('addTime', Event, dates, now, reason);
    this.catchUp(now);
  }

  /** It follows its licence. The orders, the card and all that was agreed for later stay with the former owner. */
  transferTo({ ownerType, ownerId }: Owner, reason: string | undefined, now: Date): void {
    const cancellation = this.data.cancellation && {
      ...this.data.cancellation,
      reason: null,
      feedback: null,
    };
    if (this.data.carried.length > 0) this.raise(new events.CarriedLinesDropped(this.data, { at: now }));
    const agreed = { coupon: null, carried: [], scheduledChange: null };
    const changes = { ...MANUAL, ...agreed, ownerType, ownerId, cancellation };
    this.move('amend', events.SubscriptionTransferred, changes, now, reason);
    this.catchUp(now);
  }

  /** Naming a card, even the same one, tries an overdue renewal again at once. */
  configure({ autoRenew, paymentMethodId }: RenewalSettings, now: Date): void {
    this.catchUp(now);
    if (autoRenew && this.data.cancellation && isRunning(this.data))
      throw wrongState('The subscription is set to end. Reactivate it first.');
    const card = paymentMethodId === undefined ? {} : { paymentMethodId, retryAt: now };
    const changes = { ...card, autoRenew: autoRenew ?? this.data.autoRenew };
    this.move('configure', events.SubscriptionConfigured, changes, now);
    if (autoRenew === false) this.data.stoppedAt = now;
    this.catchUp(now);
  }

  /** Does nothing if it was paid for in another way, or stopped, while the charge was under way. */
  failRenewal(cause: string, now: Date): void {
    if (!isRenewalDue(this.data, now)) return;
    const retryAt = nextRetry(this.data.paidThrough, now);
    this.move('failRenewal', events.RenewalFailed, { retryAt }, now, cause);
    if (retryAt === null) this.move('expire', events.SubscriptionExpired, MANUAL, now, cause);
  }

  /** With no paid time left, that is now. Repeating it changes nothing. */
  cancelAtPeriodEnd(cancellation: Cancellation, now: Date): void {
    this.catchUp(now);
    this.data.stoppedAt = now;
    if (this.data.cancellation) return;
    this.move('configure', events.CancellationScheduled, { cancellation }, now);
    this.catchUp(now);
  }

  cancelNow(cancellation: Cancellation, now: Date): void {
    this.catchUp(now);
    this.data.stoppedAt = now;
    if (this.data.status === 'CANCELED') return;
    const paidThrough = now < this.data.paidThrough ? now : this.data.paidThrough;
    this.move('cancel', events.SubscriptionCanceled, { cancellation, paidThrough }, now);
  }

  reactivate(reason: string | undefined, now: Date): void {
    this.catchUp(now);
    if (this.data.cancellation || !isRunning(this.data))
      this.move('configure', events.SubscriptionReactivated, { cancellation: null }, now, reason);
  }

  pause(pause: Pause, reason: string | undefined, now: Date): void {
    this.catchUp(now);
    if (this.data.status === 'ACTIVE' && (this.data.cancellation || now >= this.data.paidThrough))
      throw wrongState('A subscription cannot be paused while it is set to end, or is being renewed.');
    this.move('pause', events.SubscriptionPaused, { pause }, now, reason);
  }

  /** Later periods count from the new end. Time that was taken back during the pause stays gone. */
  resume(reason: string | undefined, now: Date): void {
    const { pause, paidThrough: former } = this.data;
    const paidThrough = former < usedUntil(pause, now) ? former : resumed(former, pause, now);
    const anchorAt = paidThrough > former ? paidThrough : this.data.anchorAt;
    const ownPauseEndedAt = pause?.byStaff
      ? this.data.ownPauseEndedAt && resumed(this.data.ownPauseEndedAt, pause, now)
      : now;
    this.move('resume', events.SubscriptionResumed, { paidThrough, anchorAt, ownPauseEndedAt }, now, reason);
    this.catchUp(now);
  }

  /** Its licence was revoked, suspended or reinstated. */
  follow(move: 'cancel' | 'suspend' | 'reinstate', reason: string | undefined, now: Date): void {
    if (!statusAfter(move, this.data.status)) return;
    const Event = {
      cancel: events.SubscriptionCanceled,
      suspend: events.SubscriptionSuspended,
      reinstate: events.SubscriptionReinstated,
    }[move];
    const step = move === 'reinstate' && isOnTrial(this.data) ? 'reinstateTrial' : move;
    this.move(step, Event, move === 'cancel' ? MANUAL : {}, now, reason);
    this.catchUp(now);
  }

  /** Stores what time has done, and raises its event. */
  catchUp(now: Date): void {
    const status = statusAt(this.data, now);
    if (status === this.data.status) return;
    if (status === 'CANCELED') this.move('cancel', events.SubscriptionCanceled, {}, now);
    else this.move('expire', events.SubscriptionExpired, MANUAL, now);
  }

  /** An overdue renewal that comes to nothing need not wait for its next try. */
  private rebilled(changes: Changes, now: Date): Changes {
    return sumOf(billFor({ ...this.data, ...changes })) === 0 ? { ...changes, retryAt: now } : changes;
  }

  private wasStoppedAfter({ createdAt }: { createdAt: Date }): boolean {
    return this.data.stoppedAt !== null && this.data.stoppedAt > createdAt;
  }

  private move(
    move: Move,
    Event: events.SubscriptionEventClass,
    changes: Changes,
    now: Date,
    reason?: string,
  ): void {
    const status = statusAfter(move, this.data.status);
    if (!status) throw wrongState(`This cannot be done while the subscription is ${this.data.status}.`);
    const before = this.standing();
    Object.assign(this.data, changes, { status, updatedAt: now });
    if (status !== 'PAST_DUE') this.data.retryAt = null;
    if (status !== 'PAUSED') this.data.pause = null;
    if (status === 'CANCELED') Object.assign(this.data, { scheduledChange: null, changeOrderId: null });
    this.data.checkAt = nextCheckOf(this.data);
    this.raise(new Event(this.data, { at: now, before, after: this.standing(), reason }));
  }

  private standing(): { status: SubscriptionStatus } {
    const { status, ownerId, priceId, amount, paidThrough, autoRenew, paymentMethodId, retryAt } = this.data;
    const { cancellation, coupon, scheduledChange } = this.data;
    return {
      ...{ status, ownerId, priceId, amount, paidThrough, autoRenew, paymentMethodId, retryAt, cancellation },
      ...{
        quantity: this.data.makeup.quantity,
        coupon: coupon?.code ?? null,
        nextPriceId: scheduledChange?.to.priceId ?? null,
      },
    };
  }
}
