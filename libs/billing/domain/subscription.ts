import { AggregateRoot, type Owner } from '#platform/domain';
import * as events from './events.js';
import { type Cycle, periodEnd, periodsUntil } from './interval.js';

export const SUBSCRIPTION_STATUSES = ['ACTIVE', 'EXPIRED', 'CANCELED'] as const;
export type SubscriptionStatus = (typeof SUBSCRIPTION_STATUSES)[number];

export interface SubscriptionState extends Cycle, Owner {
  id: string;
  productId: string;
  priceId: string;
  licenseId: string;
  /** As last stored; see `statusAt`. */
  status: SubscriptionStatus;
  /** Equal to its licence's `validUntil`. */
  paidThrough: Date;
  createdAt: Date;
  updatedAt: Date;
}

export function statusAt({ status, paidThrough }: SubscriptionState, now: Date): SubscriptionStatus {
  if (status === 'CANCELED') return status;
  return now < paidThrough ? 'ACTIVE' : 'EXPIRED';
}

export class Subscription extends AggregateRoot {
  constructor(private readonly data: SubscriptionState) {
    super();
  }

  static start(
    details: Omit<SubscriptionState, 'status' | 'paidThrough' | 'createdAt' | 'updatedAt'>,
  ): Subscription {
    const [now, paidThrough] = [details.anchorAt, periodEnd(details, 1)];
    const subscription = new Subscription({
      ...details,
      status: 'ACTIVE',
      paidThrough,
      createdAt: now,
      updatedAt: now,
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
    this.change(events.SubscriptionRenewed, { anchorAt, paidThrough }, now);
    return paidThrough;
  }

  /** Paid time was taken back. */
  shortenTo(paidThrough: Date, reason: string, now: Date): void {
    this.change(events.SubscriptionRescheduled, { paidThrough }, now, reason);
  }

  /** Staff added time; later periods count from its end. */
  extendTo(paidThrough: Date, reason: string | undefined, now: Date): void {
    this.change(events.SubscriptionRescheduled, { anchorAt: paidThrough, paidThrough }, now, reason);
  }

  /** It follows its licence. The orders stay with whoever paid them. */
  transferTo({ ownerType, ownerId }: Owner, reason: string | undefined, now: Date): void {
    this.change(events.SubscriptionTransferred, { ownerType, ownerId }, now, reason);
  }

  cancel(reason: string | undefined, now: Date): void {
    if (this.data.status !== 'CANCELED')
      this.change(events.SubscriptionCanceled, { status: 'CANCELED' }, now, reason);
  }

  /** Stores what time has done, and raises its event. */
  catchUp(now: Date): void {
    if (this.data.status === 'ACTIVE' && now >= this.data.paidThrough)
      this.change(events.SubscriptionExpired, {}, now);
  }

  private change(
    Event: events.SubscriptionEventClass,
    changes: Partial<SubscriptionState>,
    now: Date,
    reason?: string,
  ): void {
    const before = this.standing();
    Object.assign(this.data, changes, { updatedAt: now });
    this.data.status = statusAt(this.data, now);
    this.raise(new Event(this.data, { at: now, before, after: this.standing(), reason }));
  }

  private standing(): object {
    const { status, ownerId, priceId, paidThrough } = this.data;
    return { status, ownerId, priceId, paidThrough };
  }
}
