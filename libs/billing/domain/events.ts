import { AuditedEvent, type Change } from '#platform/domain';
import type { OrderState } from './orders/order-state.js';

export type BillingChange = Pick<Change, 'at' | 'before' | 'after' | 'reason'>;

export abstract class OrderEvent extends AuditedEvent {
  /** The order just after the event. */
  readonly order: Readonly<OrderState>;

  constructor(order: OrderState, change: BillingChange) {
    super({ ...change, targetType: 'order', targetId: order.id, userId: order.ownerId });
    this.order = { ...order };
  }
}

export type OrderEventClass = new (order: OrderState, change: BillingChange) => OrderEvent;

export class OrderPlaced extends OrderEvent {
  readonly name = 'order.placed';
}

export class DepositRequested extends OrderEvent {
  readonly name = 'order.deposit-requested';
}

export class OrderPaid extends OrderEvent {
  readonly name = 'order.paid';
}

export class OrderFailed extends OrderEvent {
  readonly name = 'order.failed';
}

export class OrderExpired extends OrderEvent {
  readonly name = 'order.expired';
}

export class DepositReversed extends OrderEvent {
  readonly name = 'order.deposit-reversed';
}

export class RefundRequested extends OrderEvent {
  readonly name = 'order.refund-requested';
}

export class RefundFailed extends OrderEvent {
  readonly name = 'order.refund-failed';
}

/** Raised for each refund. The order's status tells whether anything is left. */
export class OrderRefunded extends OrderEvent {
  readonly name = 'order.refunded';
}

export class OrderFlagged extends OrderEvent {
  readonly name = 'order.flagged';
}

export class OrderReviewed extends OrderEvent {
  readonly name = 'order.reviewed';
}

export abstract class SubscriptionEvent extends AuditedEvent {
  constructor({ id, ownerId }: { id: string; ownerId: string }, change: BillingChange) {
    super({ ...change, targetType: 'subscription', targetId: id, userId: ownerId });
  }
}

export type SubscriptionEventClass = new (
  subscription: { id: string; ownerId: string },
  change: BillingChange,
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
