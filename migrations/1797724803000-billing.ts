import { SqlMigration } from './sql-migration.js';

export class Billing1797724803000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA billing;

    CREATE TABLE billing.prices (
      id uuid PRIMARY KEY,
      license_plan_id uuid NOT NULL REFERENCES licensing.plans,
      name text NOT NULL,
      description text,
      translations jsonb NOT NULL,
      list_amount bigint,
      amount bigint NOT NULL CONSTRAINT prices_amount_not_negative CHECK (amount >= 0),
      currency text NOT NULL,
      interval jsonb,
      seat_bands jsonb NOT NULL,
      version integer NOT NULL,
      pausable boolean NOT NULL,
      trial_days integer NOT NULL,
      trial_needs_card boolean NOT NULL,
      is_active boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );

    CREATE TABLE billing.price_versions (
      price_id uuid NOT NULL REFERENCES billing.prices,
      version integer NOT NULL,
      amount bigint NOT NULL,
      interval jsonb,
      seat_bands jsonb NOT NULL,
      since timestamptz NOT NULL,
      PRIMARY KEY (price_id, version)
    );

    CREATE TABLE billing.add_ons (
      id uuid PRIMARY KEY,
      product_id uuid NOT NULL REFERENCES licensing.products,
      code text NOT NULL,
      name text NOT NULL,
      description text,
      translations jsonb NOT NULL,
      rates jsonb NOT NULL,
      max_quantity integer NOT NULL,
      entitlements text[] NOT NULL,
      limits jsonb NOT NULL,
      extra_activations integer NOT NULL,
      extra_sessions integer NOT NULL,
      is_active boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      UNIQUE (product_id, code)
    );

    CREATE TABLE billing.customers (
      owner_id uuid PRIMARY KEY,
      customer_key uuid NOT NULL UNIQUE
    );

    CREATE TABLE billing.saved_cards (
      id uuid PRIMARY KEY,
      owner_id uuid NOT NULL,
      sealed_key text,
      key_digest text NOT NULL UNIQUE,
      brand text,
      last_digits text,
      is_default boolean NOT NULL,
      created_at timestamptz NOT NULL,
      removed_at timestamptz
    );
    CREATE INDEX ON billing.saved_cards (owner_id, created_at);
    CREATE UNIQUE INDEX ON billing.saved_cards (owner_id) WHERE is_default;

    CREATE TABLE billing.subscriptions (
      id uuid PRIMARY KEY,
      owner_type text NOT NULL,
      owner_id uuid NOT NULL,
      product_id uuid NOT NULL REFERENCES licensing.products,
      price_id uuid NOT NULL REFERENCES billing.prices,
      license_id uuid NOT NULL UNIQUE REFERENCES licensing.licenses,
      makeup jsonb NOT NULL,
      name text NOT NULL,
      status text NOT NULL,
      interval jsonb NOT NULL,
      time_zone text NOT NULL,
      anchor_at timestamptz NOT NULL,
      paid_through timestamptz NOT NULL,
      amount bigint NOT NULL,
      currency text NOT NULL,
      auto_renew boolean NOT NULL,
      payment_method_id uuid REFERENCES billing.saved_cards,
      retry_at timestamptz,
      periods_bought integer NOT NULL,
      trial_ends_at timestamptz,
      converted_at timestamptz,
      coupon jsonb,
      carried jsonb NOT NULL,
      scheduled_change jsonb,
      change_order_id uuid,
      cancellation jsonb,
      stopped_at timestamptz,
      pause jsonb,
      own_pause_ended_at timestamptz,
      check_at timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    CREATE INDEX ON billing.subscriptions (owner_id);
    CREATE INDEX ON billing.subscriptions (check_at);
    CREATE INDEX ON billing.subscriptions (created_at, id);

    CREATE TABLE billing.subscription_notes (
      id uuid PRIMARY KEY REFERENCES billing.subscriptions,
      internal_notes text,
      metadata jsonb NOT NULL,
      updated_at timestamptz NOT NULL
    );

    CREATE TABLE billing.orders (
      id uuid PRIMARY KEY,
      owner_type text NOT NULL,
      owner_id uuid NOT NULL,
      kind text NOT NULL,
      channel text NOT NULL,
      on_invoice boolean NOT NULL,
      payment_method_id uuid REFERENCES billing.saved_cards,
      placed_by uuid NOT NULL REFERENCES identity.users,
      buyer_email text,
      buyer_name text,
      product_id uuid REFERENCES licensing.products,
      plan_id uuid REFERENCES licensing.plans,
      price_id uuid REFERENCES billing.prices,
      policy jsonb,
      makeup jsonb,
      name text NOT NULL,
      lines jsonb NOT NULL,
      list_amount bigint NOT NULL,
      coupon jsonb,
      redeems_coupon boolean NOT NULL,
      free_days integer,
      plan_change jsonb,
      credit_applied bigint NOT NULL,
      amount bigint NOT NULL,
      currency text NOT NULL,
      interval jsonb,
      additional boolean NOT NULL,
      status text NOT NULL,
      is_open boolean NOT NULL,
      revision integer NOT NULL,
      attempt jsonb,
      failure jsonb,
      refunded_amount bigint NOT NULL,
      refunded_credit bigint NOT NULL,
      converted_amount bigint NOT NULL,
      license_id uuid REFERENCES licensing.licenses,
      subscription_id uuid REFERENCES billing.subscriptions,
      review_reason text,
      expires_at timestamptz NOT NULL,
      check_at timestamptz,
      paid_at timestamptz,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      CONSTRAINT orders_refunds_within_amount CHECK (refunded_amount BETWEEN 0 AND amount),
      CONSTRAINT orders_refunds_within_credit CHECK (refunded_credit BETWEEN 0 AND credit_applied)
    );
    CREATE INDEX orders_of_subscription ON billing.orders (subscription_id, created_at);
    CREATE INDEX ON billing.orders (owner_id);
    CREATE INDEX ON billing.orders (placed_by);
    CREATE INDEX ON billing.orders (license_id);
    CREATE INDEX ON billing.orders (check_at);
    CREATE UNIQUE INDEX ON billing.orders (subscription_id) WHERE kind = 'RENEWAL' AND status = 'PENDING';
    CREATE INDEX ON billing.orders (created_at, id);

    CREATE TABLE billing.payments (
      order_id uuid PRIMARY KEY REFERENCES billing.orders,
      provider text NOT NULL,
      payment_key text NOT NULL,
      method text NOT NULL,
      provider_method text,
      approved_at timestamptz,
      supplied_amount bigint,
      vat bigint,
      receipt_url text,
      masked_card_number text,
      virtual_account jsonb,
      deposit_secret_hash text,
      last_transaction_key text,
      created_at timestamptz NOT NULL,
      UNIQUE (provider, payment_key)
    );

    CREATE TABLE billing.refunds (
      id uuid PRIMARY KEY,
      order_id uuid NOT NULL REFERENCES billing.orders,
      amount bigint NOT NULL,
      credit bigint NOT NULL,
      ends_access boolean NOT NULL,
      reason text NOT NULL,
      source text NOT NULL,
      status text NOT NULL,
      idempotency_key uuid,
      sealed_account text,
      transaction_key text,
      failure_message text,
      created_at timestamptz NOT NULL,
      finished_at timestamptz,
      UNIQUE (order_id, transaction_key)
    );

    CREATE TABLE billing.paid_periods (
      order_id uuid PRIMARY KEY REFERENCES billing.orders,
      license_id uuid NOT NULL REFERENCES licensing.licenses,
      starts_at timestamptz NOT NULL,
      ends_at timestamptz,
      opens_run boolean NOT NULL,
      parts jsonb NOT NULL
    );
    CREATE INDEX ON billing.paid_periods (license_id);

    CREATE TABLE billing.ledger_cursors (
      merchant text PRIMARY KEY,
      read_until timestamptz NOT NULL
    );
  `;
}
