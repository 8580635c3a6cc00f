import { Injectable } from '@nestjs/common';
import { Clock, Database, Metrics, type Reading } from '#platform';

/** These two keep their retries in their own tables, so the queue's figures do not show them. */
const AGE_OF_OLDEST = `
  SELECT 'notices' AS kind, coalesce(extract(epoch FROM $1 - min(created_at)), 0)::float8 AS value
  FROM notifications.notices WHERE retry_at IS NOT NULL
  UNION ALL
  SELECT 'webhooks', coalesce(extract(epoch FROM $1 - min(created_at)), 0)
  FROM notifications.webhook_deliveries
  WHERE status = 'PENDING' AND endpoint_id IN (SELECT id FROM notifications.webhook_endpoints WHERE is_active)`;

@Injectable()
export class BacklogGauges {
  constructor(metrics: Metrics, database: Database, clock: Clock) {
    metrics.gauge(
      'bulc_delivery_lag_seconds',
      'The age of the oldest notice or webhook still owed',
      ['kind'],
      () => database.query<Reading>(AGE_OF_OLDEST, [clock.now()]),
    );
  }
}
