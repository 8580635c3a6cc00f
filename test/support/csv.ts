import { parse } from 'csv-parse/sync';
import { ok } from './client.js';

export const HEADER = 'email,planCode,validFrom,validUntil';

/** Lines of text, or the file's bytes. */
export async function sendCsv(client, file, query = '') {
  const path = `/api/v1/admin/licenses/import${query}`;
  const response = await fetch(client.baseUrl + path, {
    method: 'POST',
    headers: { 'content-type': 'text/csv', authorization: `Bearer ${client.account.accessToken}` },
    body: Array.isArray(file) ? file.join('\r\n') : file,
  });
  const body = await response.json();
  client.contract.check('POST', path, response.status, body);
  return { status: response.status, body };
}

export function download(client, file) {
  return fetch(`${client.baseUrl}/api/v1/admin/exports/${file}`, {
    headers: { authorization: `Bearer ${client.account.accessToken}` },
  });
}

export async function exportedRows(client, file) {
  return parse(await ok(client.get(`/admin/exports/${file}`)), { columns: true });
}

/** Runs `work` while a transaction of the test's own holds what `statement` locks. */
export async function whileLocked(world, statement, work) {
  const connection = new globalThis.preloaded.pg.Client(world.sandbox.info.databaseUrl);
  await connection.connect();
  try {
    await connection.query(`BEGIN; ${statement}`);
    return await work();
  } finally {
    await connection.end();
  }
}

export function blockedQueries(world, text) {
  return world.sql(
    `SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE $1`,
    [`%${text}%`],
  );
}
