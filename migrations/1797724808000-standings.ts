import { SqlMigration } from './sql-migration.js';

export class Standings1797724808000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE billing.standings (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      subscription_id uuid NOT NULL REFERENCES billing.subscriptions,
      since timestamptz NOT NULL,
      phase text NOT NULL,
      monthly_value bigint NOT NULL,
      lapses_at timestamptz,
      periods_bought integer NOT NULL
    );
    CREATE INDEX ON billing.standings (subscription_id, id);

    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON billing.standings
      FOR EACH STATEMENT EXECUTE FUNCTION platform.refuse_change();
  `;
}
