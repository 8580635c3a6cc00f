import { Injectable } from '@nestjs/common';
import { In, LessThan, MoreThan, MoreThanOrEqual } from 'typeorm';
import { Database } from '#platform';
import type { OrderState } from '../../domain/orders/order-state.js';
import type { PaidPeriod } from '../../domain/subscriptions/paid-time.js';
import { periodsAhead, unusedShares } from '../../domain/subscriptions/period-value.js';
import type { UnusedTime } from '../../domain/subscriptions/proration.js';
import { OrderEntity, PaidPeriodEntity } from '../../infrastructure/order.entities.js';

/** The time on a licence that orders paid for. Change it only under the licence's lock. */
@Injectable()
export class PaidPeriods {
  constructor(private readonly database: Database) {}

  /** Oldest first. */
  of(licenseId: string): Promise<PaidPeriod[]> {
    return this.database.table(PaidPeriodEntity).find({ where: { licenseId }, order: { startsAt: 'ASC' } });
  }

  /** The periods that end after `at`, with the orders that paid for them. */
  async unused(
    licenseId: string,
    at: Date,
  ): Promise<Omit<UnusedTime, 'orders'> & { orders: Readonly<OrderState>[] }> {
    const periods = periodsAhead(await this.of(licenseId), at);
    const ids = periods.flatMap(({ parts }) => parts.map(({ orderId }) => orderId));
    const orders = await this.database.table(OrderEntity).findBy({ id: In(ids) });
    return { at, periods, orders, shares: unusedShares(periods, orders, at) };
  }

  async add(licenseId: string, period: PaidPeriod): Promise<void> {
    await this.database.store(PaidPeriodEntity, { ...period, licenseId });
  }

  async update({ orderId, startsAt, endsAt, parts }: PaidPeriod): Promise<void> {
    await this.database.table(PaidPeriodEntity).update({ orderId }, { startsAt, endsAt, parts });
  }

  async replace(licenseId: string, periods: PaidPeriod[]): Promise<void> {
    const table = this.database.table(PaidPeriodEntity);
    await table.delete({ licenseId });
    await table.insert(periods.map((period) => ({ ...period, licenseId })));
  }

  /** Drops all time after `end`, and with it what that was worth. */
  async cut(licenseId: string, end: Date): Promise<void> {
    const table = this.database.table(PaidPeriodEntity);
    await table.delete({ licenseId, startsAt: MoreThanOrEqual(end) });
    await table.update(
      { licenseId, startsAt: LessThan(end), endsAt: MoreThan(end) },
      { endsAt: end, parts: [] },
    );
  }
}
