import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One PostgreSQL for the whole run; every test file makes its own database on it. */
export default async function startDatabase() {
  const { EmbeddedDatabase } = await import('../../dist/apps/sandbox/postgres/embedded-database.js');
  const folder = await mkdtemp(join(tmpdir(), 'bulc-test-'));
  const database = await EmbeddedDatabase.start(folder, 'test-password');
  globalThis.testDatabase = { database, folder };
  process.env.TEST_DATABASE_URL = database.url;
}
