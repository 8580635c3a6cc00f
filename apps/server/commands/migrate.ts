import { databaseSettings, migrate, readSettings } from '#platform';
import { schema } from '../schema.js';

export async function applyMigrations(): Promise<void> {
  const { database } = readSettings(process.env, { database: databaseSettings });
  const applied = await migrate(database, schema);
  console.log(
    applied.length > 0 ? applied.map((name) => `Applied ${name}`).join('\n') : 'The database is up to date.',
  );
}
