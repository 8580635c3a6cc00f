import { SqlMigration } from './sql-migration.js';

export class Licensing1797724802000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA licensing;

    CREATE TABLE licensing.products (
      id uuid PRIMARY KEY,
      code text NOT NULL,
      name text NOT NULL,
      description text,
      translations jsonb NOT NULL,
      gumroad_product_id text,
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
      terms_text text,
      features jsonb NOT NULL,
      translations jsonb NOT NULL,
      internal_notes text,
      metadata jsonb NOT NULL,
      tier integer NOT NULL,
      license_type text NOT NULL,
      duration_days integer NOT NULL,
      grace_days integer NOT NULL,
      max_activations integer NOT NULL,
      max_concurrent_sessions integer NOT NULL,
      allow_offline_days integer NOT NULL,
      max_transfers_per30_days integer,
      entitlements text[] NOT NULL,
      "values" jsonb NOT NULL,
      limits jsonb NOT NULL,
      seating text NOT NULL,
      guests_per_seat integer NOT NULL,
      guest_entitlements text[],
      version integer NOT NULL,
      is_signup_trial boolean NOT NULL,
      organization_trial_seats integer,
      is_free_plan boolean NOT NULL,
      is_recommended boolean NOT NULL,
      is_contact_sales boolean NOT NULL,
      availability text NOT NULL,
      is_active boolean NOT NULL,
      is_deleted boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    CREATE UNIQUE INDEX plans_upper_code_key ON licensing.plans (upper(code)) WHERE NOT is_deleted;
    CREATE UNIQUE INDEX plans_one_signup_trial ON licensing.plans (product_id) WHERE is_signup_trial;
    CREATE UNIQUE INDEX plans_one_free_plan ON licensing.plans (product_id) WHERE is_free_plan;
    CREATE UNIQUE INDEX plans_one_organization_trial ON licensing.plans (product_id)
      WHERE organization_trial_seats IS NOT NULL;
    CREATE UNIQUE INDEX plans_one_recommended ON licensing.plans (product_id) WHERE is_recommended;

    CREATE TABLE licensing.plan_versions (
      plan_id uuid NOT NULL REFERENCES licensing.plans ON DELETE CASCADE,
      version integer NOT NULL,
      terms jsonb NOT NULL,
      since timestamptz NOT NULL,
      PRIMARY KEY (plan_id, version)
    );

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
      seats integer NOT NULL,
      add_ons jsonb NOT NULL,
      is_free boolean NOT NULL,
      is_trial boolean NOT NULL,
      is_fallback boolean NOT NULL,
      source_order_id uuid,
      status text NOT NULL,
      status_reason text,
      valid_from timestamptz NOT NULL,
      valid_until timestamptz,
      grace_until timestamptz,
      next_transition_at timestamptz,
      transferred_at timestamptz,
      grace_rule text NOT NULL,
      is_paused boolean NOT NULL,
      offline_until timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      CONSTRAINT licenses_dates_in_order CHECK (valid_from <= valid_until AND valid_until <= grace_until)
    );
    CREATE INDEX ON licensing.licenses (owner_id);
    CREATE INDEX ON licensing.licenses (plan_id);
    CREATE UNIQUE INDEX licenses_one_free_plan ON licensing.licenses (owner_id, product_id) WHERE is_fallback;
    CREATE INDEX ON licensing.licenses (source_order_id);
    CREATE INDEX ON licensing.licenses (next_transition_at);
    CREATE INDEX ON licensing.licenses (created_at, id);

    -- The spare room in each page lets a heartbeat update a row without touching an index.
    CREATE TABLE licensing.activations (
      id uuid PRIMARY KEY,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      user_id uuid NOT NULL REFERENCES identity.users,
      is_guest boolean NOT NULL,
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

    CREATE TABLE licensing.seats (
      id uuid PRIMARY KEY,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      user_id uuid NOT NULL REFERENCES identity.users,
      is_guest boolean NOT NULL,
      created_at timestamptz NOT NULL,
      UNIQUE (license_id, user_id)
    );
    CREATE INDEX ON licensing.seats (user_id);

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

    CREATE TABLE licensing.service_grants (
      user_id uuid NOT NULL REFERENCES identity.users,
      product_id uuid NOT NULL REFERENCES licensing.products,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      started_at timestamptz NOT NULL,
      cancelled_at timestamptz,
      PRIMARY KEY (user_id, product_id)
    );
    CREATE INDEX ON licensing.service_grants (license_id);

    CREATE TABLE licensing.trial_grants (
      email_digest text NOT NULL,
      product_id uuid NOT NULL REFERENCES licensing.products,
      PRIMARY KEY (email_digest, product_id)
    );

    CREATE TABLE licensing.redeem_campaigns (
      id uuid PRIMARY KEY,
      name text NOT NULL,
      plan_id uuid NOT NULL REFERENCES licensing.plans,
      usage_category text NOT NULL,
      valid_from timestamptz,
      valid_until timestamptz,
      total_limit integer,
      per_user_limit integer NOT NULL,
      email_domain text,
      is_active boolean NOT NULL,
      claim_count integer NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      CONSTRAINT redeem_campaigns_within_limit CHECK (claim_count <= total_limit)
    );

    CREATE TABLE licensing.redeem_codes (
      id uuid PRIMARY KEY,
      campaign_id uuid NOT NULL REFERENCES licensing.redeem_campaigns,
      digest text NOT NULL UNIQUE,
      hint text NOT NULL,
      max_uses integer,
      use_count integer NOT NULL,
      is_active boolean NOT NULL,
      created_at timestamptz NOT NULL,
      CONSTRAINT redeem_codes_within_limit CHECK (use_count <= max_uses)
    );
    CREATE INDEX ON licensing.redeem_codes (campaign_id);

    CREATE TABLE licensing.redeem_claims (
      id uuid PRIMARY KEY,
      campaign_id uuid NOT NULL REFERENCES licensing.redeem_campaigns,
      code_id uuid NOT NULL REFERENCES licensing.redeem_codes,
      user_id uuid NOT NULL REFERENCES identity.users,
      email_digest text NOT NULL,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON licensing.redeem_claims (campaign_id, user_id);
    CREATE INDEX ON licensing.redeem_claims (campaign_id, email_digest);
  `;
}
