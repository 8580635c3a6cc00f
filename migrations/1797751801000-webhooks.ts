import { SqlMigration } from './sql-migration.js';

export class Webhooks1797751801000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE notifications.webhook_endpoints (
      id uuid PRIMARY KEY,
      url text NOT NULL,
      description text,
      events text[] NOT NULL,
      is_active boolean NOT NULL,
      disabled_reason text,
      sealed_secret text NOT NULL,
      former_secrets jsonb NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );

    CREATE SEQUENCE notifications.webhook_sequence;

    CREATE TABLE notifications.webhook_deliveries (
      id uuid PRIMARY KEY,
      endpoint_id uuid NOT NULL,
      event_id uuid NOT NULL,
      event_type text NOT NULL,
      sequence bigint NOT NULL,
      occurred_at timestamptz NOT NULL,
      subject_id uuid NOT NULL,
      owner_id uuid,
      data json NOT NULL,
      status text NOT NULL,
      attempt_count integer NOT NULL,
      failures integer NOT NULL,
      last_response_status integer,
      last_error text,
      next_attempt_at timestamptz,
      claimed_until timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      CONSTRAINT webhook_deliveries_pending_is_scheduled CHECK ((status = 'PENDING') = (next_attempt_at IS NOT NULL))
    );
    CREATE UNIQUE INDEX ON notifications.webhook_deliveries (event_id, endpoint_id);
    CREATE INDEX webhook_deliveries_due ON notifications.webhook_deliveries (endpoint_id, next_attempt_at, sequence)
      WHERE status = 'PENDING';
    CREATE INDEX ON notifications.webhook_deliveries (endpoint_id, sequence);
    CREATE INDEX ON notifications.webhook_deliveries (sequence);
    CREATE INDEX ON notifications.webhook_deliveries (subject_id);
    CREATE INDEX ON notifications.webhook_deliveries (owner_id);
    CREATE INDEX ON notifications.webhook_deliveries (updated_at);

    CREATE TABLE notifications.webhook_attempts (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      delivery_id uuid NOT NULL REFERENCES notifications.webhook_deliveries ON DELETE CASCADE,
      response_status integer,
      response_body text,
      error text,
      duration_ms integer NOT NULL,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON notifications.webhook_attempts (delivery_id);
  `;
}
