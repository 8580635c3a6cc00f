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
      second_factor_enabled boolean NOT NULL,
      epoch integer NOT NULL,
      role text NOT NULL,
      status text NOT NULL,
      name text,
      phone text,
      country_code text NOT NULL REFERENCES identity.countries,
      language text NOT NULL,
      marketing_mail boolean NOT NULL,
      expiry_reminders boolean NOT NULL,
      new_device_alerts boolean NOT NULL,
      show_email_to_members boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    CREATE INDEX ON identity.users (created_at, id);

    CREATE TABLE identity.social_accounts (
      provider text NOT NULL,
      provider_id text NOT NULL,
      user_id uuid NOT NULL REFERENCES identity.users,
      created_at timestamptz NOT NULL,
      PRIMARY KEY (provider, provider_id),
      UNIQUE (user_id, provider)
    );

    CREATE TABLE identity.second_factors (
      user_id uuid PRIMARY KEY REFERENCES identity.users,
      sealed_secret text NOT NULL,
      last_step bigint NOT NULL,
      recovery_digests text[] NOT NULL
    );

    CREATE TABLE identity.email_verifications (
      email text NOT NULL,
      purpose text NOT NULL,
      code_digest text,
      expires_at timestamptz NOT NULL,
      failed_tries integer NOT NULL,
      recent_sends jsonb NOT NULL,
      PRIMARY KEY (email, purpose)
    );

    CREATE TABLE identity.sign_ins (
      id uuid PRIMARY KEY,
      user_id uuid NOT NULL REFERENCES identity.users,
      method text NOT NULL,
      client_id text,
      ip text,
      user_agent text,
      created_at timestamptz NOT NULL,
      last_used_at timestamptz NOT NULL,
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

    CREATE TABLE identity.browser_flows (
      id uuid PRIMARY KEY,
      browser_hash text NOT NULL,
      language text NOT NULL,
      goal jsonb NOT NULL,
      state_hash text UNIQUE,
      provider text,
      newcomer jsonb,
      approved boolean,
      proof jsonb,
      expires_at timestamptz NOT NULL
    );

    CREATE TABLE identity.api_keys (
      id uuid PRIMARY KEY,
      name text NOT NULL,
      hash text NOT NULL UNIQUE,
      prefix text NOT NULL,
      scopes text[] NOT NULL,
      created_by uuid NOT NULL REFERENCES identity.users,
      created_at timestamptz NOT NULL,
      last_used_at timestamptz,
      revoked_at timestamptz
    );

    CREATE TABLE identity.oauth_clients (
      id uuid PRIMARY KEY,
      client_id text NOT NULL UNIQUE,
      name text NOT NULL,
      redirect_uris text[] NOT NULL,
      secret_hash text,
      device_flow boolean NOT NULL,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL
    );
    INSERT INTO identity.oauth_clients VALUES (
      gen_random_uuid(), 'bulc-auth', 'bulc-auth', '{http://127.0.0.1,http://[::1],http://localhost}', NULL, true,
      date_trunc('second', now()), date_trunc('second', now())
    );

    CREATE TABLE identity.authorization_codes (
      hash text PRIMARY KEY,
      client_id text NOT NULL REFERENCES identity.oauth_clients (client_id) ON DELETE CASCADE,
      redirect_uri text NOT NULL,
      code_challenge text NOT NULL,
      proof jsonb NOT NULL,
      used boolean NOT NULL,
      sign_in_id uuid,
      expires_at timestamptz NOT NULL
    );

    CREATE TABLE identity.device_authorizations (
      id uuid PRIMARY KEY,
      device_code_hash text NOT NULL UNIQUE,
      user_code_digest text NOT NULL UNIQUE,
      client_id text NOT NULL REFERENCES identity.oauth_clients (client_id) ON DELETE CASCADE,
      status text NOT NULL,
      proof jsonb,
      last_polled_at timestamptz,
      expires_at timestamptz NOT NULL
    );

    CREATE TABLE identity.organizations (
      id uuid PRIMARY KEY,
      name text NOT NULL,
      country_code text NOT NULL REFERENCES identity.countries,
      billing_email text,
      business_number text,
      created_at timestamptz NOT NULL,
      updated_at timestamptz NOT NULL,
      closed_at timestamptz
    );

    CREATE TABLE identity.memberships (
      id uuid PRIMARY KEY,
      organization_id uuid NOT NULL REFERENCES identity.organizations,
      user_id uuid NOT NULL REFERENCES identity.users,
      role text NOT NULL,
      created_at timestamptz NOT NULL,
      UNIQUE (organization_id, user_id)
    );
    CREATE INDEX ON identity.memberships (user_id);
    CREATE UNIQUE INDEX memberships_one_owner ON identity.memberships (organization_id) WHERE role = 'owner';

    CREATE TABLE identity.invitations (
      id uuid PRIMARY KEY,
      organization_id uuid NOT NULL REFERENCES identity.organizations,
      email text NOT NULL,
      role text NOT NULL,
      invited_by uuid NOT NULL REFERENCES identity.users,
      created_at timestamptz NOT NULL,
      expires_at timestamptz NOT NULL,
      UNIQUE (organization_id, email)
    );
    CREATE INDEX ON identity.invitations (email);
  `;
}
