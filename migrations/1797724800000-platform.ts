import { SqlMigration } from './sql-migration.js';

export class Platform1797724800000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA platform;

    CREATE TABLE platform.signing_keys (
      kid text PRIMARY KEY,
      purpose text NOT NULL,
      status text NOT NULL,
      public_jwk jsonb NOT NULL,
      sealed_private_key text,
      created_at timestamptz NOT NULL
    );
    CREATE UNIQUE INDEX signing_keys_one_active ON platform.signing_keys (purpose) WHERE status = 'ACTIVE';

    CREATE TABLE platform.idempotency_keys (
      scope text NOT NULL,
      key text NOT NULL,
      request_hash text NOT NULL,
      result_id uuid NOT NULL,
      created_at timestamptz NOT NULL,
      PRIMARY KEY (scope, key)
    );

    -- rate-limiter-flexible fixes these columns and their order.
    CREATE TABLE platform.rate_limits (
      key varchar(255) PRIMARY KEY,
      points integer NOT NULL DEFAULT 0,
      expire bigint
    );

    CREATE TABLE platform.audit_entries (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      category text NOT NULL,
      action text NOT NULL,
      actor_id uuid,
      api_key_id uuid,
      user_id uuid,
      target_type text NOT NULL,
      target_id text NOT NULL,
      before jsonb,
      after jsonb,
      reason text,
      ip text,
      user_agent text,
      request_id text,
      created_at timestamptz NOT NULL,
      redacted_at timestamptz
    );
    CREATE INDEX ON platform.audit_entries (created_at, id);
    CREATE INDEX ON platform.audit_entries (actor_id);
    CREATE INDEX ON platform.audit_entries (user_id);
    CREATE INDEX ON platform.audit_entries (target_id);

    CREATE FUNCTION platform.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
    END $$;
    CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON platform.audit_entries
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();

    -- A redaction may only take details away, and must say that it did.
    CREATE FUNCTION platform.is_redaction(was platform.audit_entries, becomes platform.audit_entries)
    RETURNS boolean LANGUAGE sql AS $$
      SELECT becomes.redacted_at IS NOT NULL
        AND to_jsonb(becomes) - '{before,after,reason,ip,user_agent,redacted_at}'::text[]
          = to_jsonb(was) - '{before,after,reason,ip,user_agent,redacted_at}'::text[]
        AND jsonb_strip_nulls(to_jsonb(becomes) - 'redacted_at') <@ to_jsonb(was)
    $$;
    CREATE TRIGGER only_redaction BEFORE UPDATE ON platform.audit_entries
      FOR EACH ROW WHEN (NOT platform.is_redaction(OLD, NEW)) EXECUTE FUNCTION platform.refuse_change();
  `;
}
