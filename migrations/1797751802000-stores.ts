import { SqlMigration } from './sql-migration.js';

export class Stores1797751802000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE licensing.store_grants (
      purchase_id uuid PRIMARY KEY,
      user_id uuid NOT NULL REFERENCES identity.users,
      product_id uuid NOT NULL REFERENCES licensing.products,
      license_id uuid UNIQUE REFERENCES licensing.licenses,
      started_at timestamptz NOT NULL,
      ends_at timestamptz,
      is_cancelled boolean NOT NULL,
      is_deactivated boolean NOT NULL,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON licensing.store_grants (user_id);

    CREATE TABLE billing.store_deliveries (
      id uuid PRIMARY KEY,
      store text NOT NULL,
      source text NOT NULL,
      body bytea,
      content_type text,
      service text,
      plan text,
      event_id text,
      signature text NOT NULL,
      email text,
      subject text,
      status text NOT NULL,
      reason text,
      message text,
      attempts integer NOT NULL,
      next_attempt_at timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    CREATE INDEX ON billing.store_deliveries (created_at, id);
    CREATE INDEX ON billing.store_deliveries (email);
    CREATE INDEX ON billing.store_deliveries (subject);
    CREATE INDEX ON billing.store_deliveries (next_attempt_at);
    CREATE UNIQUE INDEX store_deliveries_listed_once ON billing.store_deliveries (store, event_id)
      WHERE source = 'SALES_LIST';

    CREATE TABLE billing.store_facts (
      subject text NOT NULL,
      key text NOT NULL,
      kind text NOT NULL,
      at timestamptz NOT NULL,
      evidence text NOT NULL,
      payment_id text,
      subscription_id text,
      interval jsonb,
      level text NOT NULL,
      names_level boolean NOT NULL,
      product_id uuid REFERENCES licensing.products,
      email text,
      PRIMARY KEY (subject, key)
    );
    CREATE INDEX ON billing.store_facts (payment_id);
    CREATE INDEX ON billing.store_facts (email);

    CREATE TABLE billing.store_purchases (
      id uuid PRIMARY KEY,
      store text NOT NULL,
      subject text NOT NULL,
      line text NOT NULL,
      product_id uuid NOT NULL REFERENCES licensing.products,
      level text NOT NULL,
      offer jsonb,
      email text,
      user_id uuid REFERENCES identity.users,
      license_id uuid REFERENCES licensing.licenses,
      status text NOT NULL,
      standing text NOT NULL,
      payment_id text,
      subscription_id text,
      payments integer NOT NULL,
      started_at timestamptz NOT NULL,
      last_paid_at timestamptz NOT NULL,
      paid_until timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      UNIQUE (subject, line)
    );
    CREATE INDEX ON billing.store_purchases (created_at, id);
    CREATE INDEX ON billing.store_purchases (email);
    CREATE INDEX ON billing.store_purchases (user_id);
    CREATE INDEX ON billing.store_purchases (license_id);
  `;
}
