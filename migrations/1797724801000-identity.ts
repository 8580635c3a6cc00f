import { SqlMigration } from './sql-migration.js';

export class Identity1797724801000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA identity;

    CREATE TABLE identity.countries (
      code text PRIMARY KEY,
      name text NOT NULL,
      english_name text NOT NULL,
      currency text NOT NULL
    );
    INSERT INTO identity.countries VALUES
      ('KR', '대한민국', 'South Korea', 'KRW'),
      ('CN', '중국', 'China', 'USD'),
      ('JP', '일본', 'Japan', 'USD'),
      ('US', '미국', 'United States', 'USD'),
      ('EU', '유럽', 'Europe', 'USD'),
      ('RU', '러시아', 'Russia', 'USD');

    CREATE TABLE identity.users (
      id uuid PRIMARY KEY,
      email text NOT NULL UNIQUE CONSTRAINT users_email_lower_case CHECK (email = lower(email)),
      password_hash text,
      role text NOT NULL,
      name text,
      phone text,
      country_code text NOT NULL REFERENCES identity.countries,
      language text NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    CREATE INDEX ON identity.users (created_at, id);

    CREATE TABLE identity.email_verifications (
      email text PRIMARY KEY,
      code_digest text,
      expires_at timestamptz NOT NULL,
      failed_tries integer NOT NULL,
      recent_sends jsonb NOT NULL
    );

    CREATE TABLE identity.sign_ins (
      id uuid PRIMARY KEY,
      user_id uuid NOT NULL REFERENCES identity.users,
      created_at timestamptz NOT NULL,
      ended_at timestamptz
    );
    CREATE INDEX ON identity.sign_ins (user_id);

    CREATE TABLE identity.refresh_tokens (
      hash text PRIMARY KEY,
      sign_in_id uuid NOT NULL REFERENCES identity.sign_ins,
      expires_at timestamptz NOT NULL,
      used_at timestamptz
    );
    CREATE INDEX ON identity.refresh_tokens (sign_in_id);
  `;
}
