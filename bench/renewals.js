// 10,000 renewals that fall due together, against a gateway that takes 200 ms. See docs/performance.md.
import { derive } from '../dist/apps/sandbox/data-folder.js';
import { SecretBox } from '../dist/libs/platform/index.js';
import { copyUsers, settle } from './support/copies.js';
import { call, withProduct } from './support/product.js';
import { judge } from './support/rounds.js';

const ALONE = 20;
const GATEWAY_MS = 200;

/** Copies the rows of a subscription that the API made. Each copy uses its user's id for all its ids. */
const copies = (table, changes) => `
  INSERT INTO ${table} SELECT (jsonb_populate_record(model, jsonb_build_object(${changes}))).*
  FROM ${table} AS model, (SELECT id FROM identity.users WHERE role = 'user') AS u`;
const OWN = `'id', u.id, 'owner_id', u.id`;
const POPULATE = [
  copies('billing.customers', `'owner_id', u.id, 'customer_key', u.id`),
  copies('billing.saved_cards', `${OWN}, 'key_digest', u.id`),
  `${copies('licensing.licenses', `${OWN}, 'license_key', u.id, 'source_order_id', u.id`)} WHERE model.source_order_id IS NOT NULL`,
  copies('billing.subscriptions', `${OWN}, 'license_id', u.id`),
  copies(
    'billing.orders',
    `${OWN}, 'placed_by', u.id, 'payment_method_id', u.id, 'license_id', u.id, 'subscription_id', u.id`,
  ),
];

/** Answers when they all fall due. */
async function populate(product, count) {
  const {
    database,
    secret,
    sandbox: {
      info: { sandboxUrl },
    },
  } = product;
  const api = (path, body) => product.asAdmin(path, body);
  const card = (customerKey) => call(`${sandboxUrl}/toss/card`, { customerKey });
  await api('/payment-methods', await card((await api('/me/billing')).customerKey));
  const price = (await api('/catalog?currency=KRW')).products[0].prices.find(({ interval }) => interval);
  const { currentPeriodEnd } = await api('/subscriptions', { priceId: price.id });

  await copyUsers(product, count - 1);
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
  await settle(product);
  return new Date(currentPeriodEnd);
}

async function measure(product, size) {
  const { sandbox, database } = product;
  const { sandboxUrl } = sandbox.info;
  const due = await populate(product, size + ALONE);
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
    times: size + ALONE,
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
  await release(size);
  const togetherMs = (await timed()) / size;

  const { rows } = await database.query(
    `SELECT count(*)::int AS orders, count(DISTINCT subscription_id) FILTER (WHERE status = 'PAID')::int AS renewed
     FROM billing.orders WHERE kind = 'RENEWAL'`,
  );
  if (rows[0].orders !== size + ALONE || rows[0].renewed !== size + ALONE)
    throw new Error(`${rows[0].renewed} of ${size + ALONE} were renewed, by ${rows[0].orders} orders`);
  console.log(
    `One at a time ${aloneMs.toFixed(0)} ms each; ${size} together ${((togetherMs * size) / 1000).toFixed(0)} s`,
  );
  judge('together against one at a time', [aloneMs / togetherMs], { atLeast: 10 });
  judge("the server's peak memory, MB", [product.peakMegabytes()], { atMost: 300 });
}

export const run = ({ size = 10_000 }) => withProduct((product) => measure(product, size), { timers: false });
