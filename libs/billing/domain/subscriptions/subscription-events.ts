import { AuditedEvent, type Change } from '#platform/domain';
import type { SubscriptionState } from './subscription-state.js';
import type { SubscriptionStatus } from './transitions.js';

interface SubscriptionChange extends Pick<Change, 'at' | 'after' | 'reason'> {
  before?: { status: SubscriptionStatus };
}

export abstract class SubscriptionEvent extends AuditedEvent {
  /** The subscription just after the event. */
  readonly subscription: Readonly<SubscriptionState>;
  readonly formerStatus: SubscriptionStatus | undefined;

  constructor(subscription: SubscriptionState, change: SubscriptionChange) {
    super({ ...change, targetType: 'subscription', targetId: subscription.id, userId: subscription.ownerId });
    this.subscription = { ...subscription };
    this.formerStatus = change.before?.status;
  }
}

export type SubscriptionEventClass = new (
  subscription: SubscriptionState,
  change: SubscriptionChange,
) => SubscriptionEvent;

export class SubscriptionStarted extends SubscriptionEvent {
  readonly name = 'subscription.started';
}

export class SubscriptionRenewed extends SubscriptionEvent {
  readonly name = 'subscription.renewed';
}

export class SubscriptionRescheduled extends SubscriptionEvent {
  readonly name = 'subscription.rescheduled';
}

export class SubscriptionTransferred extends SubscriptionEvent {
  readonly name = 'subscription.transferred';
}

export class SubscriptionConfigured extends SubscriptionEvent {
  readonly name = 'subscription.configured';
}

export class RenewalFailed extends SubscriptionEvent {
  readonly name = 'subscription.renewal-failed';
}

export class CancellationScheduled extends SubscriptionEvent {
  readonly name = 'subscription.cancellation-scheduled';
}

export class SubscriptionReactivated extends SubscriptionEvent {
  readonly name = 'subscription.reactivated';
}

export class SubscriptionPaused extends SubscriptionEvent {
  readonly name = 'subscription.paused';
}

export class SubscriptionResumed extends SubscriptionEvent {
  readonly name = 'subscription.resumed';
}

export class SubscriptionSuspended extends SubscriptionEvent {
  readonly name = 'subscription.suspended';
}

export class SubscriptionReinstated extends SubscriptionEvent {
  readonly name = 'subscription.reinstated';
}

export class SubscriptionExpired extends SubscriptionEvent {
  readonly name = 'subscription.expired';
}

export class SubscriptionCanceled extends SubscriptionEvent {
  readonly name = 'subscription.canceled';
}

export class PlanChanged extends SubscriptionEvent {
  readonly name = 'subscription.plan-changed';
}

export class PlanChangeScheduled extends SubscriptionEvent {
  readonly name = 'subscription.plan-change-scheduled';
}

export class PlanChangeDue extends SubscriptionEvent {
  readonly name = 'subscription.plan-change-due';
}

export class PlanChangeCalledOff extends SubscriptionEvent {
  readonly name = 'subscription.plan-change-called-off';
}

export class CouponApplied extends SubscriptionEvent {
  readonly name = 'subscription.coupon-applied';
}

export class CouponRemoved extends SubscriptionEvent {
  readonly name = 'subscription.coupon-removed';
}

/** Its copy of the subscription still has them. */
export class CarriedLinesDropped extends SubscriptionEvent {
  readonly name = 'subscription.carried-lines-dropped';
}

export class NextInvoiceAdjusted extends SubscriptionEvent {
  readonly name = 'subscription.next-invoice-adjusted';
}
