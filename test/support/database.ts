import { randomUUID } from 'node:crypto';

const { pg } = globalThis.preloaded;

export async function query(url, text, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new, empty database on the run's PostgreSQL. */
export function emptyDatabase() {
  return copyOf('template1');
}

/** The URL of a new database as a sandbox with `TEST_SECRET` leaves it after its first start. */
export function seededDatabase() {
  return copyOf(process.env.TEST_TEMPLATE);
}

async function copyOf(template) {
  const url = new URL(process.env.TEST_DATABASE_URL);
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(url.href, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  url.pathname = name;
  return url.href;
}
