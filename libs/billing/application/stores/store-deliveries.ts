import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LessThanOrEqual } from 'typeorm';
import { AuditTrail, Clock, Database, Log, Sweeps, Transactions } from '#platform';
import { Conflict, plus } from '#platform/domain';
import { type Notice, type Remark, SetAside, type Store } from '../../domain/stores/notice.js';
import { GumroadReader } from '../../infrastructure/gumroad/gumroad-reader.js';
import { latpeedReader } from '../../infrastructure/latpeed/latpeed-reader.js';
import type { StoreReader } from '../../infrastructure/stores/store-reader.js';
import { StoreSettings } from '../../infrastructure/stores/store-settings.js';
import { StoreDeliveryEntity } from '../../infrastructure/stores/store.entities.js';
import { type Delivery, DeliveryLog } from './delivery-log.js';
import { StoreFacts } from './store-facts.js';

export type Arrival = Pick<Delivery, 'store' | 'source' | 'contentType' | 'signature'> &
  Partial<Pick<Delivery, 'service' | 'plan' | 'eventId'>> & { body: Buffer };

type Result = Pick<Delivery, 'status'> & Partial<Remark & Pick<Delivery, 'subject'>>;

/** For a lookup that no store is waiting for. */
const LATER_MS = 15_000;
/** After 1, 2, 4 … minutes and then hourly, that is about three days. */
const MOST_ATTEMPTS = 78;
const RETRIES_AT_ONCE = 5;

const DUPLICATE: Remark = { code: 'DUPLICATE', message: 'An earlier delivery said the same.' };

