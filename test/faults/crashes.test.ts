import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { countBy } from 'es-toolkit';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { removeDataFolder } from '../../dist/apps/sandbox/data-folder.js';
import { runAudit } from '../support/audit.js';
import { until } from '../support/until.js';
import { HOUR, World } from '../support/world.js';
import { Killer, MortalDatabase, upsetToss } from './support/havoc.js';
import { LIMITS, Shoppers } from './support/shoppers.js';

const SEED = Number(process.env.FAULTS_SEED ?? 20_270_301);
const SIZE = globalThis.AT_FULL_SIZE
  ? { purchases: 1000, kills: 50, killsPerCrash: 8, killsPerDay: 6, customers: 60 }
  : { purchases: 40, kills: 3, killsPerCrash: 3, killsPerDay: 2, customers: 8 };
const AT_ONCE = 8;
/** Less than an access token lasts. */
const LONGEST_MS = 14 * 60_000;

const [world, killer] = [new World(), new Killer()];
let database;

beforeAll(async () => {
  database = new MortalDatabase(await mkdtemp(join(tmpdir(), 'bulc-faults-')));
  await database.start();
  const environment = { DATABASE_URL: database.running.url, TOSS_TIMEOUT_MS: '2000' };
  await world.start(environment, { timers: true, forkServer: killer.fork });
  await world.advance(0, { freeze: false });
});

afterAll(async () => {
  await world.stop();
  await database.running?.stop();
  await removeDataFolder(database.folder);
});

function seeded(stream) {
  const generator = xoroshiro128plus(SEED + stream);
  return (choices) => uniformInt(generator, 0, choices - 1);
}

async function wreakHavoc(shoppers, run) {
  const random = seeded(0);
  for (let kill = 1; kill <= SIZE.kills && !run.isOver; kill++) {
    await upsetToss(world, random);
    await until(
      () => run.isOver || shoppers.told.paid.size >= ((kill - 0.5) * SIZE.purchases) / SIZE.kills,
      LONGEST_MS,
    );
    // Renewals fall due just before a kill. A server that is down gets the time when it starts.
    if (kill % SIZE.killsPerDay === 0)
      await world.sandbox
        .moveClock(new Date(Date.parse(world.now) + 25 * HOUR * 1000), false)
        .catch(() => undefined);
    await sleep(random(500));
    await killer.kill(world.sandbox.servers[random(2)]);
    if (kill % SIZE.killsPerCrash === 2) await database.crash(random(1500));
  }
}

/** Toss behaves again, and reconciliation gets its turns. */
async function calmDown() {
  for (const { operation } of (await world.control('/toss/faults')).items)
    await world.control('/toss/faults', { operation, times: 0 });
  await until(() => world.sandbox.servers.every(({ isReady, pid }) => isReady && !killer.killed.has(pid)));
  for (let round = 0; round < 3; round++) await world.advance(2 * HOUR);
}

it(
  `after ${SIZE.purchases} purchases, ${SIZE.kills} kills, crashes of PostgreSQL and Toss's faults, whoever paid is licensed once and no limit is exceeded`,
  async () => {
    const shoppers = new Shoppers(world, [world.stranger.baseUrl, await world.sandbox.addServer()]);
    await shoppers.arrive(SIZE.customers);
    const { told } = shoppers;
    const run = { isOver: false, isCalm: false };
    const deadline = AbortSignal.timeout(LONGEST_MS);
    const shop = async (random) => {
      while (!run.isOver && !deadline.aborted && !(run.isCalm && told.paid.size >= SIZE.purchases))
        await shoppers.visit(random);
    };
    const load = Promise.all(Array.from({ length: AT_ONCE }, (_, n) => shop(seeded(1 + n))));
    await Promise.all([
      load.finally(() => (run.isOver = true)),
      wreakHavoc(shoppers, run).finally(() => (run.isCalm = true)),
    ]);
    await calmDown();

    const audit = JSON.parse((await runAudit(world)).stdout);
    const orders = await world.sql(`
      SELECT o.id, o.kind, o.status, o.owner_id AS owner, (o.amount - o.refunded_amount)::int AS held,
        o.refunded_amount::int AS refunded, g.order_id IS NOT NULL AS "wasGranted"
      FROM billing.orders AS o LEFT JOIN licensing.order_grants AS g ON g.order_id = o.id`);
    const paid = orders.filter(({ status }) => ['PAID', 'PARTIALLY_REFUNDED', 'REFUNDED'].includes(status));
    const charges = (await world.control('/toss/payments')).items.filter(({ approvedAt }) => approvedAt);
    const seen = {
      ...countBy(paid, ({ kind }) => kind),
      ...countBy(orders, ({ status }) => status),
    };
    const havoc = {
      seed: SEED,
      kills: killer.killed.size,
      crashes: database.crashes,
      retries: shoppers.retries,
    };
    process.stdout.write(
      `${JSON.stringify({ ...havoc, toldPaid: told.paid.size, ...seen, audit: audit.checked })}\n`,
    );

    expect(audit).toMatchObject({ ok: true, differences: [], checked: { ordersInProgress: 0 } });
    // Apart from the audit: each charge at Toss is one granted order, and each order that a customer saw paid still is.
    expect(charges.map(({ orderId, balanceAmount }) => `${orderId} ${balanceAmount}`).sort()).toEqual(
      paid
        .filter(({ wasGranted }) => wasGranted)
        .map(({ id, held }) => `${id} ${held}`)
        .sort(),
    );
    expect([...told.paid].filter((id) => !paid.some((order) => order.id === id))).toEqual([]);
    // A retry made no second order and no second refund.
    const placed = countBy(
      orders.filter(({ kind }) => kind !== 'RENEWAL'),
      ({ owner }) => owner,
    );
    expect(Object.entries(placed).filter(([owner, count]) => count > shoppers.attempts.get(owner))).toEqual(
      [],
    );
    expect(
      paid.filter(
        ({ status, refunded }) => status === 'PARTIALLY_REFUNDED' && refunded !== LIMITS.partialRefund,
      ),
    ).toEqual([]);
    expect(Math.max(...[...told.devices.values()].map(({ size }) => size))).toBe(LIMITS.devices);
    expect(Math.max(...[...told.runs.values()].map(({ length }) => length))).toBe(1);
    expect([told.faults, killer.diedByThemselves]).toEqual([[], []]);

    // The run must have been eventful for the above to mean anything.
    expect([havoc.kills, told.paid.size >= SIZE.purchases]).toEqual([SIZE.kills, true]);
    expect(
      [havoc.crashes, havoc.retries, seen.RENEWAL, seen.REFUNDED ?? seen.PARTIALLY_REFUNDED].every(
        (count) => count > 0,
      ),
    ).toBe(true);
  },
  LONGEST_MS + 300_000,
);
