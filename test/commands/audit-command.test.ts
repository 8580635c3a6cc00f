import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it } from '@jest/globals';
import { BULC_SECRET, runAudit } from '../support/audit.js';
import { ok } from '../support/client.js';
import { emptyDatabase, query } from '../support/database.js';
import { fault, loseWebhooks, shopper, webhook } from '../support/shop.js';
import { subscriber } from '../support/subscriber.js';
import { DAY, MINUTE, useWorld } from '../support/world.js';

const VIRTUAL = { method: 'VIRTUAL_ACCOUNT' };
const world = useWorld({ BULC_SECRET });

const run = (environment = {}) => runAudit(world, environment);

async function audit(environment = {}) {
  const { code, stdout, stderr } = await run(environment);
  if (stdout === '') throw new Error(stderr);
  const report = JSON.parse(stdout);
  expect([code, report.ok]).toEqual(report.differences.length > 0 ? [1, false] : [0, true]);
  return { ...report, stderr, found: report.differences.map(({ check, id }) => `${check} ${id}`).sort() };
}

const atToss = (action, { orderId }, details = {}) =>
  world.control(`/toss/${action}`, { orderId, ...details });
/** Triggers guard invoices against just this. */
const damage = (statement) => world.sql(`SET session_replication_role = replica; ${statement}`);
const buyOne = async (window = {}) => (await shopper(world)).buy(window);

