// A quota check on a new database and on one with a long usage history, in alternating rounds.
import { mkdtemp } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { removeDataFolder } from '../dist/apps/sandbox/data-folder.js';
import { Sandbox } from '../dist/apps/sandbox/sandbox.js';
import { load, median } from './load.js';

const DEFAULTS = { events: 1_000_000, rounds: 5, seconds: 6 };
const TARGET = 0.85;
const LIMITS = [
  { per: 'DAY' },
  { per: 'MONTH' },
  { per: 'PERIOD' },
  { per: 'ROLLING', days: 30 },
  { per: 'TOTAL' },
];

/** These copy rows that the API stored, so that they stay true to the product as it changes. */
const EVENTS = `
  INSERT INTO licensing.usage_events
    (id, license_id, user_id, kind, metric, amount, given_back, day, period_key, reading, created_at)
  SELECT gen_random_uuid(), license_id, user_id, kind, metric, amount, 0, day - n % 89, period_key, reading,
    created_at - n % 89 * interval '1 day'
  FROM licensing.usage_events, generate_series(1, $1) AS n`;

const DAYS = `
  INSERT INTO licensing.usage_days SELECT (jsonb_populate_record(d, jsonb_build_object('day', day - n))).*
  FROM licensing.usage_days AS d, generate_series(1, 365) AS n`;

const COUNTERS = `
  INSERT INTO licensing.usage_counters
  SELECT license_id, metric, per, resource,
    to_char(day - n, CASE WHEN per IN ('DAY', 'ROLLING') THEN 'YYYY-MM-DD' ELSE 'YYYY-MM' END), used, keep_until
  FROM licensing.usage_counters, (SELECT max(day) AS day FROM licensing.usage_days) AS today,
    generate_series(1, 365) AS n
  WHERE per <> 'TOTAL'
  ON CONFLICT DO NOTHING`;

function readOptions() {
  const options = Object.fromEntries(
    Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: String(value) }]),
  );
  return Object.fromEntries(
    Object.entries(parseArgs({ options }).values).map(([name, text]) => {
      if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} must be a positive whole number`);
      return [name, Number(text)];
    }),
  );
}

/** Issues a licence with a limit of every kind and uses it once. Answers the request that checks it. */
async function meter({ serverUrl, admin }) {
  const headers = { 'content-type': 'application/json' };
  const post = async (path, body) => {
    const response = await fetch(`${serverUrl}/api/v1${path}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  };
  const { accessToken, user } = await post('/auth/login', admin);
  headers.authorization = `Bearer ${accessToken}`;
  const product = await post('/admin/products', { code: 'METERED', name: 'Metered' });
  const plan = await post('/admin/license-plans', {
    ...{
      productId: product.id,
      code: 'METERED',
      name: 'Metered',
      licenseType: 'SUBSCRIPTION',
      durationDays: 30,
    },
    ...{ graceDays: 0, maxActivations: 1, maxConcurrentSessions: 1, allowOfflineDays: 0, entitlements: [] },
    limits: LIMITS.map((window) => ({ ...window, metric: 'calls', limit: 1e9 })),
  });
  await post('/admin/licenses', { ownerType: 'USER', ownerId: user.id, planId: plan.id });
  const use = { productCode: product.code, metric: 'calls' };
  await post('/usage/consume', use);
  return { headers, body: JSON.stringify(use) };
}

async function addHistory(databaseUrl, events) {
  const database = new pg.Client(databaseUrl);
  await database.connect();
  try {
    await database.query(EVENTS, [events]);
    for (const statement of [DAYS, COUNTERS, 'VACUUM ANALYZE', 'CHECKPOINT']) await database.query(statement);
  } finally {
    await database.end();
  }
}

async function measure([fresh, old], { events, rounds, seconds }) {
  const subjects = [];
  for (const { info } of [fresh, old]) subjects.push({ info, request: await meter(info), runs: [] });
  console.log(`Storing ${events} events and a year of days on one licence…`);
  await addHistory(old.info.databaseUrl, events);
  console.log(`${rounds} rounds of ${seconds} s after a warm-up…`);
  for (let round = 0; round <= rounds; round++) {
    for (const { info, request, runs } of subjects) {
      const run = await load(`${info.serverUrl}/api/v1/usage/check`, [request], seconds, (body) =>
        body.includes('"allowed":true'),
      );
      if (round > 0) runs.push(run);
    }
  }
  return subjects.map(({ runs }) => runs);
}

function report([fresh, old]) {
  const row = (runs) => ({
    'checks/s': Math.round(median(runs.map(({ perSecond }) => perSecond))),
    'p99 ms': median(runs.map(({ p99 }) => p99)),
    errors: runs.reduce((sum, { errors }) => sum + errors, 0),
  });
  const rows = { 'one event': row(fresh), 'long history': row(old) };
  const ratio = median(old.map((run, round) => run.perSecond / fresh[round].perSecond));
  const met = ratio >= TARGET && Object.values(rows).every(({ errors }) => errors === 0);
  console.table(rows);
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
  console.log(
    `With history: ${ratio.toFixed(2)} × the rate. ${TARGET} or more, with no errors: ${met ? 'met' : 'MISSED'}`,
  );
  return met;
}

const options = readOptions();
const [folders, sandboxes] = [[], []];
try {
  while (sandboxes.length < 2) {
    const dataFolder = await mkdtemp(join(tmpdir(), 'bulc-bench-'));
    folders.push(dataFolder);
    sandboxes.push(
      await Sandbox.start({ dataFolder, environment: { BULC_RATE_LIMITS: 'off' }, onLog: () => undefined }),
    );
  }
  process.exitCode = report(await measure(sandboxes, options)) ? 0 : 1;
} finally {
  for (const sandbox of sandboxes) await sandbox.stop();
  for (const folder of folders) await removeDataFolder(folder);
}
