import { beforeEach, describe, expect, it } from '@jest/globals';
import pg from 'pg';
import { ok, outcome } from '../support/client.js';
import { approveAtToss, reviewReasonOf } from '../support/money.js';
import { fault, loseWebhooks, shopper } from '../support/shop.js';
import { until } from '../support/until.js';
import { DAY, HOUR, MINUTE, useWorld } from '../support/world.js';

const world = useWorld({ TOSS_TIMEOUT_MS: '6000' });
const restoreLookups = () => world.control('/toss/faults', { operation: 'lookup', times: 0 });

async function killServer() {
  const { serverPid } = world.sandbox.info;
  process.kill(serverPid, 'SIGKILL');
  await until(() => world.sandbox.isReady && world.sandbox.info.serverPid !== serverPid);
}

beforeEach(() => loseWebhooks(world));

describe('when Toss approves, and the webhook is lost', () => {
  it('a lost answer is made up for by a lookup', async () => {
    const { pay, confirm } = await shopper(world);
    await fault(world, 'confirm', 'drop-response');

    expect((await ok(confirm(await pay()))).status).toBe('PAID');
  });

  it.each([
    ['is lost', 'drop-response', {}],
    ['comes too late', 'delay', { delayMs: 12_000 }],
  ])(
    'reconciliation issues the licence if the answer %s and lookups fail for a day',
    async (_what, kind, details) => {
      const { pay, confirm, licenses, orderNow } = await shopper(world);
      const redirect = await pay();
      await fault(world, 'confirm', kind, details);
      await fault(world, 'lookup', 'error', { times: 1000 });

      expect(await confirm(redirect)).toMatchObject({
        status: 202,
        body: { status: 'PENDING', licenseId: null },
      });
      await world.advance(DAY);
      expect([await licenses(), (await orderNow(redirect)).status]).toEqual([[], 'PENDING']);

      await restoreLookups();
      await world.advance(HOUR);
      expect([await licenses(), (await orderNow(redirect)).status]).toMatchObject([
        [{ status: 'ACTIVE' }],
        'PAID',
      ]);
    },
  );

  it('reconciliation issues the licence if the server dies waiting for the answer', async () => {
    const { pay, confirm, licenses, atToss } = await shopper(world);
    const redirect = await pay();
    await fault(world, 'confirm', 'delay', { delayMs: 30_000 });
    const cutOff = expect(confirm(redirect)).rejects.toThrow();
    await until(async () => (await atToss(redirect)).status === 'DONE');

    await killServer();
    await cutOff;
    expect(await licenses()).toEqual([]);

    await world.advance(0);
    expect(await licenses()).toMatchObject([{ status: 'ACTIVE', sourceOrderId: redirect.orderId }]);
  });

  it('nothing is half stored if the server dies just before its commit', async () => {
    const { pay, confirm, licenses, orderNow } = await shopper(world);
    const redirect = await pay();
    // The period is written after the payment and the licence, so the transaction waits there.
    const blocker = new pg.Client(world.sandbox.info.databaseUrl);
    await blocker.connect();
    await blocker.query('BEGIN; LOCK billing.paid_periods');
    const cutOff = expect(confirm(redirect)).rejects.toThrow();
    await until(
      async () =>
        (
          await world.sql(
            `SELECT 1 FROM pg_locks WHERE relation = 'billing.paid_periods'::regclass AND NOT granted`,
          )
        )[0],
    );

    await killServer();
    await cutOff;
    await blocker.end();
    expect([await licenses(), await orderNow(redirect)]).toMatchObject([
      [],
      { status: 'PENDING', payment: null },
    ]);

    await until(async () => (await world.advance(0)) && (await orderNow(redirect)).status === 'PAID');
    expect(await licenses()).toHaveLength(1);
  });
});

