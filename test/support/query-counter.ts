import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterAll, beforeAll } from '@jest/globals';
import { seededDatabase } from './database.js';

const MODULE_TABLE = /FROM "?(identity|licensing|billing)\b/g;

/**
 * Puts a relay before the file's database and counts the reads of the modules' tables that pass it.
 * Call it before `useWorld`, and give that its `environment`.
 */
export function useQueryCounter() {
  const counter = { environment: {}, reads: 0 };
  let relay;
  beforeAll(async () => {
    const url = new URL(await seededDatabase());
    const { hostname, port } = url;
    relay = createServer({ noDelay: true }, (client) => {
      const database = connect({ host: hostname, port: Number(port), noDelay: true });
      client.on('data', (chunk) => (counter.reads += chunk.toString().match(MODULE_TABLE)?.length ?? 0));
      client.on('error', () => database.destroy());
      database.on('error', () => client.destroy());
      client.pipe(database).pipe(client);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    url.host = `127.0.0.1:${relay.address().port}`;
    counter.environment.DATABASE_URL = url.href;
  });
  afterAll(() => void relay.close());
  return counter;
}
