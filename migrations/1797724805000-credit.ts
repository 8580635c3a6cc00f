import { SqlMigration } from './sql-migration.js';

export class Credit1797724805000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE billing.credit_lots (
      id uuid PRIMARY KEY,
      owner_type text NOT NULL,
      owner_id uuid NOT NULL,
      currency text NOT NULL,
      source text NOT NULL,
      remaining bigint NOT NULL,
      owed bigint NOT NULL,
      expires_at timestamptz,
      created_at timestamptz NOT NULL,
      CONSTRAINT credit_lots_not_negative CHECK (remaining >= 0 AND owed >= 0)
    );
    CREATE INDEX ON billing.credit_lots (owner_id, currency) WHERE remaining > 0;
    CREATE INDEX ON billing.credit_lots (expires_at) WHERE remaining > 0;

    CREATE TABLE billing.credit_entries (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      lot_id uuid NOT NULL REFERENCES billing.credit_lots,
      owner_id uuid NOT NULL,
      currency text NOT NULL,
      kind text NOT NULL,
      amount bigint NOT NULL,
      order_id uuid REFERENCES billing.orders,
      reason text,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON billing.credit_entries (lot_id);
    CREATE INDEX ON billing.credit_entries (order_id);
    CREATE INDEX ON billing.credit_entries (owner_id, created_at, id);

    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON billing.credit_entries
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();
  `;
}