describe('when Toss fails without doing the work', () => {
  it('the confirm is sent again under a new key, since the old one would replay the error', async () => {
    const { pay, confirm } = await shopper(world);
    await fault(world, 'confirm', 'error');

    expect((await ok(confirm(await pay()))).status).toBe('PAID');
  });

  it('reconciliation keeps trying within the ten minutes', async () => {
    const { pay, confirm, licenses } = await shopper(world);
    await fault(world, 'confirm', 'error', { times: 3 });

    expect(await outcome(confirm(await pay()))).toBe('202');
    await world.advance(MINUTE);
    expect(await licenses()).toHaveLength(1);
  });

  it('the order fails, uncharged, once they are over', async () => {
    const { pay, confirm, licenses, orderNow, atToss } = await shopper(world);
    const redirect = await pay();
    await fault(world, 'confirm', 'error', { times: 2 });

    expect(await outcome(confirm(redirect))).toBe('202');
    await world.advance(11 * MINUTE);
    expect([await licenses(), (await orderNow(redirect)).status, (await atToss(redirect)).status]).toEqual([
      [],
      'FAILED',
      'EXPIRED',
    ]);
  });

  it('a second payment key does not displace one whose outcome is unknown', async () => {
    const { pay, confirm } = await shopper(world);
    const redirect = await pay();
    await fault(world, 'confirm', 'drop-response');
    await fault(world, 'lookup', 'error', { times: 1000 });
    expect(await outcome(confirm(redirect))).toBe('202');

    const order = await ok(confirm({ ...redirect, paymentKey: 'another-key' }));

    expect(order).toMatchObject({ status: 'PAID', payment: { paymentKey: redirect.paymentKey } });
  });
});

describe('money that nobody told us of', () => {
  it('is honoured and flagged when it arrives after the order lapsed', async () => {
    const { order, licenses } = await shopper(world);
    const { orderId, amount } = await ok(order());
    await world.advance(DAY);
    await approveAtToss(world, await world.control('/toss/pay', { orderId, amount }));

    await world.advance(5 * MINUTE);

    expect([(await licenses()).length, await reviewReasonOf(world, { orderId })]).toEqual([1, 'PAID_LATE']);
  });

  it('is flagged and grants nothing when the amount is not that of the order', async () => {
    const { pay, licenses } = await shopper(world);
    const redirect = await pay({ amount: 100 });
    await approveAtToss(world, redirect);

    await world.advance(5 * MINUTE);

    expect([await licenses(), await reviewReasonOf(world, redirect)]).toEqual([[], 'AMOUNT_MISMATCH']);
  });

  it('grants nothing when it was refunded before we heard of it', async () => {
    const { pay, licenses, orderNow } = await shopper(world);
    const redirect = await pay();
    await approveAtToss(world, redirect);
    await world.control('/toss/cancel', { orderId: redirect.orderId });

    await world.advance(5 * MINUTE);

    expect([await licenses(), await orderNow(redirect)]).toMatchObject([
      [],
      { status: 'REFUNDED', refundedAmount: 110_000 },
    ]);
  });
});

describe('an order whose outcome is unknown', () => {
  /** Whether the order says so; the list must agree. */
  async function isUnknown({ orderId }) {
    const listed = async (flag) =>
      (await ok(world.admin.get(`/admin/orders?q=${orderId}&outcomeUnknown=${flag}`))).items.length;
    const { outcomeUnknown } = await ok(world.admin.get(`/admin/orders/${orderId}`));
    expect([await listed(outcomeUnknown), await listed(!outcomeUnknown)]).toEqual([1, 0]);
    return outcomeUnknown;
  }

  it('says so from an unanswered confirm or refund until Toss answers', async () => {
    const { pay, confirm, refund, orderNow } = await shopper(world);
    const redirect = await pay();
    expect(await isUnknown(redirect)).toBe(false);

    for (const [operation, call] of Object.entries({ confirm, cancel: refund })) {
      await fault(world, operation, 'drop-response');
      await fault(world, 'lookup', 'error', { times: 1000 });
      expect(await call(redirect)).toMatchObject({ status: 202, body: { outcomeUnknown: true } });
      expect([await isUnknown(redirect), (await orderNow(redirect)).outcomeUnknown]).toEqual([true, true]);
      await restoreLookups();
      await world.advance(MINUTE);
      expect(await isUnknown(redirect)).toBe(false);
    }
  });
});
