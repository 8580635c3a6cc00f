import { Injectable } from '@nestjs/common';
import { type FindManyOptions, In, MoreThan } from 'typeorm';
import { LicenseFacts } from '#licensing';
import { Database } from '#platform';
import {
  type Difference,
  type Findings,
  grantFaults,
  invoiceFaults,
  type InvoiceSums,
  isDecided,
} from '../../domain/audit.js';
import type { OrderState } from '../../domain/orders/order-state.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { PriceEntity } from '../../infrastructure/price.entity.js';
import { Snapshots } from '../../infrastructure/snapshots.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';
import { CreditAudit } from './credit-audit.js';

const BATCH_SIZE = 500;

const INVOICE_SUMS = `
  SELECT i.order_id AS "orderId", i.number, i.total,
    (SELECT coalesce(sum((line ->> 'amount')::bigint), 0) FROM jsonb_array_elements(i.lines) AS line)::bigint AS lines,
    (SELECT coalesce(sum(total), 0) FROM billing.credit_notes WHERE invoice_id = i.id)::bigint AS credited
  FROM billing.invoices AS i
  WHERE i.order_id = ANY($1) AND i.status IN ('PAID', 'REFUNDED')`;

const OVERLAPS = `
  SELECT a.license_id AS id, a.order_id AS one, b.order_id AS other
  FROM billing.paid_periods AS a
  JOIN billing.paid_periods AS b ON b.license_id = a.license_id AND b.order_id > a.order_id
  WHERE a.order_id = ANY($1)
    AND greatest(a.starts_at, b.starts_at) < least(a.ends_at, b.ends_at, 'infinity')`;

/** Compares orders, invoices, subscriptions and licences with each other. */
@Injectable()
export class BooksAudit {
  constructor(
    private readonly database: Database,
    private readonly snapshots: Snapshots,
    private readonly orders: OrderRepository,
    private readonly licenses: LicenseFacts,
    private readonly credit: CreditAudit,
  ) {}

  async run(): Promise<Findings> {
    const checked = { orders: 0, ordersInProgress: 0, subscriptions: 0 };
    const differences: Difference[] = [];
    await this.inBatches(OrderEntity, async (rows) => {
      const decided = (await this.orders.withDetails(rows)).filter(isDecided).map(({ state }) => state);
      checked.orders += decided.length;
      checked.ordersInProgress += rows.length - decided.length;
      differences.push(...(await this.checkOrders(decided)), ...(await this.checkPeriods(rows)));
      differences.push(...(await this.credit.checkOrders(decided)));
    });
    await this.inBatches(SubscriptionEntity, async (rows) => {
      checked.subscriptions += rows.length;
      differences.push(...(await this.checkSubscriptions(rows)));
    });
    return { checked, differences: [...differences, ...(await this.credit.checkCounters())] };
  }

  /** A batch, and all that `check` reads for it, come from one snapshot. */
  private async inBatches<Row extends { id: string }>(
    entity: new () => Row,
    check: (rows: Row[]) => Promise<void>,
  ): Promise<void> {
    let after: string | undefined;
    do {
      const next = { where: after ? { id: MoreThan(after) } : {}, order: { id: 'ASC' }, take: BATCH_SIZE };
      after = await this.snapshots.read(async () => {
        const rows = await this.database.table(entity).find(next as FindManyOptions<Row>);
        await check(rows);
        return rows[BATCH_SIZE - 1]?.id;
      });
    } while (after);
  }

  private async checkOrders(orders: Readonly<OrderState>[]): Promise<Difference[]> {
    const ids = orders.map(({ id }) => id);
    const grants = await this.licenses.liveGrants(ids);
    const invoices = await this.database.query<InvoiceSums>(INVOICE_SUMS, [ids]);
    return orders.flatMap((order) => {
      const { id } = order;
      const own = invoices.filter(({ orderId }) => orderId === id);
      return [
        ...grantFaults(order, grants.get(id)).map((message) => ({ check: 'order-grant', id, message })),
        ...invoiceFaults(order, own).map((message) => ({ check: 'order-invoice', id, message })),
      ];
    });
  }

  private async checkPeriods(orders: OrderEntity[]): Promise<Difference[]> {
    const overlaps = await this.database.query<{ id: string; one: string; other: string }>(OVERLAPS, [
      orders.map(({ id }) => id),
    ]);
    return overlaps.map(({ id, one, other }) => ({
      check: 'period-overlap',
      id,
      message: `Orders ${one} and ${other} paid for the same time on the licence.`,
    }));
  }

  private async checkSubscriptions(subscriptions: SubscriptionEntity[]): Promise<Difference[]> {
    const terms = await this.licenses.terms(subscriptions.map(({ licenseId }) => licenseId));
    const prices = await this.database
      .table(PriceEntity)
      .findBy({ id: In(subscriptions.map(({ priceId }) => priceId)) });
    return subscriptions.flatMap(({ id, licenseId, paidThrough, priceId }) => {
      const term = terms.get(licenseId);
      const [paid, valid] = [paidThrough.toISOString(), term?.validUntil?.toISOString() ?? 'no date'];
      if (term?.status === 'REVOKED') return [];
      if (term?.planId !== prices.find((price) => price.id === priceId)?.licensePlanId) {
        const message = `Licence ${licenseId} is not on the plan of the subscription's price ${priceId}.`;
        return [{ check: 'subscription-plan', id, message }];
      }
      if (paid === valid) return [];
      const message = `The subscription is paid through ${paid}, and licence ${licenseId} ends at ${valid}.`;
      return [{ check: 'subscription-end', id, message }];
    });
  }
}
