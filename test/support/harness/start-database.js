import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { EmbeddedDatabase } from '../../../dist/apps/sandbox/postgres/embedded-database.js';
import { Sandbox } from '../../../dist/apps/sandbox/sandbox.js';
import { bundleServer } from './bundle-server.js';
import stopDatabase from './stop-database.js';
import { endIdleServers, warmServer } from './warm-servers.js';

const TEMPLATE = 'seeded';
const SECRET = 's'.repeat(32);

/** One PostgreSQL for the whole run; every test file makes its own database on it. */
export default async function startDatabase() {
  await bundleServer();
  const folder = await mkdtemp(join(tmpdir(), 'bulc-test-'));
  const database = await EmbeddedDatabase.start(folder, 'test-password', { throwaway: true });
  const openApi = join(folder, 'openapi.json');
  globalThis.testDatabase = { database, folder };
  try {
    await writeFile(openApi, await seedTemplate(database.url, join(folder, 'template')));
  } catch (error) {
    // Jest runs no teardown after a failed set-up.
    await stopDatabase();
    throw error;
  }
  Object.assign(process.env, {
    TEST_DATABASE_URL: database.url,
    TEST_TEMPLATE: TEMPLATE,
    TEST_SECRET: SECRET,
    TEST_OPENAPI: openApi,
  });
}

/** Copying a database is much quicker than migrating one and making its keys. Answers the OpenAPI document. */
async function seedTemplate(url, dataFolder) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`CREATE DATABASE ${TEMPLATE}`).finally(() => client.end());
  const sandbox = await Sandbox.start({
    dataFolder,
    environment: { DATABASE_URL: new URL(TEMPLATE, url).href, BULC_SECRET: SECRET },
    timers: false,
    forkServer: warmServer,
    onLog: () => undefined,
  });
  try {
    return await (await fetch(`${sandbox.info.serverUrl}/openapi.json`)).text();
  } finally {
    await sandbox.stop();
    endIdleServers();
  }
}
