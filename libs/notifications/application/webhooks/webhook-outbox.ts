import { Injectable } from '@nestjs/common';
import { Clock, Database, DomainEvents } from '#platform';
import type { DomainEvent } from '#platform/domain';
import type { Message } from '../../domain/webhooks/delivery.js';
import { filtersFor } from '../../domain/webhooks/endpoint.js';
import { EVENT_TYPES, type EventType } from './event-types.js';
import { WebhookDispatcher } from './webhook-dispatcher.js';

const LISTENERS = 'SELECT id FROM notifications.webhook_endpoints WHERE is_active AND events && $1';

/** An event has the same id and number for every endpoint. */
const STORE = `
  WITH event AS MATERIALIZED (
    SELECT *, gen_random_uuid() AS id, nextval('notifications.webhook_sequence') AS sequence
    FROM json_to_recordset($2) AS ("occurredAt" timestamptz, "subjectId" uuid, "ownerId" uuid, data json)
  )
  INSERT INTO notifications.webhook_deliveries (
    id, endpoint_id, event_id, event_type, sequence, occurred_at, subject_id, owner_id, data,
    status, attempt_count, failures, next_attempt_at, created_at, updated_at
  )
  SELECT gen_random_uuid(), endpoint_id, event.id, $1, sequence, "occurredAt", "subjectId", "ownerId", data,
    'PENDING', 0, 0, $4, $4, $4
  FROM event, unnest($3::uuid[]) AS endpoint_id
  RETURNING id`;

/**
 * Stores deliveries in the transaction of the change. That holds the changed record's lock, so one
 * record's events are numbered in the order in which they happened.
 */
@Injectable()
export class WebhookOutbox {
  constructor(
    private readonly database: Database,
    private readonly dispatcher: WebhookDispatcher,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    const bySource = new Map<unknown, EventType[]>();
    for (const type of EVENT_TYPES) {
      for (const source of type.sources) bySource.set(source, [...(bySource.get(source) ?? []), type]);
    }
    events.witness(async (event) => {
      for (const type of bySource.get(event.constructor) ?? []) {
        if (type.applies(event)) await this.publish(type, event);
      }
    });
  }

  /** Answers the deliveries' ids. */
  async store(type: string, messages: Message[], endpointIds: string[]): Promise<string[]> {
    const values = [type, JSON.stringify(messages), endpointIds, this.clock.now()];
    const stored = await this.database.query<{ id: string }>(STORE, values, 'webhook-store');
    for (const id of endpointIds) this.dispatcher.wakeAfterCommit(id);
    return stored.map(({ id }) => id);
  }

  private async publish({ type, messagesOf }: EventType, event: DomainEvent): Promise<void> {
    const found = await this.database.query<{ id: string }>(
      LISTENERS,
      [filtersFor(type)],
      'webhook-listeners',
    );
    const endpointIds = found.map(({ id }) => id);
    if (endpointIds.length > 0) await this.store(type, messagesOf(event), endpointIds);
  }
}
