// The same requests at 1,000,000 licences and at 100,000.
import { loadOf } from './support/load.js';
import { callersOf, populate } from './support/population.js';
import { withProduct } from './support/product.js';
import { alternate, judge, medianOf, ratios } from './support/rounds.js';

const [SMALL, LARGE, CALLERS] = [100_000, 1_000_000, 10_000];
const CALLS = 40;

/** One call after another, as a person at the dashboard makes them. */
const timed = (work) => async () => {
  const started = performance.now();
  for (let call = 0; call < CALLS; call++) await work(call);
  return { ms: (performance.now() - started) / CALLS };
};

/** The cursor that a reader would hold nine tenths of the way down the list. */
async function deepCursor(product, table, count) {
  const [{ at, id }] = await product.sql(
    `SELECT created_at AS at, id FROM ${table} ORDER BY created_at, id OFFSET $1 LIMIT 1`,
    [count / 10],
  );
  return Buffer.from(`${at.toISOString()} ${id} createdAt DESC`).toString('base64url');
}

async function subjectsOf(product, count) {
  await populate(product, count);
  const { callers } = await callersOf(product, CALLERS);
  const found = async (path) => (await product.asAdmin(path)).items.length;
  let next = 0;
  // The four lists that the dashboard's one search box asks.
  const search = (field) =>
    timed(async () => {
      const q = encodeURIComponent(callers[next++][field]);
      const lists = ['users?q', 'organizations?q', 'licenses?licenseKey', 'orders?q'];
      const counts = await Promise.all(lists.map((list) => found(`/admin/${list}=${q}&limit=10`)));
      if (!counts.some(Boolean)) throw new Error(`Nothing was found for ${q}`);
    });
  const deepPage = async (list, table, rows) => {
    const path = `/admin/${list}?cursor=${await deepCursor(product, table, rows)}`;
    return timed(async () => {
      if ((await found(path)) !== 50) throw new Error(`${path} is not a full page`);
    });
  };
  const beats = loadOf(
    `${product.url}/licenses/heartbeat`,
    callers.map(({ request }) => request),
  );
  return {
    heartbeat: async () => ({ ms: 1000 / (await beats({ duration: 5 })).perSecond }),
    'search by e-mail': search('email'),
    'search by licence key': search('licenseKey'),
    'search by order id': search('orderId'),
    'licences of a rare status': timed(() => found('/admin/licenses?status=SUSPENDED')),
    'deep page of licences': await deepPage('licenses', 'licensing.licenses', count),
    'deep page of users': await deepPage('users', 'identity.users', count / 2),
    'deep page of orders': await deepPage('orders', 'billing.orders', count / 2),
  };
}

async function compare(smallProduct, largeProduct, rounds) {
  const [small, large] = await Promise.all([
    subjectsOf(smallProduct, SMALL),
    subjectsOf(largeProduct, LARGE),
  ]);
  const rows = {};
  for (const name of Object.keys(small)) {
    for (const product of [smallProduct, largeProduct]) await product.signIn();
    const runs = await alternate({ small: small[name], large: large[name] }, { rounds });
    rows[name] = { '100,000: ms': medianOf(runs.small, 'ms'), '1,000,000: ms': medianOf(runs.large, 'ms') };
    judge(`${name}, time at ten times the size`, ratios(runs.large, runs.small, 'ms'), { atMost: 1.3 });
  }
  console.table(rows);
  console.table(
    await largeProduct.sql(`
      SELECT relname AS "table", pg_total_relation_size(relid) / 1048576 AS "MB", n_tup_upd AS updates,
        n_tup_hot_upd AS "HOT updates"
      FROM pg_stat_user_tables ORDER BY 2 DESC LIMIT 4`),
  );
  judge("the server's peak memory, MB", [largeProduct.peakMegabytes()], { atMost: 300 });
}

export function run({ rounds = 5 }) {
  return withProduct((small) => withProduct((large) => compare(small, large, rounds)));
}
