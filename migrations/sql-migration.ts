import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Forward only. The way back from a bad upgrade is a backup, since undoing would drop payments. */
export abstract class SqlMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations cannot be undone. Restore a backup instead.'));
  }
}
