import { SqlMigration } from './sql-migration.js';

export class Imports1797751804000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE licensing.imports (
      id uuid PRIMARY KEY,
      last_line integer NOT NULL,
      is_rechecked boolean NOT NULL,
      created_at timestamptz NOT NULL
    );

    CREATE TABLE licensing.imported_rows (
      id uuid PRIMARY KEY,
      fingerprint text NOT NULL UNIQUE,
      import_id uuid NOT NULL REFERENCES licensing.imports,
      line integer NOT NULL,
      email_digest text NOT NULL,
      email text,
      license_id uuid REFERENCES licensing.licenses,
      plan_id uuid NOT NULL REFERENCES licensing.plans,
      policy jsonb,
      valid_from timestamptz,
      valid_until timestamptz,
      is_endless boolean NOT NULL,
      seats integer NOT NULL,
      usage_category text NOT NULL,
      created_at timestamptz NOT NULL,
      CONSTRAINT imported_rows_wait_or_are_licensed CHECK ((email IS NULL) <> (license_id IS NULL))
    );
    CREATE INDEX ON licensing.imported_rows (import_id, line);
    CREATE INDEX ON licensing.imported_rows (email_digest);
    CREATE INDEX ON licensing.imported_rows (email) WHERE email IS NOT NULL;
    CREATE INDEX ON licensing.imported_rows (created_at, id) WHERE email IS NOT NULL;
  `;
}
