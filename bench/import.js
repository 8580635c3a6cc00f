// An import of 100,000 rows against one of 10,000, each on a new server and database.
import { setTimeout as sleep } from 'node:timers/promises';
import { copyUsers } from './support/copies.js';
import { withProduct } from './support/product.js';
import { alternate, judge, medianOf, ratios } from './support/rounds.js';

const WARM_UP_ROWS = 2000;

function fileOf(first, rows) {
  const day = (year, n) => new Date(Date.UTC(year, 0, 1 + (n % 1000))).toISOString().slice(0, 10);
  const lines = Array.from({ length: rows }, (_, index) => first + index).map(
    (n) => `customer${n}@example.com,BULC_YEARLY,${day(2020, n)},${day(2090, n)},고객 ${n}`,
  );
  return ['email,planCode,validFrom,validUntil,name', ...lines].join('\r\n');
}

/** Times `work`, and meanwhile how long the server keeps another request waiting. */
async function timed(serverUrl, work) {
  let [running, slowest] = [true, 0];
  const probing = (async () => {
    while (running) {
      const asked = performance.now();
      await (await fetch(`${serverUrl}/health/live`)).text();
      slowest = Math.max(slowest, performance.now() - asked);
      await sleep(50);
    }
  })();
  const started = performance.now();
  await work().finally(() => (running = false));
  const seconds = Number(((performance.now() - started) / 1000).toFixed(2));
  await probing;
  return { seconds, slowest: Math.round(slowest) };
}

async function measure(product, rows) {
  const { serverUrl } = product.sandbox.info;
  const call = async (path, headers, body) => {
    const response = await fetch(`${serverUrl}/api/v1${path}`, {
      method: body ? 'POST' : 'GET',
      headers,
      body,
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response;
  };
  const headers = { 'content-type': 'text/csv', authorization: product.authorization };
  const send = async (file, expected) => {
    const { imported, errors } = await (await call('/admin/licenses/import', headers, file)).json();
    if (imported !== expected || errors.length > 0)
      throw new Error(`Imported ${imported} of ${expected}: ${JSON.stringify(errors[0])}`);
  };
  // Every second address has an account.
  await copyUsers(product, (WARM_UP_ROWS + rows) / 2, `'customer' || 2 * n || '@example.com'`);
  await send(fileOf(0, WARM_UP_ROWS), WARM_UP_ROWS);

  const file = fileOf(WARM_UP_ROWS, rows);
  const first = await timed(serverUrl, () => send(file, rows));

  const repeat = await timed(serverUrl, () => send(file, 0));
  const exported = await timed(serverUrl, async () =>
    (await call('/admin/exports/licenses.csv', headers)).text(),
  );
  return {
    'import s': first.seconds,
    'repeat s': repeat.seconds,
    'export s': exported.seconds,
    'longest wait ms': Math.max(first.slowest, repeat.slowest, exported.slowest),
    'peak MB': product.peakMegabytes(),
  };
}

export async function run({ size = 100_000, rounds = 1 }) {
  const of = (rows) => () => withProduct((product) => measure(product, rows));
  const { small, large } = await alternate({ small: of(size / 10), large: of(size) }, { rounds, warmUps: 0 });
  const row = (runs) =>
    Object.fromEntries(Object.keys(runs[0]).map((figure) => [figure, medianOf(runs, figure)]));
  console.table({ [size / 10]: row(small), [size]: row(large) });
  judge('time for ten times the rows', ratios(large, small, 'import s'), { atMost: 12 });
  judge(
    "the server's peak memory, MB",
    large.map((result) => result['peak MB']),
    { atMost: 300 },
  );
}
