import { SqlMigration } from './sql-migration.js';

export class Operations1797831000000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE platform.kept_keys (
      purpose text PRIMARY KEY,
      sealed_key text NOT NULL
    );

    DROP TRIGGER append_only ON platform.audit_entries;
    CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON platform.audit_entries
      FOR EACH STATEMENT WHEN (current_setting('bulc.retention', true) IS DISTINCT FROM 'on')
      EXECUTE FUNCTION platform.refuse_change();

    CREATE INDEX ON identity.refresh_tokens (expires_at);
    CREATE INDEX ON billing.payments (payment_key);
    CREATE INDEX ON licensing.licenses (status, created_at, id);

    -- For staff's searches for part of a text. The extension may already be in a schema of the operator's.
    CREATE EXTENSION IF NOT EXISTS pg_trgm SCHEMA platform;
    SELECT set_config('search_path', extnamespace::regnamespace::text, true)
    FROM pg_extension WHERE extname = 'pg_trgm';
    CREATE INDEX users_text ON identity.users
      USING gin (email gin_trgm_ops, name gin_trgm_ops, phone gin_trgm_ops) WITH (gin_pending_list_limit = 256);
    CREATE INDEX organizations_text ON identity.organizations
      USING gin (name gin_trgm_ops, billing_email gin_trgm_ops, business_number gin_trgm_ops)
      WITH (gin_pending_list_limit = 256);
    CREATE INDEX orders_text ON billing.orders
      USING gin (name gin_trgm_ops, buyer_email gin_trgm_ops, buyer_name gin_trgm_ops)
      WITH (gin_pending_list_limit = 256);
    SET LOCAL search_path TO DEFAULT;
  `;
}
