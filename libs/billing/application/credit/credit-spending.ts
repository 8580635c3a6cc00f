import { Injectable } from '@nestjs/common';
import { Clock, Database, DomainEvents } from '#platform';
import { type CreditLot, drawFrom } from '../../domain/credit.js';
import { sumOf } from '../../domain/lines.js';
import { OrderClosed, OrderPaid, OrderPlaced, OrderRefunded } from '../../domain/orders/order-events.js';
import { creditHeld, type OrderState } from '../../domain/orders/order-state.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { CreditLedger } from './credit-ledger.js';

/** In the reverse of the order in which lots are spent. */
const HELD = `
  SELECT e.lot_id AS "lotId", -sum(e.amount)::bigint AS amount
  FROM billing.credit_entries AS e
  WHERE e.order_id = $1 AND e.kind IN ('SPEND', 'RETURN')
  GROUP BY e.lot_id ORDER BY max(e.id) FILTER (WHERE e.kind = 'SPEND') DESC`;

/** Keeps the credit that an order holds equal to what it should hold, from its placing to its last refund. */
@Injectable()
export class CreditSpending {
  constructor(
    private readonly database: Database,
    private readonly ledger: CreditLedger,
    private readonly orders: OrderRepository,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(OrderPlaced, ({ order }) => this.align(order, order.createdAt));
    for (const Event of [OrderPaid, OrderClosed, OrderRefunded])
      events.on<InstanceType<typeof Event>>(Event, ({ order }) => this.align(order, this.clock.now()));
  }

  private async align(order: Readonly<OrderState>, now: Date): Promise<void> {
    if (order.creditApplied === 0) return;
    const held = await this.database.query<{ lotId: string; amount: number }>(HELD, [order.id]);
    const missing = creditHeld(order) - sumOf(held);
    if (missing > 0) await this.spend(order, missing, now);
    for (const [{ lotId }, part] of drawFrom(held, ({ amount }) => amount, -missing)) {
      const lot = (await this.ledger.lock(lotId)) as CreditLot;
      await this.ledger.post(lot, 'RETURN', part, { orderId: order.id });
    }
  }

  private async spend(order: Readonly<OrderState>, amount: number, now: Date): Promise<void> {
    const cause = { orderId: order.id };
    let shortfall = amount;
    const lots = await this.ledger.lockSpendable(order, now);
    for (const [lot, part] of drawFrom(lots, ({ remaining }) => remaining, amount)) {
      await this.ledger.post(lot, 'SPEND', -part, cause);
      shortfall -= part;
    }
    if (shortfall === 0) return;

    // Its money came after it had lapsed and its credit was spent elsewhere. It is honoured on an advance.
    const { ownerType, ownerId, currency } = order;
    const advance = await this.ledger.open(
      { ownerType, ownerId, currency, source: 'GRANT' },
      shortfall,
      cause,
    );
    await this.ledger.post(advance, 'SPEND', -shortfall, cause);
    await this.ledger.withdraw(advance, shortfall, cause);
    await this.orders.change(order.id, (locked) => locked.flag('CREDIT_SHORTFALL', now));
  }
}
