import pg from 'pg';

/** Asked before the server starts, which creates the administrator and the catalogue at the clock's time. */
export async function isFresh(databaseUrl: string): Promise<boolean> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    const tables = await client.query(`SELECT WHERE to_regclass('identity.users') IS NOT NULL`);
    return tables.rowCount === 0 || (await client.query('SELECT FROM identity.users LIMIT 1')).rowCount === 0;
  } finally {
    await client.end();
  }
}
