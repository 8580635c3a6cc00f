import { Injectable } from '@nestjs/common';
import type { Currency } from '#platform/domain';
import type { MonthRange } from '../../domain/reports/months.js';
import { Figures, type MonthlyRow, type Report, type ReportFilter } from './figures.js';

export interface MoneyRow extends MonthlyRow {
  invoiced: number;
  credited: number;
  vat: number;
  revenue: number;
  payments: number;
  paid: number;
  refunded: number;
  netPaid: number;
  topUps: number;
  creditSpent: number;
  grantedCreditSpent: number;
}

export interface PaymentStatistics extends Pick<
  MoneyRow,
  'payments' | 'paid' | 'refunded' | 'netPaid' | 'creditSpent'
> {
  currency: Currency;
  failedPayments: number;
  averagePayment: number | null;
  firstPaidAt: Date | null;
  lastPaidAt: Date | null;
}

const sumOf = (column: string, condition: string): string =>
  `coalesce(sum(${column}) FILTER (WHERE ${condition}), 0)::bigint`;

/** Each kind of movement joins these by itself, so that one customer's summary reads only their rows. */
const PAID_ORDERS = `(
  SELECT * FROM billing.orders
  WHERE paid_at IS NOT NULL AND ($4::uuid IS NULL OR product_id = $4) AND ($5::uuid IS NULL OR owner_id = $5)
) AS o`;

/** Credit that an order reserved counts from when the order was paid. */
const MOVEMENTS = `
  SELECT o.currency, o.kind, 'PAYMENT' AS type, o.paid_at AS at, o.amount, 0 AS vat, NULL AS source
  FROM ${PAID_ORDERS} WHERE o.amount > 0
  UNION ALL
  SELECT o.currency, o.kind, 'REFUND', r.finished_at, r.amount, 0, NULL
  FROM ${PAID_ORDERS} JOIN billing.refunds AS r ON r.order_id = o.id AND r.status = 'DONE'
  UNION ALL
  SELECT o.currency, o.kind, 'INVOICE', i.paid_at, i.total, i.vat, NULL
  FROM ${PAID_ORDERS} JOIN billing.invoices AS i ON i.order_id = o.id AND i.status IN ('PAID', 'REFUNDED')
  UNION ALL
  SELECT o.currency, o.kind, 'CREDIT_NOTE', n.issued_at, n.total, -n.vat, NULL
  FROM ${PAID_ORDERS} JOIN billing.invoices AS i ON i.order_id = o.id AND i.status <> 'VOID'
  JOIN billing.credit_notes AS n ON n.invoice_id = i.id
  UNION ALL
  SELECT o.currency, o.kind, 'CREDIT', greatest(e.created_at, o.paid_at), -e.amount, 0, l.source
  FROM ${PAID_ORDERS} JOIN billing.credit_entries AS e ON e.order_id = o.id AND e.kind IN ('SPEND', 'RETURN')
  JOIN billing.credit_lots AS l ON l.id = e.lot_id`;

/** A top-up's invoice is left out, because what it buys is invoiced again. */
const MONEY = `
  SELECT *, invoiced - credited - vat AS revenue, paid - refunded AS "netPaid" FROM (
    SELECT month, currency,
      ${sumOf('amount', `type = 'INVOICE' AND kind <> 'TOP_UP'`)} AS invoiced,
      ${sumOf('amount', `type = 'CREDIT_NOTE' AND kind <> 'TOP_UP'`)} AS credited,
      sum(vat)::bigint AS vat,
      count(*) FILTER (WHERE type = 'PAYMENT') AS payments,
      ${sumOf('amount', `type = 'PAYMENT'`)} AS paid,
      ${sumOf('amount', `type = 'REFUND'`)} AS refunded,
      ${sumOf('amount', `type = 'PAYMENT' AND kind = 'TOP_UP'`)} AS "topUps",
      ${sumOf('amount', `type = 'CREDIT'`)} AS "creditSpent",
      ${sumOf('amount', `source = 'GRANT'`)} AS "grantedCreditSpent"
    FROM (${MOVEMENTS}) AS movements JOIN months ON at >= starts_at AND at < ends_at
    GROUP BY month, currency
  ) AS sums`;

const WAS_PAID = 'paid_at IS NOT NULL';
const IS_PAYMENT = `${WAS_PAID} AND amount > 0`;

const STATISTICS = `
  SELECT currency,
    count(*) FILTER (WHERE ${IS_PAYMENT}) AS payments,
    count(*) FILTER (WHERE status = 'FAILED') AS "failedPayments",
    ${sumOf('amount', WAS_PAID)} AS paid,
    ${sumOf('refunded_amount', WAS_PAID)} AS refunded,
    ${sumOf('amount - refunded_amount', WAS_PAID)} AS "netPaid",
    ${sumOf('credit_applied - refunded_credit', WAS_PAID)} AS "creditSpent",
    round(avg(amount) FILTER (WHERE ${IS_PAYMENT}))::bigint AS "averagePayment",
    min(paid_at) FILTER (WHERE ${IS_PAYMENT}) AS "firstPaidAt",
    max(paid_at) FILTER (WHERE ${IS_PAYMENT}) AS "lastPaidAt"
  FROM billing.orders
  WHERE owner_id = $1 AND amount + credit_applied > 0 AND (${WAS_PAID} OR status = 'FAILED')
  GROUP BY currency ORDER BY currency`;

/** What was invoiced and what was paid, by everyone or by one customer. */
@Injectable()
export class MoneyReports {
  constructor(private readonly figures: Figures) {}

  revenue(filter: ReportFilter): Promise<Report<MoneyRow>> {
    return this.figures.byMonth(MONEY, filter, [filter.productId, null]);
  }

  monthlySummary(ownerId: string, range: MonthRange): Promise<Report<MoneyRow>> {
    return this.figures.byMonth(MONEY, range, [null, ownerId]);
  }

  statistics(ownerId: string): Promise<PaymentStatistics[]> {
    return this.figures.exactly(STATISTICS, [ownerId]);
  }
}
