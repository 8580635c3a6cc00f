// The expiry sweep of 100,000 licences against 10,000, each on a new server and database.
import { setTimeout as sleep } from 'node:timers/promises';
import { populate } from './support/population.js';
import { withProduct } from './support/product.js';
import { alternate, judge, medianOf, ratios } from './support/rounds.js';

const DUE =
  'SELECT FROM licensing.licenses WHERE next_transition_at <= $1 ORDER BY next_transition_at LIMIT 1';

/** Until the last licence is stored as expired. The customers' mail goes out meanwhile. */
async function sweep(product, count) {
  const modelId = await populate(product, count);
  const end = new Date((await product.asAdmin(`/admin/licenses/${modelId}`)).graceUntil);
  await product.sandbox.moveClock(end, true);

  const started = performance.now();
  // It goes on to wait for the mail, and is cut short when the server stops.
  product.sandbox.runJobs().catch(() => undefined);
  while ((await product.sql(DUE, [end])).length > 0) await sleep(200);
  const seconds = (performance.now() - started) / 1000;

  const [{ events }] = await product.sql(
    `SELECT count(*)::int AS events FROM platform.audit_entries WHERE action = 'license.expired'`,
  );
  if (events !== count + 1) throw new Error(`${events} events were raised for ${count + 1} licences`);
  return { seconds, megabytes: product.peakMegabytes() };
}

export async function run({ rounds = 3, size = 100_000 }) {
  const of = (count) => () => withProduct((product) => sweep(product, count), { timers: false });
  const { small, large } = await alternate({ small: of(size / 10), large: of(size) }, { rounds, warmUps: 0 });
  const row = (runs) => ({ seconds: medianOf(runs, 'seconds'), 'peak MB': medianOf(runs, 'megabytes') });
  console.table({ [size / 10]: row(small), [size]: row(large) });
  judge('time for ten times the licences', ratios(large, small, 'seconds'), { atMost: 12 });
  judge('memory for ten times the licences', ratios(large, small, 'megabytes'), { atMost: 1.1 });
}