describe('bulc-server audit', () => {
  it('passes a shop that has sold nothing', async () => {
    expect(await audit()).toMatchObject({ ok: true, checked: { orders: 0, tossTransactions: 0 } });
  });

  it('does not migrate', async () => {
    const DATABASE_URL = await emptyDatabase();

    expect(await run({ DATABASE_URL, PGOPTIONS: '' })).toMatchObject({ code: 1, stdout: '' });
    expect(await query(DATABASE_URL, 'SELECT relname FROM pg_stat_user_tables')).toEqual([]);
  });

  it('finds nothing after purchases, renewals, refunds, cancellations and a reversed deposit', async () => {
    const [renewing, leaving, shop] = [
      await subscriber(world),
      await subscriber(world),
      await shopper(world),
    ];
    await ok(renewing.validate('desktop-1'));
    await (await shopper(world, { amount: 0 })).order();
    await (await shopper(world, { amount: 1999, currency: 'USD' })).buy();
    await (await shopper(world, { interval: null, plan: { licenseType: 'PERPETUAL' } })).buy();
    await ok(shop.refund(await shop.buy(), { amount: 10_000 }));
    await ok(shop.refund(await shop.buy()));
    await ok(shop.refund(await buyOne()));
    await ok(shop.order());
    const [deposited, reversed] = [await buyOne(VIRTUAL), await buyOne(VIRTUAL)];
    for (const order of [deposited, reversed]) await atToss('deposit', order);
    await atToss('reverse-deposit', reversed);
    await leaving.buy();
    await ok(leaving.act('cancel', { immediately: true }));
    await renewing.staffDo('extend', { days: 4 });
    for (let month = 0; month < 2; month++) await world.advance(36 * DAY);
    await ok(renewing.act('cancel'));

    const [{ licenses }] = await world.sql('SELECT count(*)::int AS licenses FROM licensing.licenses');
    expect(await renewing.charged()).toHaveLength(3);
    expect(await audit()).toMatchObject({
      differences: [],
      checked: { orders: 14, ordersInProgress: 0, subscriptions: 8, licenses, tossTransactions: 16 },
    });
  });

  it('skips a payment and a refund that Toss has made and the server has not heard of', async () => {
    const shop = await shopper(world);
    const [paid, redirect] = [await shop.buy(), await shop.pay()];
    await loseWebhooks(world);
    for (const operation of ['confirm', 'cancel'])
      await fault(world, operation, 'drop-response', { times: 20 });
    await fault(world, 'lookup', 'error', { times: 20 });
    expect([
      (await shop.confirm(redirect)).status,
      (await shop.refund(paid, { amount: 500 })).status,
    ]).toEqual([202, 202]);
    for (const operation of ['confirm', 'cancel', 'lookup'])
      await fault(world, operation, 'error', { times: 0 });

    expect(await audit()).toMatchObject({ differences: [], checked: { ordersInProgress: 2 } });
    await world.advance(10 * MINUTE);
    expect(await audit()).toMatchObject({ differences: [], checked: { ordersInProgress: 0 } });
  });

  it('reports what lost webhooks did not tell, until reconciliation has caught up', async () => {
    const [refunded, reversed, deposited] = [await buyOne(), await buyOne(VIRTUAL), await buyOne(VIRTUAL)];
    await atToss('deposit', reversed);
    await loseWebhooks(world);
    await atToss('cancel', refunded, { amount: 10_000 });
    await atToss('reverse-deposit', reversed);
    await atToss('deposit', deposited);

    const { found, differences } = await audit();

    expect(found).toEqual(
      [refunded, reversed, deposited].map(({ orderId }) => `toss-balance ${orderId}`).sort(),
    );
    expect(differences.find(({ id }) => id === refunded.orderId).message).toBe(
      'The order is PAID and holds 110000 KRW; Toss holds 100000 KRW.',
    );
    await world.advance(DAY / 2);
    expect((await audit()).found).toEqual([]);
  });

  it('does not report a refund whose webhook arrives only after the first look', async () => {
    const order = await buyOne();
    await loseWebhooks(world);
    const { paymentKey } = await atToss('cancel', order, { amount: 10_000 });
    let looks = 0;
    const relay = createServer(async ({ url, headers: { authorization } }, response) => {
      if (url.endsWith(paymentKey) && ++looks === 2)
        await webhook(world.stranger, { orderId: order.orderId, paymentKey, status: 'PARTIAL_CANCELED' });
      const answer = await fetch(world.sandbox.info.sandboxUrl + url, { headers: { authorization } });
      response.writeHead(answer.status).end(await answer.text());
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');

    const { found } = await audit({
      TOSS_API_URL: `http://127.0.0.1:${relay.address().port}/toss-api`,
    }).finally(() => relay.close());

    expect([found, looks]).toEqual([[], 2]);
  });

  it('fails when Toss cannot be read, and says why on stderr', async () => {
    await buyOne();

    expect(await audit({ TOSS_SECRET_KEY_KRW: 'test_sk_wrong' })).toMatchObject({
      found: ['toss-unreadable KRW'],
      stderr: expect.stringContaining('Toss refuses our keys'),
    });
  });

  // It leaves the database damaged, so it comes last.
  it('names each damaged record, in whichever batch it is', async () => {
    const shop = await shopper(world);
    const [ungranted, uninvoiced, misadded, shifted, unknown, forgotten, regranted, uncredited] =
      await Promise.all(Array.from({ length: 8 }, () => buyOne()));
    await ok(shop.refund(regranted));
    await ok(shop.refund(uncredited, { amount: 1000 }));
    const [, overlapping] = [await shop.buy(), await shop.buy()];
    const crowded = await world.licensed();
    for (const device of ['desktop-1', 'desktop-2']) await ok(crowded.validate(device));
    const of = ({ orderId }) => `order_id = '${orderId}'`;
    const copies = (table, id, changes, count) => `
      INSERT INTO ${table}
      SELECT (jsonb_populate_record(original, jsonb_build_object(${changes}))).*
      FROM ${table} AS original, (SELECT gen_random_uuid() AS id FROM generate_series(1, ${count})) AS fresh
      WHERE original.id = '${id}'`;
    const before = (await audit()).checked;

    await damage(`
      DELETE FROM licensing.order_grants WHERE ${of(ungranted)};
      UPDATE licensing.order_grants SET withdrawn_at = NULL WHERE ${of(regranted)};
      UPDATE billing.invoices SET status = 'VOID' WHERE ${of(uninvoiced)};
      UPDATE billing.invoices SET lines = lines || lines WHERE ${of(misadded)};
      DELETE FROM billing.credit_notes WHERE invoice_id IN (SELECT id FROM billing.invoices WHERE ${of(uncredited)});
      UPDATE billing.subscriptions SET paid_through = paid_through + '1 ms' WHERE id = '${shifted.subscriptionId}';
      UPDATE billing.paid_periods SET starts_at = starts_at - interval '1 ms' WHERE ${of(overlapping)};
      UPDATE billing.payments SET payment_key = 'unknown', last_transaction_key = 'unknown' WHERE ${of(unknown)};
      UPDATE billing.orders SET status = 'FAILED' WHERE id = '${forgotten.orderId}';
      ${copies('billing.orders', forgotten.orderId, `'id', fresh.id`, 1100)};
      ${copies('billing.orders', shifted.orderId, `'id', 'ffffffff-ffff-4fff-8fff-ffffffffffff'`, 1)};
      ${copies('licensing.licenses', crowded.license.id, `'id', fresh.id, 'license_key', fresh.id`, 1100)};
      UPDATE licensing.licenses SET policy_snapshot = policy_snapshot || '{"maxActivations": 1, "maxConcurrentSessions": 1}'
      WHERE id = '${crowded.license.id}'`);
    const { found, checked } = await audit();

    const invented = { orderId: 'ffffffff-ffff-4fff-8fff-ffffffffffff' };
    const each = (check, orders) => orders.map(({ orderId }) => `${check} ${orderId}`);
    expect(found).toEqual(
      [
        ...each('order-grant', [ungranted, regranted, forgotten, invented]),
        ...each('order-invoice', [uninvoiced, misadded, uncredited, forgotten, invented]),
        ...each('toss-balance', [forgotten]),
        ...each('toss-payment', [unknown, invented]),
        `subscription-end ${shifted.subscriptionId}`,
        `period-overlap ${overlapping.licenseId}`,
        `device-limit ${crowded.license.id}`,
        `session-limit ${crowded.license.id}`,
      ].sort(),
    );
    expect(checked).toMatchObject({ orders: before.orders + 1101, licenses: before.licenses + 1100 });
  });
});
