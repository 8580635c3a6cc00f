import { SqlMigration } from './sql-migration.js';

export class Partners1797751803000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA partners;

    ALTER TABLE billing.orders ADD referrer_id uuid;

    CREATE TABLE partners.partners (
      id uuid PRIMARY KEY,
      kind text NOT NULL,
      user_id uuid REFERENCES identity.users,
      invited_email text,
      name text,
      code text NOT NULL,
      code_key text NOT NULL UNIQUE,
      is_active boolean NOT NULL,
      invited_at timestamptz NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      UNIQUE (user_id, kind),
      UNIQUE (invited_email, kind)
    );

    CREATE TABLE partners.referrals (
      id uuid PRIMARY KEY,
      partner_id uuid NOT NULL REFERENCES partners.partners,
      license_id uuid NOT NULL UNIQUE REFERENCES licensing.licenses,
      order_id uuid NOT NULL REFERENCES billing.orders,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON partners.referrals (partner_id, created_at, id);

    -- GiST compares ranges but not plain text, and btree_gist is not installed everywhere.
    CREATE TYPE partners.text_range AS RANGE (subtype = text, collation = "C");

    CREATE TABLE partners.commission_rules (
      id uuid PRIMARY KEY,
      kind text NOT NULL,
      partner_id uuid REFERENCES partners.partners,
      plan_id uuid REFERENCES licensing.plans,
      currency text,
      scope text NOT NULL,
      type text NOT NULL,
      value bigint NOT NULL,
      effective_from timestamptz NOT NULL,
      effective_until timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      CONSTRAINT commission_rules_no_overlap EXCLUDE USING gist (
        partners.text_range(scope, scope, '[]') WITH =,
        tstzrange(effective_from, effective_until) WITH &&
      )
    );
    CREATE INDEX ON partners.commission_rules (partner_id);

    CREATE TABLE partners.commission_entries (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      partner_id uuid NOT NULL REFERENCES partners.partners,
      referral_id uuid NOT NULL REFERENCES partners.referrals,
      order_id uuid NOT NULL REFERENCES billing.orders,
      step integer NOT NULL,
      kind text NOT NULL,
      amount bigint NOT NULL,
      balance bigint NOT NULL,
      currency text NOT NULL,
      order_name text NOT NULL,
      gross bigint NOT NULL,
      base bigint NOT NULL,
      rule jsonb NOT NULL,
      earned bigint NOT NULL,
      earned_at timestamptz NOT NULL,
      created_at timestamptz NOT NULL,
      UNIQUE (order_id, step),
      CONSTRAINT commission_entries_within_earned CHECK (balance BETWEEN 0 AND earned AND earned <= base)
    );
    CREATE INDEX ON partners.commission_entries (partner_id, created_at, id);
    CREATE INDEX ON partners.commission_entries (created_at, id);

    CREATE TABLE partners.payouts (
      id uuid PRIMARY KEY,
      partner_id uuid NOT NULL REFERENCES partners.partners,
      amount bigint NOT NULL,
      currency text NOT NULL,
      reference text,
      created_at timestamptz NOT NULL,
      CONSTRAINT payouts_positive CHECK (amount > 0)
    );
    CREATE INDEX ON partners.payouts (partner_id, created_at, id);

    CREATE TABLE partners.payout_items (
      entry_id bigint PRIMARY KEY REFERENCES partners.commission_entries,
      payout_id uuid NOT NULL REFERENCES partners.payouts
    );
    CREATE INDEX ON partners.payout_items (payout_id);

    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON partners.commission_entries
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();
    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON partners.payouts
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();
    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON partners.payout_items
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();
  `;
}
