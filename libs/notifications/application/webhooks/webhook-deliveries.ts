import { Injectable } from '@nestjs/common';
import { MoreThanOrEqual } from 'typeorm';
import {
  AuditTrail,
  Clock,
  Database,
  given,
  type Page,
  type PageRequest,
  paginate,
  type Sort,
  Transactions,
} from '#platform';
import { NotFound } from '#platform/domain';
import {
  type Attempt,
  type Delivery,
  type Payload,
  payloadOf,
  replayed,
} from '../../domain/webhooks/delivery.js';
import { assertActive } from '../../domain/webhooks/endpoint.js';
import {
  WebhookAttemptEntity,
  WebhookDeliveryEntity,
} from '../../infrastructure/webhooks/webhook.entities.js';
import { TEST_EVENT } from './event-types.js';
import type { WebhookTestData } from './payloads.js';
import { WebhookDispatcher } from './webhook-dispatcher.js';
import { WebhookEndpoints } from './webhook-endpoints.js';
import { WebhookOutbox } from './webhook-outbox.js';

export type DeliverySearch = PageRequest &
  Partial<Pick<Delivery, 'endpointId' | 'eventId' | 'eventType' | 'subjectId' | 'status'>> & {
    ownerId?: string;
    from?: Date;
    to?: Date;
  };

export interface DeliveryReport extends Delivery {
  payload: Payload;
  attempts: Attempt[];
}

const SHOWN_ATTEMPTS = 100;

const NEWEST_FIRST: Sort<Delivery> = {
  name: 'sequence',
  order: 'DESC',
  sql: 'delivery.sequence',
  type: 'integer',
  of: ({ sequence }) => sequence,
};

/** The delivery log, and what staff send by hand. */
@Injectable()
export class WebhookDeliveries {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly endpoints: WebhookEndpoints,
    private readonly outbox: WebhookOutbox,
    private readonly dispatcher: WebhookDispatcher,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  search({ limit, cursor, from, to, ...filters }: DeliverySearch): Promise<Page<Delivery>> {
    const query = this.database
      .table(WebhookDeliveryEntity)
      .createQueryBuilder('delivery')
      .where(given(filters));
    if (from) query.andWhere('delivery.createdAt >= :from', { from });
    if (to) query.andWhere('delivery.createdAt < :to', { to });
    return paginate(query, { limit, cursor }, NEWEST_FIRST);
  }

  async get(id: string): Promise<DeliveryReport> {
    const delivery = await this.find(id);
    const attempts = await this.database
      .table(WebhookAttemptEntity)
      .find({ where: { deliveryId: id }, order: { id: 'DESC' }, take: SHOWN_ATTEMPTS });
    return { ...delivery, payload: payloadOf(delivery), attempts };
  }

  sendTest(endpointId: string): Promise<DeliveryReport> {
    return this.transactions.run(async () => {
      const endpoint = await this.endpoints.lock(endpointId);
      assertActive(endpoint);
      const data: WebhookTestData = { endpointId };
      const message = { occurredAt: this.clock.now(), subjectId: endpointId, ownerId: null, data };
      const [deliveryId] = await this.outbox.store(TEST_EVENT.type, [message], [endpointId]);
      await this.endpoints.record(endpoint, 'tested', { after: { deliveryId } });
      return this.get(deliveryId as string);
    });
  }

  /** The same event under the same id, due now and with all its retries ahead. An attempt under way counts as the first. */
  replay(id: string): Promise<DeliveryReport> {
    return this.transactions.run(async () => {
      const [{ endpointId, status }, at] = [await this.find(id), this.clock.now()];
      assertActive(await this.endpoints.lock(endpointId));
      await this.database.table(WebhookDeliveryEntity).update({ id }, replayed(at));
      const change = { at, targetType: 'webhook-delivery', targetId: id, before: { status } };
      await this.audit.record('webhook-delivery.replayed', change);
      this.dispatcher.wakeAfterCommit(endpointId);
      return this.get(id);
    });
  }

  /** Answers how many there were. */
  replayFailed(endpointId: string, from: Date | undefined): Promise<number> {
    return this.transactions.run(async () => {
      const endpoint = await this.endpoints.lock(endpointId);
      assertActive(endpoint);
      const failed = {
        endpointId,
        status: 'FAILED' as const,
        ...(from && { createdAt: MoreThanOrEqual(from) }),
      };
      const deliveries = this.database.table(WebhookDeliveryEntity);
      const { affected: count = 0 } = await deliveries.update(failed, replayed(this.clock.now()));
      if (count > 0) await this.endpoints.record(endpoint, 'replayed', { after: { from, count } });
      this.dispatcher.wakeAfterCommit(endpointId);
      return count;
    });
  }

  private async find(id: string): Promise<Delivery> {
    const [delivery] = await this.database.find(WebhookDeliveryEntity, { where: { id } });
    if (!delivery) throw new NotFound('WEBHOOK_DELIVERY_NOT_FOUND', `No webhook delivery has the id ${id}.`);
    return delivery;
  }
}
