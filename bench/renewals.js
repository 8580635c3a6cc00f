// 10,000 renewals that fall due together, against a gateway that takes 200 ms. See docs/performance.md.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { derive, removeDataFolder } from '../dist/apps/sandbox/data-folder.js';
import { Sandbox } from '../dist/apps/sandbox/sandbox.js';
import { SecretBox } from '../dist/libs/platform/index.js';

const COUNT = Number(process.argv[2] ?? 10_000);
const ALONE = 20;
const GATEWAY_MS = 200;
const TARGET = 10;

/** Copies the rows of a subscription that the API made. Each copy uses its user's id for all its ids. */
const copies = (table, changes) => `
  INSERT INTO ${table} SELECT (jsonb_populate_record(model, jsonb_build_object(${changes}))).*
  FROM ${table} AS model, (SELECT id FROM identity.users WHERE email LIKE 'bench%') AS u`;
const OWN = `'id', u.id, 'owner_id', u.id`;
const POPULATE = [
  `INSERT INTO identity.users SELECT (jsonb_populate_record(u, jsonb_build_object(
     'id', gen_random_uuid(), 'email', 'bench' || n || '@example.com', 'role', 'user'))).*
   FROM identity.users AS u, generate_series(1, ${COUNT + ALONE - 1}) AS n`,
  copies('billing.customers', `'owner_id', u.id, 'customer_key', u.id`),
  copies('billing.saved_cards', `${OWN}, 'key_digest', u.id`),
  `${copies('licensing.licenses', `${OWN}, 'license_key', u.id, 'source_order_id', u.id`)} WHERE model.source_order_id IS NOT NULL`,
  copies('billing.subscriptions', `${OWN}, 'license_id', u.id`),
  copies(
    'billing.orders',
    `${OWN}, 'placed_by', u.id, 'payment_method_id', u.id, 'license_id', u.id, 'subscription_id', u.id`,
  ),
];

async function call(url, body, authorization = '') {
  const response = await fetch(url, {
    method: body ? 'POST' : 'GET',
    headers: { 'content-type': 'application/json', authorization },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${url}: ${await response.text()}`);
  return response.json();
}

/** Answers when they all fall due. */
async function populate({ serverUrl, sandboxUrl, admin }, database, secret) {
  const { accessToken } = await call(`${serverUrl}/api/v1/auth/login`, admin);
  const api = (path, body) => call(`${serverUrl}/api/v1${path}`, body, `Bearer ${accessToken}`);
  const card = (customerKey) => call(`${sandboxUrl}/toss/card`, { customerKey });
  await api('/payment-methods', await card((await api('/me/billing')).customerKey));
  const price = (await api('/catalog?currency=KRW')).products[0].prices.find(({ interval }) => interval);
  const { currentPeriodEnd } = await api('/subscriptions', { priceId: price.id });

  for (const statement of POPULATE) await database.query(statement);
  const [box, merchant] = [new SecretBox({ secret }), `Basic ${btoa(`test_sk_${derive(secret, 'KRW')}:`)}`];
  const { rows } = await database.query('SELECT id FROM billing.saved_cards WHERE id = owner_id');
  for (const { id } of rows) {
    const { billingKey } = await call(
      `${sandboxUrl}/toss-api/v1/billing/authorizations/issue`,
      await card(id),
      merchant,
    );
    await database.query('UPDATE billing.saved_cards SET sealed_key = $2 WHERE id = $1', [
      id,
      box.seal(billingKey),
    ]);
  }
  await database.query('VACUUM ANALYZE');
  return new Date(currentPeriodEnd);
}

async function measure(sandbox, database, secret) {
  const { sandboxUrl, serverPid } = sandbox.info;
  const due = await populate(sandbox.info, database, secret);
  const release = (count) =>
    database.query(
      `UPDATE billing.subscriptions SET check_at = $1
       WHERE id IN (SELECT id FROM billing.subscriptions WHERE check_at IS NULL LIMIT $2)`,
      [due, count],
    );
  const timed = async () => {
    const started = performance.now();
    await sandbox.runJobs();
    return performance.now() - started;
  };
  await call(`${sandboxUrl}/toss/faults`, {
    operation: 'charge',
    fault: 'delay',
    times: COUNT + ALONE,
    delayMs: GATEWAY_MS,
  });
  // The licences' own expiry sweep runs first, so that only renewals are timed.
  await database.query('UPDATE billing.subscriptions SET check_at = NULL');
  await sandbox.moveClock(due, true);
  await timed();

  let aloneMs = 0;
  for (let each = 0; each < ALONE; each++) {
    await release(1);
    aloneMs += (await timed()) / ALONE;
  }
  await release(COUNT);
  const togetherMs = (await timed()) / COUNT;

  const { rows } = await database.query(
    `SELECT count(*)::int AS orders, count(DISTINCT subscription_id) FILTER (WHERE status = 'PAID')::int AS renewed
     FROM billing.orders WHERE kind = 'RENEWAL'`,
  );
  const peak =
    process.platform === 'linux' && /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${serverPid}/status`, 'utf8'));
  const exact = rows[0].orders === COUNT + ALONE && rows[0].renewed === COUNT + ALONE;
  const met = exact && aloneMs / togetherMs >= TARGET;
  console.log(
    `One at a time ${aloneMs.toFixed(0)} ms each; ${COUNT} together ${((togetherMs * COUNT) / 1000).toFixed(0)} s: ${(aloneMs / togetherMs).toFixed(1)} ×`,
  );
  console.log(
    `${rows[0].renewed} renewed by ${rows[0].orders} orders${peak ? `; the server's peak memory ${Math.round(peak[1] / 1024)} MB` : ''}`,
  );
  console.log(`At least ${TARGET} ×, each charged once: ${met ? 'met' : 'MISSED'}`);
  return met;
}

const secret = randomBytes(32).toString('hex');
const dataFolder = await mkdtemp(join(tmpdir(), 'bulc-bench-'));
const sandbox = await Sandbox.start({
  dataFolder,
  environment: { BULC_SECRET: secret },
  timers: false,
  onLog: () => undefined,
});
const database = new pg.Client(sandbox.info.databaseUrl);
try {
  await database.connect();
  process.exitCode = (await measure(sandbox, database, secret)) ? 0 : 1;
} finally {
  await database.end();
  await sandbox.stop();
  await removeDataFolder(dataFolder);
}
