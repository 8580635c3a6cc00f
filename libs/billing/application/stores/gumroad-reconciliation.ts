import { Injectable } from '@nestjs/common';
import { Clock, Database, Sweeps } from '#platform';
import { plus } from '#platform/domain';
import { SetAside } from '../../domain/stores/notice.js';
import { type ApiSale, GumroadApi } from '../../infrastructure/gumroad/gumroad-api.js';
import { noticeOfSale, readApiSale } from '../../infrastructure/gumroad/gumroad-sale.js';
import { LedgerCursorEntity } from '../../infrastructure/order.entities.js';
import { StoreDeliveries } from './store-deliveries.js';
import { StoreFacts } from './store-facts.js';

/** The list is by the day of the sale, so a lost refund shows only in a longer look back. It has 10 sales a page. */
const PASSES = [
  { cursor: 'GUMROAD_REFUNDS', every: { hours: 24 }, lookBack: { days: -30 } },
  { cursor: 'GUMROAD_SALES', every: { hours: 1 }, lookBack: { days: -1 } },
];

type Pass = (typeof PASSES)[number];

interface Reading {
  startedAt: Date;
  since: Date;
  pageKey?: string;
}

/** Finds the sales, refunds and disputes whose pings were lost: Gumroad stops retrying within minutes. */
@Injectable()
export class GumroadReconciliation {
  /** Lost in a restart, after which the pass begins again. */
  private readonly readings = new Map<Pass, Reading>();

  constructor(
    private readonly database: Database,
    private readonly api: GumroadApi,
    private readonly deliveries: StoreDeliveries,
    private readonly facts: StoreFacts,
    private readonly clock: Clock,
    sweeps: Sweeps,
  ) {
    for (const pass of api.isSetUp ? PASSES : []) {
      const name = pass.cursor.toLowerCase().replace('_', '-');
      sweeps.add({ name, everySeconds: 300, step: () => this.readPage(pass).catch(skipSetAside) });
    }
  }

  private async readPage(pass: Pass): Promise<boolean> {
    const reading = this.readings.get(pass) ?? (await this.begin(pass));
    if (!reading) return false;
    this.readings.delete(pass);
    const { sales, nextPageKey } = await this.api.sales(reading.since, reading.pageKey);
    for (const sale of sales) await this.take(sale).catch(skipSetAside);
    if (nextPageKey !== undefined && nextPageKey !== reading.pageKey) {
      this.readings.set(pass, { ...reading, pageKey: nextPageKey });
      return true;
    }
    const cursor = { merchant: pass.cursor, readUntil: reading.startedAt };
    await this.database.table(LedgerCursorEntity).upsert(cursor, ['merchant']);
    return false;
  }

  private async begin({ cursor, every, lookBack }: Pass): Promise<Reading | null> {
    const now = this.clock.now();
    const last = await this.database.findOne(LedgerCursorEntity, { merchant: cursor });
    if (last && now < plus(last.readUntil, every)) return null;
    return { startedAt: now, since: plus(last?.readUntil ?? now, lookBack) };
  }

  private async take(sale: ApiSale): Promise<void> {
    const notice = noticeOfSale(readApiSale(sale, this.clock.now()));
    if (!(await this.facts.wouldMatter(notice))) return;
    await this.deliveries.receive({
      ...{
        store: 'GUMROAD',
        source: 'SALES_LIST',
        signature: 'NOT_CHECKED',
        contentType: 'application/json',
      },
      body: Buffer.from(JSON.stringify(sale)),
      eventId: notice.facts.map(({ key }) => key).join(', '),
    });
  }
}

/** An outage is already in the log and the pass stays due; a sale that grants nothing needs no record. */
function skipSetAside(error: unknown): false {
  if (error instanceof SetAside) return false;
  throw error;
}
