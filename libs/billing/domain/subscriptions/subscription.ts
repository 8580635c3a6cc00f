import { AggregateRoot, type Owner } from '#platform/domain';
import * as events from '../events.js';
import { type Cycle, periodEnd, periodsUntil } from './interval.js';
import { type Pause, resumed, usedUntil } from './pause.js';
import {
  type Cancellation,
  dueAt,
  isRenewalDue,
  isRunning,
  type Move,
  nextRetry,
  renewsItself,
  resumesAt,
  statusAfter,
  statusAt,
  type SubscriptionState,
  wrongState,
} from './subscription-state.js';

export type NewSubscription = Cycle &
  Owner &
  Pick<SubscriptionState, 'id' | 'productId' | 'priceId' | 'licenseId' | 'amount' | 'currency'>;
export type RenewalSettings = Partial<Pick<SubscriptionState, 'autoRenew' | 'paymentMethodId'>>;

type Changes = Partial<Omit<SubscriptionState, 'status'>>;

const MANUAL = { autoRenew: false, paymentMethodId: null };

export class Subscription extends AggregateRoot {
  constructor(private readonly data: SubscriptionState) {
    super();
  }

  static start(details: NewSubscription): Subscription {
    const [now, paidThrough] = [details.anchorAt, periodEnd(details, 1)];
    const subscription = new Subscription({
      ...details,
      ...MANUAL,
      ...{ status: 'ACTIVE', paidThrough, checkAt: paidThrough, retryAt: null, cancellation: null },
      ...{ stoppedAt: null, pause: null, ownPauseEndedAt: null, createdAt: now, updatedAt: now },
    });
    subscription.raise(new events.SubscriptionStarted(details, { at: now, after: subscription.standing() }));
    return subscription;
  }

  get state(): Readonly<SubscriptionState> {
    return this.data;
  }

  /** Adds a period that begins at `from`, and answers its end. Off the present cycle, `from` is the new anchor. */
  addPeriod(from: Date, now: Date): Date {
    const continued =
      from.getTime() === this.data.paidThrough.getTime() ? periodsUntil(this.data, from) : null;
    const anchorAt = continued === null ? from : this.data.anchorAt;
    const paidThrough = periodEnd({ ...this.data, anchorAt }, (continued ?? 0) + 1);
    this.move('addTime', events.SubscriptionRenewed, { anchorAt, paidThrough }, now);
    return paidThrough;
  }

  /** The owner chose to pay again. That lifts a cancellation, but does not bring the card's charges back. */
  buyPeriod(from: Date, order: { amount: number; createdAt: Date }, now: Date): Date {
    if (!renewsItself(this.data) && !this.wasStoppedAfter(order))
      Object.assign(this.data, MANUAL, { amount: order.amount, cancellation: null });
    return this.addPeriod(from, now);
  }

  /** For a subscription that a card has just paid. It cannot fail: the money is already taken. */
  renewBy(paymentMethodId: string | null, order: { createdAt: Date }, now: Date): void {
    if (this.wasStoppedAfter(order)) return;
    this.move('amend', events.SubscriptionConfigured, { autoRenew: true, paymentMethodId }, now);
  }

  /** Paid time was taken back. */
  shortenTo(paidThrough: Date, reason: string, now: Date): void {
    this.move('amend', events.SubscriptionRescheduled, { paidThrough }, now, reason);
    this.catchUp(now);
  }

  /** Staff added time; later periods count from its end. */
  extendTo(paidThrough: Date, reason: string | undefined, now: Date): void {
    this.move('addTime', events.SubscriptionRescheduled, { anchorAt: paidThrough, paidThrough }, now, reason);
    this.catchUp(now);
  }

  /** It follows its licence. The orders and the card stay with the former owner. */
  transferTo({ ownerType, ownerId }: Owner, reason: string | undefined, now: Date): void {
    const cancellation = this.data.cancellation && {
      ...this.data.cancellation,
      reason: null,
      feedback: null,
    };
    const changes = { ...MANUAL, ownerType, ownerId, cancellation };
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
    this.move(move, Event, move === 'cancel' ? MANUAL : {}, now, reason);
    this.catchUp(now);
  }

  /** Stores what time has done, and raises its event. */
  catchUp(now: Date): void {
    const status = statusAt(this.data, now);
    if (status === this.data.status) return;
    if (status === 'CANCELED') this.move('cancel', events.SubscriptionCanceled, {}, now);
    else this.move('expire', events.SubscriptionExpired, MANUAL, now);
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
    this.data.checkAt = dueAt(this.data) ?? resumesAt(this.data);
    this.raise(new Event(this.data, { at: now, before, after: this.standing(), reason }));
  }

  private standing(): object {
    const { status, ownerId, priceId, paidThrough, autoRenew, paymentMethodId, retryAt, cancellation } =
      this.data;
    return { status, ownerId, priceId, paidThrough, autoRenew, paymentMethodId, retryAt, cancellation };
  }
}
