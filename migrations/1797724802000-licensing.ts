import { SqlMigration } from './sql-migration.js';

export class Licensing1797724802000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA licensing;

    CREATE TABLE licensing.products (
      id uuid PRIMARY KEY,
      code text NOT NULL,
      name text NOT NULL,
      description text,
      is_active boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    CREATE UNIQUE INDEX products_upper_code_key ON licensing.products (upper(code));

    CREATE TABLE licensing.plans (
      id uuid PRIMARY KEY,
      product_id uuid NOT NULL REFERENCES licensing.products,
      code text NOT NULL,
      name text NOT NULL,
      description text,
      license_type text NOT NULL,
      duration_days integer NOT NULL,
      grace_days integer NOT NULL,
      max_activations integer NOT NULL,
      max_concurrent_sessions integer NOT NULL,
      allow_offline_days integer NOT NULL,
      entitlements text[] NOT NULL,
      is_signup_trial boolean NOT NULL,
      is_active boolean NOT NULL,
      is_deleted boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    CREATE UNIQUE INDEX plans_upper_code_key ON licensing.plans (upper(code)) WHERE NOT is_deleted;
    CREATE UNIQUE INDEX plans_one_signup_trial ON licensing.plans (product_id) WHERE is_signup_trial;

    CREATE TABLE licensing.licenses (
      id uuid PRIMARY KEY,
      owner_type text NOT NULL,
      owner_id uuid NOT NULL,
      product_id uuid NOT NULL REFERENCES licensing.products,
      plan_id uuid NOT NULL REFERENCES licensing.plans,
      license_type text NOT NULL,
      usage_category text NOT NULL,
      license_key text NOT NULL UNIQUE,
      policy_snapshot jsonb NOT NULL,
      is_free boolean NOT NULL,
      source_order_id uuid,
      status text NOT NULL,
      status_reason text,
      valid_from timestamptz NOT NULL,
      valid_until timestamptz,
      grace_until timestamptz,
      next_transition_at timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      CONSTRAINT licenses_dates_in_order CHECK (valid_from <= valid_until AND valid_until <= grace_until)
    );
    CREATE INDEX ON licensing.licenses (owner_id);
    CREATE INDEX ON licensing.licenses (source_order_id);
    CREATE INDEX ON licensing.licenses (next_transition_at);
    CREATE INDEX ON licensing.licenses (created_at, id);

    -- The spare room in each page lets a heartbeat update a row without touching an index.
    CREATE TABLE licensing.activations (
      id uuid PRIMARY KEY,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      user_id uuid NOT NULL REFERENCES identity.users,
      device_fingerprint text NOT NULL,
      device_display_name text,
      client_version text,
      client_os text,
      last_ip text,
      status text NOT NULL,
      session_open boolean NOT NULL,
      activated_at timestamptz NOT NULL,
      last_seen_at timestamptz NOT NULL,
      deactivated_at timestamptz,
      deactivated_reason text,
      offline_token text,
      offline_token_expires_at timestamptz,
      offline_token_due_at timestamptz,
      live_offline_tokens jsonb NOT NULL,
      UNIQUE (license_id, device_fingerprint),
      CONSTRAINT activations_session_needs_slot CHECK (status = 'ACTIVE' OR NOT session_open)
    ) WITH (fillfactor = 75);
    CREATE INDEX ON licensing.activations (user_id, device_fingerprint);

    CREATE TABLE licensing.revoked_offline_tokens (
      id uuid PRIMARY KEY,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      activation_id uuid NOT NULL REFERENCES licensing.activations,
      device_fingerprint text NOT NULL,
      token_hash text NOT NULL,
      reason text NOT NULL,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON licensing.revoked_offline_tokens (license_id);

    CREATE TABLE licensing.order_grants (
      order_id uuid PRIMARY KEY,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      granted_at timestamptz NOT NULL,
      withdrawn_at timestamptz
    );

    CREATE TABLE licensing.trial_grants (
      email_digest text NOT NULL,
      product_id uuid NOT NULL REFERENCES licensing.products,
      PRIMARY KEY (email_digest, product_id)
    );
  `;
}
