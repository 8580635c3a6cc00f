import { SqlMigration } from './sql-migration.js';

export class Notices1797751800000 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE identity.users ADD COLUMN quota_alerts boolean NOT NULL DEFAULT true;

    CREATE SCHEMA notifications;

    CREATE TABLE notifications.notices (
      id uuid PRIMARY KEY,
      sequence bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
      key text NOT NULL UNIQUE,
      owner_type text NOT NULL,
      owner_id uuid NOT NULL,
      content jsonb NOT NULL,
      links jsonb NOT NULL,
      source jsonb,
      message_id text NOT NULL,
      mail_status text NOT NULL,
      mail_attempts integer NOT NULL,
      mail_error text,
      retry_at timestamptz,
      mailed_at timestamptz,
      created_at timestamptz NOT NULL
    );
    CREATE INDEX ON notifications.notices (owner_id, sequence);
    CREATE INDEX ON notifications.notices (retry_at);
    CREATE INDEX ON notifications.notices (created_at);

    CREATE TABLE notifications.notice_reads (
      notice_id uuid REFERENCES notifications.notices ON DELETE CASCADE,
      user_id uuid REFERENCES identity.users,
      read_at timestamptz NOT NULL,
      PRIMARY KEY (notice_id, user_id)
    );
    CREATE INDEX ON notifications.notice_reads (user_id);

    CREATE TABLE notifications.reminder_cursors (
      days integer PRIMARY KEY,
      ends_at timestamptz NOT NULL,
      license_id uuid NOT NULL
    );
    INSERT INTO notifications.reminder_cursors
      SELECT days, 'epoch', '00000000-0000-0000-0000-000000000000' FROM unnest(ARRAY[1, 7, 30]) AS days;
  `;
}
