import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Clock, Database, isUuid, Log, Sweeps } from '#platform';
import { earliest, plus } from '#platform/domain';
import { LedgerCursorEntity, OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { type LedgerEntry, TossGateway } from '../../infrastructure/toss/toss-gateway.js';
import type { Merchant } from '../../infrastructure/toss/toss-settings.js';
import { Settlement } from './settlement.js';

const ORDERS_AT_ONCE = 10;
const LEDGER_WINDOW = { days: 7 };
/** The gateway's clock is not ours, and a transaction may be listed late. */
const LEDGER_OVERLAP = { minutes: -15 };

/** Makes our books agree with the gateway's when answers or webhooks were lost. */
@Injectable()
export class Reconciliation {
  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    private readonly settlement: Settlement,
    private readonly gateway: TossGateway,
    private readonly clock: Clock,
    private readonly log: Log,
    sweeps: Sweeps,
  ) {
    for (const merchant of gateway.merchants) {
      sweeps.add({ name: `ledger-${merchant}`, everySeconds: 300, step: () => this.readLedger(merchant) });
    }
    sweeps.add({ name: 'open-orders', everySeconds: 10, step: () => this.checkDueOrders() });
  }

  private async checkDueOrders(): Promise<boolean> {
    const orderIds = await this.orders.claimDueChecks(ORDERS_AT_ONCE);
    await Promise.all(
      orderIds.map((orderId) =>
        this.settlement
          .reconcile(orderId)
          .catch((error: unknown) => this.log.error('could not reconcile an order', error, { orderId })),
      ),
    );
    return orderIds.length > 0;
  }

  /** Finds what happened to orders that we think are finished, such as a refund in the gateway's dashboard. */
  private async readLedger(merchant: Merchant): Promise<boolean> {
    const now = this.clock.now();
    const from = await this.ledgerReadUntil(merchant);
    // Another instance, whose clock runs ahead, may have read further already.
    if (!from || from > now) return false;
    const readUntil = earliest(plus(from, LEDGER_WINDOW), now);
    const entries = await this.gateway.ledger(
      merchant,
      plus(from, LEDGER_OVERLAP),
      plus(readUntil, { seconds: 1 }),
    );
    if (!entries) return false;
    await this.markUnseen(entries, now);
    await this.database.table(LedgerCursorEntity).upsert({ merchant, readUntil }, ['merchant']);
    return readUntil < now;
  }

  private async ledgerReadUntil(merchant: Merchant): Promise<Date | undefined> {
    const cursor = await this.database.findOne(LedgerCursorEntity, { merchant });
    if (cursor) return cursor.readUntil;
    const where = merchant === 'BILLING' ? { paymentMethodId: Not(IsNull()) } : { currency: merchant };
    const first = await this.database.table(OrderEntity).findOne({ where, order: { createdAt: 'ASC' } });
    return first?.createdAt;
  }

  private async markUnseen(entries: LedgerEntry[], now: Date): Promise<void> {
    const ours = entries.filter(({ orderId }) => isUuid(orderId));
    const unseen = await this.database.query<{ id: string }>(
      `SELECT DISTINCT o.id
       FROM unnest($1::uuid[], $2::text[]) AS entry (order_id, transaction_key)
       JOIN billing.orders AS o ON o.id = entry.order_id
       LEFT JOIN billing.payments AS p ON p.order_id = o.id
       WHERE p.last_transaction_key IS DISTINCT FROM entry.transaction_key`,
      [ours.map(({ orderId }) => orderId), ours.map(({ transactionKey }) => transactionKey)],
    );
    for (const { id } of unseen) await this.orders.change(id, (order) => order.checkNow(now));
  }
}
