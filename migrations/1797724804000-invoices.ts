import { SqlMigration } from './sql-migration.js';

export class Invoices1797724804000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE billing.invoices (
      id uuid PRIMARY KEY,
      number text NOT NULL UNIQUE,
      status text NOT NULL,
      order_id uuid REFERENCES billing.orders,
      period_number integer,
      subscription_id uuid REFERENCES billing.subscriptions,
      owner_type text NOT NULL,
      owner_id uuid NOT NULL,
      lines jsonb NOT NULL,
      credit bigint NOT NULL,
      total bigint NOT NULL,
      vat_rate integer NOT NULL,
      vat bigint NOT NULL,
      currency text NOT NULL,
      period_start timestamptz,
      period_end timestamptz,
      buyer jsonb NOT NULL,
      seller jsonb NOT NULL,
      time_zone text NOT NULL,
      due_at timestamptz NOT NULL,
      paid_at timestamptz,
      pay_to jsonb NOT NULL,
      created_at timestamptz NOT NULL,
      CONSTRAINT invoices_vat_within_total CHECK (vat BETWEEN 0 AND total)
    );
    CREATE UNIQUE INDEX invoices_one_live_per_order ON billing.invoices (order_id) WHERE status <> 'VOID';
    CREATE UNIQUE INDEX invoices_one_live_per_period ON billing.invoices (subscription_id, period_number)
      WHERE status <> 'VOID';
    CREATE INDEX invoices_unpaid_renewals ON billing.invoices (subscription_id) WHERE order_id IS NULL;
    CREATE INDEX ON billing.invoices (owner_id, created_at, id);
    CREATE INDEX ON billing.invoices (created_at, id);

    CREATE TABLE billing.credit_notes (
      number text PRIMARY KEY,
      invoice_id uuid NOT NULL REFERENCES billing.invoices,
      total bigint NOT NULL,
      vat bigint NOT NULL,
      issued_at timestamptz NOT NULL,
      CONSTRAINT credit_notes_vat_within_total CHECK (vat BETWEEN 0 AND total)
    );
    CREATE INDEX ON billing.credit_notes (invoice_id);

    CREATE TABLE billing.document_counters (
      series text PRIMARY KEY,
      issued integer NOT NULL
    );

    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON billing.credit_notes
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();
    CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON billing.invoices
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();

    -- The status may change, and details of the buyer may be taken away. Its payment is filled in once,
    -- and with it the period if that was not known.
    CREATE FUNCTION billing.keeps_content(was billing.invoices, becomes billing.invoices)
    RETURNS boolean LANGUAGE sql AS $$
      SELECT to_jsonb(becomes) - free = to_jsonb(was) - free AND jsonb_strip_nulls(becomes.buyer) <@ was.buyer
      FROM (
        SELECT '{status,buyer}'::text[] || CASE
          WHEN was.paid_at IS NOT NULL OR becomes.paid_at IS NULL OR was.status = 'VOID' THEN '{}'::text[]
          WHEN was.period_start IS NULL THEN '{paid_at,subscription_id,period_start,period_end}'
          ELSE '{paid_at,order_id,credit}'
        END AS free
      ) AS fields
    $$;
    CREATE TRIGGER fixed_content BEFORE UPDATE ON billing.invoices
      FOR EACH ROW WHEN (NOT billing.keeps_content(OLD, NEW)) EXECUTE FUNCTION platform.refuse_change();
  `;
}
