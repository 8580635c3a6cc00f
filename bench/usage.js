// A quota check on a new database and on one with a long usage history, in alternating rounds.
import { settle } from './support/copies.js';
import { loadOf } from './support/load.js';
import { withProduct } from './support/product.js';
import { alternate, judge, medianOf, ratios } from './support/rounds.js';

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

/** Issues a licence with a limit of every kind and uses it once. Answers a run of checks on it. */
async function meter(server) {
  const post = (path, body) => server.asAdmin(path, body);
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
  await post('/admin/licenses', { ownerType: 'USER', ownerId: server.adminId, planId: plan.id });
  const use = { productCode: product.code, metric: 'calls' };
  await post('/usage/consume', use);
  const request = {
    headers: { 'content-type': 'application/json', authorization: server.authorization },
    body: JSON.stringify(use),
  };
  const load = loadOf(`${server.url}/usage/check`, [request], (body) => body.includes('"allowed":true'));
  return () => load({ duration: 6 });
}

async function compare(fresh, old, { size = 1_000_000, rounds = 5 }) {
  const subjects = { short: await meter(fresh), long: await meter(old) };
  console.log(`Storing ${size} events and a year of days on one licence…`);
  await old.sql(EVENTS, [size]);
  for (const statement of [DAYS, COUNTERS]) await old.sql(statement);
  await settle(old);

  const { short, long } = await alternate(subjects, { rounds });
  console.table({
    'checks/s': { 'one event': medianOf(short, 'perSecond'), 'long history': medianOf(long, 'perSecond') },
  });
  judge('rate with a long history', ratios(long, short, 'perSecond'), { atLeast: 0.85 });
}

export const run = (options) => withProduct((fresh) => withProduct((old) => compare(fresh, old, options)));
