import { SqlMigration } from './sql-migration.js';

export class Usage1797724810000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE licensing.usage_counters (
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      metric text NOT NULL,
      per text NOT NULL,
      resource text NOT NULL,
      key text NOT NULL,
      used bigint NOT NULL,
      keep_until date,
      PRIMARY KEY (license_id, metric, per, resource, key),
      CONSTRAINT usage_counters_not_negative CHECK (used >= 0)
    );
    CREATE INDEX ON licensing.usage_counters (license_id, metric, per, key) WHERE resource <> '';
    CREATE INDEX ON licensing.usage_counters (keep_until);

    CREATE TABLE licensing.usage_events (
      id uuid PRIMARY KEY,
      position bigint GENERATED ALWAYS AS IDENTITY,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      user_id uuid,
      kind text NOT NULL,
      metric text NOT NULL,
      resource text,
      amount bigint NOT NULL,
      given_back bigint NOT NULL,
      day date NOT NULL,
      period_key text NOT NULL,
      reading jsonb NOT NULL,
      resets_at timestamptz,
      key_digest text UNIQUE,
      request_digest text,
      created_at timestamptz NOT NULL,
      CONSTRAINT usage_events_given_back_once CHECK (given_back <= amount)
    );
    CREATE INDEX ON licensing.usage_events (license_id, position);
    CREATE INDEX ON licensing.usage_events (user_id, position);
    CREATE INDEX ON licensing.usage_events (created_at);

    CREATE TABLE licensing.usage_days (
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      metric text NOT NULL,
      day date NOT NULL,
      rises bigint NOT NULL,
      rise_sum numeric NOT NULL,
      largest_rise bigint NOT NULL,
      fall_sum numeric NOT NULL,
      changes bigint NOT NULL,
      level_sum numeric NOT NULL,
      highest_level bigint NOT NULL,
      last_level bigint NOT NULL,
      PRIMARY KEY (license_id, metric, day)
    );
    CREATE INDEX ON licensing.usage_days (day);

    CREATE TABLE licensing.usage_alerts (
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      metric text NOT NULL,
      per text NOT NULL,
      days integer NOT NULL,
      resource text NOT NULL,
      threshold integer NOT NULL,
      key text NOT NULL,
      keep_until date NOT NULL,
      PRIMARY KEY (license_id, metric, per, days, resource, threshold, key)
    );
    CREATE INDEX ON licensing.usage_alerts (keep_until);
  `;
}
