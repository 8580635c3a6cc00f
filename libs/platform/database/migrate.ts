import PgBoss from 'pg-boss';
import { DataSource, MigrationExecutor } from 'typeorm';
import { dataSourceOptions, type Schema } from './data-source.js';
import { poolOf } from './database.js';

/** Applies pending migrations and returns their names. Instances that start together take turns. */
export async function migrate(url: string, schema: Schema): Promise<string[]> {
  const dataSource = new DataSource(dataSourceOptions(url, schema));
  await dataSource.initialize().catch((error: unknown) => {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot connect to the database at DATABASE_URL: ${message || String(code)}`);
  });
  try {
    const runner = dataSource.createQueryRunner();
    // A session lock: it ends when the data source is destroyed.
    await runner.query(`SELECT pg_advisory_lock(hashtextextended('migrations', 0))`);
    const applied = await new MigrationExecutor(dataSource, runner).executePendingMigrations();
    await installQueueTables(dataSource);
    return applied.map(({ name }) => name);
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
}
