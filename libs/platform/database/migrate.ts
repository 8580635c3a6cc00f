import PgBoss from 'pg-boss';
import { DataSource, MigrationExecutor } from 'typeorm';
import type { DatabaseSettings } from '../settings/database-settings.js';
import { dataSourceOptions, type Schema, unhurried } from './data-source.js';
import { poolOf } from './database.js';

/** Without it, pg-boss reads the whole backlog to take one job. */
const NEXT_JOB_INDEX = `
  DO $$ BEGIN
    IF to_regclass('pgboss.job_in_order') IS NULL THEN
      CREATE INDEX job_in_order ON pgboss.job (name, created_on, id) WHERE state < 'active';
    END IF;
  END $$`;

/** Applies pending migrations, all or none, and returns their names. Instances that start together take turns. */
export function migrate(settings: DatabaseSettings, schema: Schema): Promise<string[]> {
  return connected(settings, schema, async (dataSource) => {
    const runner = dataSource.createQueryRunner();
    // A session lock: it ends when the data source is destroyed.
    await runner.query(`SELECT pg_advisory_lock(hashtextextended('migrations', 0))`);
    const applied = await new MigrationExecutor(dataSource, runner).executePendingMigrations();
    await installQueueTables(dataSource);
    return applied.map(({ name }) => name);
  });
}

export async function connected<T>(
  settings: DatabaseSettings,
  schema: Schema,
  work: (dataSource: DataSource) => Promise<T>,
): Promise<T> {
  const dataSource = new DataSource(dataSourceOptions(unhurried(settings), schema));
  await dataSource.initialize().catch((error: unknown) => {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot connect to the database at DATABASE_URL: ${message || String(code)}`);
  });
  try {
    return await work(dataSource);
  } finally {
    await dataSource.destroy();
  }
}

async function installQueueTables(dataSource: DataSource): Promise<void> {
  const boss = new PgBoss({
    db: { executeSql: (text, values) => poolOf(dataSource).query(text, values) },
    supervise: false,
    schedule: false,
  });
  await boss.start();
  await boss.stop({ graceful: false });
  await dataSource.query(NEXT_JOB_INDEX);
}
