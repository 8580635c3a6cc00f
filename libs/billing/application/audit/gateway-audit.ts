import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Clock, Database, isUuid } from '#platform';
import { earliest, plus } from '#platform/domain';
import { type Difference, type Findings, gatewayDifference, isDecided } from '../../domain/audit.js';
import type { Order } from '../../domain/orders/order.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { Snapshots } from '../../infrastructure/snapshots.js';
import { type LedgerEntry, TossGateway } from '../../infrastructure/toss/toss-gateway.js';
import type { Merchant } from '../../infrastructure/toss/toss-settings.js';

const WINDOW = { days: 7 };
/** The gateway's clock may be behind ours. */
const HEAD_START = { minutes: -15 };
const LOOKUPS_AT_ONCE = 5;
/** Time for a webhook that is on its way to be booked. */
const SECOND_LOOK_AFTER_MS = 2000;

interface Span {
  merchant: Merchant;
  from: Date;
  to: Date;
}

/** Business time may be ahead of this machine's clock, so the records have a say in the end. */
const SPANS = `
  SELECT CASE WHEN payment_method_id IS NULL THEN currency ELSE $2 END AS merchant,
         min(created_at) AS "from",
         greatest($1, max(max(updated_at)) OVER (), (SELECT max(read_until) FROM billing.ledger_cursors)) AS "to"
  FROM billing.orders WHERE amount > 0 AND channel <> 'BANK_TRANSFER' GROUP BY merchant ORDER BY merchant`;

/**
 * The list vouches only for an order that is paid in full and whose every entry is the stored transaction.
 * That relies on neither its order nor its amounts. A reversed deposit may leave no entry at all.
 */
const NOT_VOUCHED_FOR = `
  WITH entry AS (SELECT * FROM unnest($1::uuid[], $2::text[]) AS listed (order_id, transaction_key))
  SELECT o.id FROM entry
  JOIN billing.orders AS o ON o.id = entry.order_id
  LEFT JOIN billing.payments AS p ON p.order_id = o.id
  WHERE p.last_transaction_key IS DISTINCT FROM entry.transaction_key
     OR o.status <> 'PAID' OR o.refunded_amount > 0 OR p.method = 'VIRTUAL_ACCOUNT'
  UNION
  SELECT o.id FROM billing.orders AS o
  WHERE CASE WHEN o.payment_method_id IS NULL THEN o.currency ELSE $6 END = $3
    AND o.created_at >= $4 AND o.created_at < $5
    AND o.amount > 0 AND o.channel <> 'BANK_TRANSFER' AND o.status IN ('PAID', 'PARTIALLY_REFUNDED')
    AND NOT EXISTS (SELECT FROM entry WHERE entry.order_id = o.id)`;

/** Compares the money that our orders hold with what the gateway holds for them. */
@Injectable()
export class GatewayAudit {
  constructor(
    private readonly database: Database,
    private readonly snapshots: Snapshots,
    private readonly orders: OrderRepository,
    private readonly gateway: TossGateway,
    private readonly clock: Clock,
  ) {}

  async run(): Promise<Findings> {
    const checked = { tossTransactions: 0 };
    const unread: Difference[] = [];
    const suspects = new Set<string>();
    const spans = await this.database.query<Span>(SPANS, [this.clock.now(), this.gateway.cardMerchant]);
    for (const span of spans) {
      for (const window of windowsOf(span)) {
        const { merchant, from, to } = window;
        // The list includes the whole of its last second.
        const entries = await this.gateway.ledger(merchant, from, plus(to, { seconds: -1 }));
        if (!entries) {
          const message = `Toss did not list its transactions from ${from.toISOString()} on.`;
          unread.push({ check: 'toss-unreadable', id: merchant, message });
          break;
        }
        checked.tossTransactions += entries.length;
        for (const { id } of await this.compareAll(await this.notVouchedFor(entries, window)))
          suspects.add(id);
      }
    }
    if (suspects.size > 0) await sleep(SECOND_LOOK_AFTER_MS);
    return { checked, differences: [...unread, ...(await this.compareAll([...suspects]))] };
  }

  private async notVouchedFor(entries: LedgerEntry[], { merchant, from, to }: Span): Promise<string[]> {
    const ours = entries.filter(({ orderId }) => isUuid(orderId));
    const listed = [ours.map(({ orderId }) => orderId), ours.map(({ transactionKey }) => transactionKey)];
    const values = [...listed, merchant, from, to, this.gateway.cardMerchant];
    const rows = await this.database.query<{ id: string }>(NOT_VOUCHED_FOR, values);
    return rows.map(({ id }) => id);
  }

  private async compareAll(orderIds: string[]): Promise<Difference[]> {
    const differences: Difference[] = [];
    for (let start = 0; start < orderIds.length; start += LOOKUPS_AT_ONCE) {
      const found = await Promise.all(
        orderIds.slice(start, start + LOOKUPS_AT_ONCE).map((id) => this.compare(id)),
      );
      differences.push(...found.filter((difference) => difference !== null));
    }
    return differences;
  }

  private async compare(id: string): Promise<Difference | null> {
    const order = await this.read(id);
    if (!isDecided(order)) return null;
    const report = await this.gateway.findPayment(order);
    if (report === 'unknown')
      return { check: 'toss-unreadable', id, message: 'Toss did not answer for the order.' };
    const difference = gatewayDifference(order.state, report);
    return difference && (await this.hasStoodStill(order)) ? difference : null;
  }

  /** If the order moved while the gateway was asked, its answer is about another moment than our copy. */
  private async hasStoodStill({ state: before }: Order): Promise<boolean> {
    const order = await this.read(before.id);
    const { revision, refundedAmount } = order.state;
    return isDecided(order) && revision === before.revision && refundedAmount === before.refundedAmount;
  }

  private read(id: string): Promise<Order> {
    return this.snapshots.read(() => this.orders.get(id));
  }
}

/** In whole seconds, as the list counts time. A window ends just before its `to`. */
function* windowsOf({ merchant, from: first, to: last }: Span): Generator<Span> {
  const end = plus(wholeSecond(last), { seconds: 1 });
  for (let from = plus(wholeSecond(first), HEAD_START); from < end; from = plus(from, WINDOW)) {
    yield { merchant, from, to: earliest(plus(from, WINDOW), end) };
  }
}

function wholeSecond(date: Date): Date {
  return plus(date, { milliseconds: -date.getUTCMilliseconds() });
}
