import { SqlMigration } from './sql-migration.js';

export class BankTransfers1797724807000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE billing.bank_accounts (
      id uuid PRIMARY KEY,
      bank_name text NOT NULL,
      account_number text NOT NULL,
      holder_name text NOT NULL,
      instructions text,
      currency text NOT NULL,
      is_active boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );

    CREATE TABLE billing.bank_transfers (
      id uuid PRIMARY KEY,
      order_id uuid NOT NULL REFERENCES billing.orders,
      owner_id uuid NOT NULL,
      amount bigint NOT NULL,
      currency text NOT NULL,
      reference text,
      proof_url text,
      status text NOT NULL,
      note text,
      decided_at timestamptz,
      created_at timestamptz NOT NULL
    );
    CREATE UNIQUE INDEX bank_transfers_one_live_per_order ON billing.bank_transfers (order_id)
      WHERE status <> 'REJECTED';
    CREATE INDEX ON billing.bank_transfers (order_id);
    CREATE INDEX ON billing.bank_transfers (owner_id);
    CREATE INDEX ON billing.bank_transfers (status, created_at, id);
  `;
}
