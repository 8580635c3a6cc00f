import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Difference } from '../../domain/audit.js';
import { balanceOf, creditHeld, type OrderState } from '../../domain/orders/order-state.js';

const BY_ORDER = `
  SELECT o.id,
    (SELECT coalesce(-sum(amount), 0) FROM billing.credit_entries
     WHERE order_id = o.id AND kind IN ('SPEND', 'RETURN'))::bigint AS held,
    ((SELECT coalesce(sum(amount), 0) FROM billing.credit_entries
      WHERE lot_id = o.id AND kind IN ('TOP_UP', 'WITHDRAWAL'))
      - coalesce((SELECT owed FROM billing.credit_lots WHERE id = o.id), 0))::bigint AS given
  FROM unnest($1::uuid[]) AS o (id)`;

/** One statement, and so one snapshot. */
const COUNTERS = `
  SELECT 'credit-balance' AS check, l.id, l.remaining AS stored, coalesce(e.sum, 0)::bigint AS counted
  FROM billing.credit_lots AS l
  LEFT JOIN (SELECT lot_id, sum(amount) FROM billing.credit_entries GROUP BY lot_id) AS e ON e.lot_id = l.id
  WHERE l.remaining <> coalesce(e.sum, 0)
  UNION ALL
  SELECT 'coupon-uses', p.id, p.usage_count, count(u.id)
  FROM billing.promotions AS p LEFT JOIN billing.coupon_uses AS u ON u.promotion_id = p.id
  GROUP BY p.id HAVING p.usage_count <> count(u.id)`;

/** Compares credit and coupon uses with the records behind them. */
@Injectable()
export class CreditAudit {
  constructor(private readonly database: Database) {}

  async checkOrders(orders: Readonly<OrderState>[]): Promise<Difference[]> {
    const ids = orders.map(({ id }) => id);
    const rows = await this.database.query<{ id: string; held: number; given: number }>(BY_ORDER, [ids]);
    const ledger = new Map(rows.map((row) => [row.id, row]));
    return orders.flatMap((order) => {
      const { id, kind, isOpen } = order;
      const { held = 0, given = 0 } = ledger.get(id) ?? {};
      const paidIn = kind === 'TOP_UP' ? balanceOf(order) : 0;
      // An order that has lapsed and come back to life takes its credit again only when it is paid.
      const holdsItsDue = held === creditHeld(order) || (isOpen && held === 0 && order.status !== 'PENDING');
      return [
        !holdsItsDue && `The order should hold ${creditHeld(order)} of credit, and the ledger says ${held}.`,
        given !== paidIn && `The order has paid for ${paidIn} of credit, and the ledger gave ${given}.`,
      ].flatMap((message) => (message === false ? [] : { check: 'order-credit', id, message }));
    });
  }

  async checkCounters(): Promise<Difference[]> {
    const rows = await this.database.query<{ check: string; id: string; stored: number; counted: number }>(
      COUNTERS,
    );
    return rows.map(({ check, id, stored, counted }) => ({
      check,
      id,
      message: `It stands at ${stored}, and its records add up to ${counted}.`,
    }));
  }
}
