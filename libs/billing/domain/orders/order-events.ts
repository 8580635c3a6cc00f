import { AuditedEvent, type Change, DomainEvent } from '#platform/domain';
import type { OrderState } from './order-state.js';

type OrderChange = Pick<Change, 'at' | 'before' | 'after' | 'reason'>;

export abstract class OrderEvent extends AuditedEvent {
  /** The order just after the event. */
  readonly order: Readonly<OrderState>;

  constructor(order: OrderState, change: OrderChange) {
    super({ ...change, targetType: 'order', targetId: order.id, userId: order.ownerId });
    this.order = { ...order };
  }
}

export type OrderEventClass = new (order: OrderState, change: OrderChange) => OrderEvent;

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

export class OrderDiscounted extends OrderEvent {
  readonly name = 'order.discounted';
}

export class OrderConverted extends OrderEvent {
  readonly name = 'order.converted-to-credit';
}

/** A step inside a change that another event records, and so not in the audit trail itself. */
abstract class OrderStep extends DomainEvent {
  readonly order: Readonly<OrderState>;

  constructor(order: OrderState) {
    super();
    this.order = { ...order };
  }
}

/** It was not paid, and nobody expects it to be any more. */
export class OrderClosed extends OrderStep {
  readonly name = 'order.closed';
}

export class UnusedTimeRefunded extends OrderStep {
  readonly name = 'order.unused-time-refunded';
}

/** The time that a paid order brought. */
export interface Delivery {
  periodStart: Date | null;
  periodEnd: Date | null;
  /** Set if it is a whole period of a subscription. */
  periodNumber: number | null;
}

export class OrderFulfilled extends OrderStep {
  readonly name = 'order.fulfilled';

  constructor(
    order: OrderState,
    readonly delivery: Delivery,
    readonly at: Date,
  ) {
    super(order);
  }
}
