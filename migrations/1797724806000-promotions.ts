import { SqlMigration } from './sql-migration.js';

export class Promotions1797724806000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE billing.promotions (
      id uuid PRIMARY KEY,
      code text NOT NULL UNIQUE,
      name text NOT NULL,
      discount_type text NOT NULL,
      discount_value bigint NOT NULL,
      currency text,
      product_id uuid REFERENCES licensing.products,
      duration_periods integer,
      usage_limit integer,
      per_customer_limit integer,
      usage_count integer NOT NULL,
      valid_from timestamptz NOT NULL,
      valid_until timestamptz,
      is_active boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      CONSTRAINT promotions_within_limit CHECK (usage_count BETWEEN 0 AND coalesce(usage_limit, usage_count))
    );

    CREATE TABLE billing.coupon_uses (
      id uuid PRIMARY KEY,
      promotion_id uuid NOT NULL REFERENCES billing.promotions,
      owner_id uuid NOT NULL,
      user_id uuid,
      order_id uuid UNIQUE REFERENCES billing.orders,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON billing.coupon_uses (promotion_id, owner_id);
    CREATE INDEX ON billing.coupon_uses (promotion_id, user_id);

    CREATE TABLE billing.trial_claims (
      holder text NOT NULL,
      product_id uuid NOT NULL REFERENCES licensing.products,
      PRIMARY KEY (holder, product_id)
    );
  `;
}