/** Stores a delivery before anything else, then applies it, again and again if need be. */
@Injectable()
export class StoreDeliveries {
  private readonly readers: Record<Store, StoreReader>;

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly deliveries: DeliveryLog,
    private readonly facts: StoreFacts,
    private readonly audit: AuditTrail,
    private readonly settings: StoreSettings,
    private readonly clock: Clock,
    private readonly log: Log,
    gumroad: GumroadReader,
    sweeps: Sweeps,
  ) {
    this.readers = { GUMROAD: gumroad, LATPEED: latpeedReader };
    sweeps.add({ name: 'store-deliveries', everySeconds: 15, step: () => this.retryDue() });
  }

  /** Null for an entry of the sales list that is already stored. */
  async receive(arrival: Arrival): Promise<Delivery | null> {
    const { store, body, signature } = arrival;
    const [reader, now] = [this.readers[store], this.clock.now()];
    const delivery: StoreDeliveryEntity = {
      ...{ service: null, plan: null, eventId: null, ...arrival },
      ...{ id: randomUUID(), email: ifReadable(() => reader.addressIn(body)), subject: null },
      ...{ status: 'PENDING', reason: null, message: null, attempts: 1, nextAttemptAt: retryAt(now, 1) },
      ...{ createdAt: now, updatedAt: now },
    };
    const isRefused =
      signature === 'INVALID' || (signature === 'MISSING' && !ifReadable(() => reader.mayComeUnsigned(body)));
    if (isRefused) {
      // It is kept all the same: the sender knew the URL's secret, and will not send it again.
      const message = 'The signature is missing, wrong, or more than 5 minutes from now.';
      Object.assign(delivery, { status: 'FAILED', reason: 'BAD_SIGNATURE', message, nextAttemptAt: null });
    }
    if (!(await this.database.insertIfAbsent(StoreDeliveryEntity, delivery))) return null;
    return isRefused ? delivery : this.attempt(delivery, this.settings.gumroadApi.timeoutMs);
  }

  /** Staff vouch for it, so its signature no longer matters. They may mend what its URL said. */
  async replay(id: string, mended: { service?: string; plan?: string }): Promise<Delivery> {
    await this.deliveries.get(id);
    const delivery = await this.change(id, async (row) => {
      if (row.body === null)
        throw new Conflict(
          'DELIVERY_ERASED',
          "The body was erased, for its age or with its buyer's account.",
        );
      const { service = row.service, plan = row.plan } = mended;
      if (row.subject !== null && (service !== row.service || plan !== row.plan))
        throw new Conflict(
          'DELIVERY_APPLIED',
          'It was already applied, so its service and plan cannot change.',
        );
      await this.audit.record('store-delivery.replayed', {
        ...{ at: this.clock.now(), targetType: 'store-delivery', targetId: id },
        before: { status: row.status, reason: row.reason, service: row.service, plan: row.plan },
        after: { service, plan },
      });
      Object.assign(row, { service, plan, attempts: row.attempts + 1 });
    });
    return this.attempt({ ...delivery, signature: 'NOT_CHECKED' }, LATER_MS);
  }

  /** Setting the next attempt claims a delivery, and is also what brings it back after a crash. */
  private async retryDue(): Promise<boolean> {
    const due = await this.transactions.run(async () => {
      const now = this.clock.now();
      const rows = await this.database.lock(
        StoreDeliveryEntity,
        {
          where: { nextAttemptAt: LessThanOrEqual(now) },
          order: { nextAttemptAt: 'ASC' },
          take: RETRIES_AT_ONCE,
        },
        'skip_locked',
      );
      for (const row of rows) {
        row.nextAttemptAt = retryAt(now, ++row.attempts);
        await this.database.store(StoreDeliveryEntity, row);
      }
      return rows;
    });
    await Promise.all(due.map((delivery) => this.attempt(delivery, LATER_MS)));
    return due.length === RETRIES_AT_ONCE;
  }

  private async attempt(delivery: Delivery, timeoutMs: number): Promise<Delivery> {
    const { id, store, body, signature } = delivery;
    if (body === null) return delivery;
    try {
      const received = { ...delivery, body, isUnsigned: signature === 'MISSING' };
      const notice = await this.readers[store].read(received, timeoutMs);
      return await this.transactions
        .run(async () => this.conclude(id, await this.apply(store, notice)))
        .catch(async (error: unknown) => {
          if (error instanceof SetAside) await this.keepReversals(store, notice);
          throw error;
        });
    } catch (error) {
      if (error instanceof SetAside) return this.conclude(id, error);
      this.log.error('could not apply a store delivery', error, { deliveryId: id });
      return this.conclude(id, new SetAside('PENDING', 'INTERNAL_ERROR', "The server's log has the cause."));
    }
  }

  private async apply(store: Store, notice: Notice): Promise<Result> {
    const { subject, isNews } = await this.facts.record(store, notice);
    return isNews
      ? { subject, status: 'APPLIED' }
      : { subject, status: 'IGNORED', ...(notice.aside ?? DUPLICATE) };
  }

  /** Otherwise a replay of the sale alone, once its product is mended, would grant what was refunded. */
  private async keepReversals(store: Store, notice: Notice): Promise<void> {
    const facts = notice.facts.filter(({ kind }) => kind !== 'PAID');
    if (facts.length > 0 && facts.length < notice.facts.length)
      await this.facts.record(store, { ...notice, facts });
  }

  private conclude(id: string, { status, code, message, subject }: Result): Promise<Delivery> {
    return this.change(id, (row) => {
      // A replay, or a slower attempt, does not undo the record of what it did.
      if (row.status === 'APPLIED' || row.body === null) return;
      const isRetried = status === 'PENDING' && row.attempts < MOST_ATTEMPTS;
      row.status = status === 'PENDING' && !isRetried ? 'FAILED' : status;
      row.nextAttemptAt = isRetried ? retryAt(this.clock.now(), row.attempts) : null;
      Object.assign(row, { reason: code ?? null, message: message ?? null, subject: subject ?? row.subject });
      if (row.status === 'FAILED') this.log.warn('a store delivery needs staff', { deliveryId: id, code });
    });
  }

  private change(id: string, edit: (row: StoreDeliveryEntity) => void | Promise<void>): Promise<Delivery> {
    return this.transactions.run(async () => {
      const [row] = await this.database.lock(StoreDeliveryEntity, { where: { id } });
      if (!row) throw new Error(`Store delivery ${id} is gone`);
      await edit(row);
      row.updatedAt = this.clock.now();
      await this.database.store(StoreDeliveryEntity, row);
      return row;
    });
  }
}

function retryAt(now: Date, attempts: number): Date {
  return plus(now, { minutes: Math.min(2 ** (attempts - 1), 60) });
}

function ifReadable<Value>(read: () => Value): Value | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof SetAside) return null;
    throw error;
  }
}
