import { Injectable } from '@nestjs/common';
import { In, LessThanOrEqual } from 'typeorm';
import { Clock, Database, DomainEvents, Transactions } from '#platform';
import { NotFound } from '#platform/domain';
import { Order } from '../domain/orders/order.js';
import { OrderEntity, PaymentEntity, RefundEntity } from './order.entities.js';

const OLDEST_FIRST = { createdAt: 'ASC', id: 'ASC' } as const;

@Injectable()
export class OrderRepository {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly clock: Clock,
  ) {}

  /** A copy to read, for instance before a call to the gateway. It cannot be saved. */
  async find(id: string): Promise<Order | undefined> {
    const [order] = await this.withDetails(await this.database.find(OrderEntity, { where: { id } }));
    return order;
  }

  async get(id: string): Promise<Order> {
    return (await this.find(id)) ?? notFound(id);
  }

  async withDetails(rows: OrderEntity[]): Promise<Order[]> {
    const where = { orderId: In(rows.map(({ id }) => id)) };
    const payments = rows.some(mayHavePayment) ? await this.database.table(PaymentEntity).findBy(where) : [];
    if (!mayHaveRefunds(rows, payments)) return assemble(rows, [], []);
    return assemble(
      rows,
      payments,
      await this.database.table(RefundEntity).find({ where, order: OLDEST_FIRST }),
    );
  }

  /** Locks the order, runs `command` on it and saves it, in one transaction. */
  async change<T>(id: string, command: (order: Order, now: Date) => T | Promise<T>): Promise<T> {
    return this.transactions.run(async () => {
      const [order] = await this.lockDetails(await this.database.lock(OrderEntity, { where: { id } }));
      if (!order) return notFound(id);
      const result = await command(order, this.clock.now());
      await this.save(order);
      return result;
    });
  }

  /** Takes orders whose check is due, leaving out those that another instance has. Answers their ids. */
  async claimDueChecks(take: number): Promise<string[]> {
    return this.transactions.run(async () => {
      const now = this.clock.now();
      const due = { where: { checkAt: LessThanOrEqual(now) }, order: { checkAt: 'ASC' as const }, take };
      const orders = await this.lockDetails(await this.database.lock(OrderEntity, due, 'skip_locked'));
      for (const order of orders) {
        order.postponeCheck(now);
        await this.save(order);
      }
      return orders.map(({ state }) => state.id);
    });
  }

  /** Also dispatches the order's events. */
  async save(order: Order): Promise<void> {
    await this.database.store(OrderEntity, order.state);
    if (order.payment) await this.database.store(PaymentEntity, order.payment);
    for (const refund of order.refunds) await this.database.store(RefundEntity, refund);
    await this.events.dispatch(...order.pullEvents());
  }

  private async lockDetails(rows: OrderEntity[]): Promise<Order[]> {
    if (rows.length === 0) return [];
    const where = { orderId: In(rows.map(({ id }) => id)) };
    const payments = rows.some(mayHavePayment) ? await this.database.lock(PaymentEntity, { where }) : [];
    if (!mayHaveRefunds(rows, payments)) return assemble(rows, [], []);
    return assemble(rows, payments, await this.database.lock(RefundEntity, { where, order: OLDEST_FIRST }));
  }
}

/** Storing a payment takes an order out of PENDING for good. */
function mayHavePayment({ status }: OrderEntity): boolean {
  return status !== 'PENDING';
}

function mayHaveRefunds(rows: OrderEntity[], payments: PaymentEntity[]): boolean {
  return payments.length > 0 || rows.some(({ creditApplied }) => creditApplied > 0);
}

function assemble(rows: OrderEntity[], payments: PaymentEntity[], refunds: RefundEntity[]): Order[] {
  return rows.map((row) => {
    const belongs = ({ orderId }: { orderId: string }): boolean => orderId === row.id;
    return new Order(row, payments.find(belongs) ?? null, refunds.filter(belongs));
  });
}

function notFound(id: string): never {
  throw new NotFound('ORDER_NOT_FOUND', `No order has the id ${id}.`);
}
