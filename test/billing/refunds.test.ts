import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { fault, loseWebhooks, shopper } from '../support/shop.js';
import { DAY, HOUR, later, MINUTE, useWorld } from '../support/world.js';

const world = useWorld();
const THIRTY_DAYS = { interval: { unit: 'DAY', count: 30 } };
const inDashboard = ({ orderId }, amount = undefined) => world.control('/toss/cancel', { orderId, amount });

describe('a full refund of the running period', () => {
  it.each([
    ['made here', (shop, order) => ok(shop.refund(order))],
    ["made in Toss's dashboard", (_shop, order) => inDashboard(order)],
    [
      "made in Toss's dashboard weeks later, with the webhook lost",
      async (_shop, order) => {
        await loseWebhooks(world);
        await world.advance(20 * DAY);
        await inDashboard(order);
        await world.advance(5 * MINUTE);
      },
    ],
    [
      'made in parts, here and there',
      async (shop, order) => {
        await ok(shop.refund(order, { amount: 10_000 }));
        await inDashboard(order, 30_000);
        await ok(shop.refund(order));
      },
    ],
  ])('%s revokes, and the next heartbeat says so', async (_how, refund) => {
    const shop = await shopper(world);
    const order = await shop.buy();
    await ok(shop.validate('pc'));

    await refund(shop, order);

    expect(await outcome(shop.heartbeat('pc'))).toBe('403 LICENSE_REVOKED');
    expect(await shop.orderNow(order)).toMatchObject({
      status: 'REFUNDED',
      refundedAmount: 110_000,
      payment: { vat: 10_000 },
    });
    expect((await shop.subscriptionNow(order)).status).toBe('CANCELED');
    expect((await shop.atToss(order)).balanceAmount).toBe(0);
  });

  it('revokes a perpetual licence', async () => {
    const { buy, refund, validate } = await shopper(world, {
      interval: null,
      plan: { licenseType: 'PERPETUAL' },
    });
    await ok(refund(await buy()));

    expect(await outcome(validate('pc'))).toBe('403 LICENSE_REVOKED');
  });

  it('takes back only its unused days when another period is paid for', async () => {
    const { buy, refund, licenseNow, subscriptionNow } = await shopper(world, THIRTY_DAYS);
    const [running] = [await buy(), await buy()];
    await world.advance(10 * DAY);

    await ok(refund(running));

    const validUntil = later(world.now, 30 * DAY);
    expect(await licenseNow(running)).toMatchObject({
      status: 'ACTIVE',
      validUntil,
      graceUntil: later(validUntil, 7 * DAY),
    });
    expect(await subscriptionNow(running)).toMatchObject({ status: 'ACTIVE', currentPeriodEnd: validUntil });
  });
});

describe('other refunds', () => {
  it('of a period bought ahead put the earlier end back and recall offline tokens that outlive it', async () => {
    const { user, buy, refund, licenseNow, validate, heartbeat } = await shopper(world, {
      plan: { allowOfflineDays: 45 },
    });
    const first = await buy();
    const { validUntil } = await licenseNow(first);
    const ahead = await buy();
    await ok(validate('pc'));

    await ok(refund(ahead));

    expect(await ok(heartbeat('pc'))).toMatchObject({ status: 'ACTIVE', validUntil });
    expect((await ok(user.get(`/licenses/${first.licenseId}/revoked-offline-tokens`))).items).toMatchObject([
      { reason: 'LICENSE_SHORTENED' },
    ]);
  });

  it('of an old period change no dates', async () => {
    const { buy, refund, licenseNow } = await shopper(world, THIRTY_DAYS);
    const [old] = [await buy(), await buy()];
    await world.advance(40 * DAY);
    const before = await licenseNow(old);

    await ok(refund(old));

    expect(await licenseNow(old)).toEqual(before);
  });

  it('of a part leave the licence alone, in dollars too', async () => {
    const { buy, refund, licenseNow, atToss } = await shopper(world, { amount: 1999, currency: 'USD' });
    const order = await buy();
    const before = await licenseNow(order);

    expect(await refund(order, { amount: 1001, reason: '일부 환불\n'.repeat(80) })).toMatchObject({
      status: 201,
      body: {
        status: 'PARTIALLY_REFUNDED',
        refundedAmount: 1001,
        refunds: [{ status: 'DONE', source: 'STAFF' }],
      },
    });
    expect([await licenseNow(order), (await atToss(order)).balanceAmount]).toEqual([before, 9.98]);
  });
});

describe('a refund', () => {
  it('never exceeds what was paid when ten are sent at once', async () => {
    const { buy, refund, orderNow, atToss } = await shopper(world);
    const order = await buy();

    expect(await race(10, () => refund(order, { amount: 30_000 }))).toEqual({
      201: 3,
      '409 REFUND_EXCEEDS_BALANCE': 7,
    });
    expect([(await orderNow(order)).refundedAmount, (await atToss(order)).balanceAmount]).toEqual([
      90_000, 20_000,
    ]);
  });

  it('happens once per Idempotency-Key', async () => {
    const { buy, refund, atToss } = await shopper(world);
    const order = await buy();

    await Promise.all(
      Array.from({ length: 6 }, () => ok(refund(order, { amount: 10_000 }, { 'idempotency-key': 'case-7' }))),
    );

    expect((await atToss(order)).balanceAmount).toBe(100_000);
  });

  it.each([{ ammount: 1000 }, { amount: null }, { amount: '' }, { amount: 0 }])(
    'is not taken for a full one on %j',
    async (request) => {
      const { buy, refund } = await shopper(world);

      expect(await outcome(refund(await buy(), request))).toBe('400 VALIDATION_ERROR');
    },
  );

  it.each(['drop-response', 'error'])(
    'is paid out exactly once after a %s with lookups down',
    async (kind) => {
      const { buy, refund, orderNow, atToss } = await shopper(world);
      await loseWebhooks(world);
      const order = await buy();
      await fault(world, 'cancel', kind);
      await fault(world, 'lookup', 'error', { times: 1000 });

      expect(await refund(order, { amount: 10_000 })).toMatchObject({
        status: 202,
        body: { refunds: [{ status: 'PENDING' }] },
      });
      await world.control('/toss/faults', { operation: 'lookup', times: 0 });
      await world.advance(HOUR);

      expect(await orderNow(order)).toMatchObject({ refundedAmount: 10_000, refunds: [{ status: 'DONE' }] });
      expect((await atToss(order)).balanceAmount).toBe(100_000);
    },
  );

  it('that Toss refuses changes nothing and can be asked for again', async () => {
    const { buy, refund, validate } = await shopper(world);
    const order = await buy();
    await fault(world, 'cancel', 'decline');

    expect([await outcome(refund(order)), await outcome(validate('pc'))]).toEqual([
      '409 REFUND_REJECTED',
      '200',
    ]);
    expect((await ok(refund(order))).status).toBe('REFUNDED');
  });

  it('that the dashboard got to first is refused, and the books catch up', async () => {
    const { buy, refund, orderNow } = await shopper(world);
    await loseWebhooks(world);
    const order = await buy();
    await inDashboard(order, 60_000);

    expect(await outcome(refund(order))).toBe('409 REFUND_REJECTED');
    expect((await orderNow(order)).refundedAmount).toBe(60_000);
  });
});
