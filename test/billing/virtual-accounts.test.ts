import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { fault, loseWebhooks, newPrice, REFUND_ACCOUNT, shopper } from '../support/shop.js';
import { until } from '../support/until.js';
import { DAY, HOUR, later, MINUTE, useWorld } from '../support/world.js';

const world = useWorld();
const VIRTUAL = { method: 'VIRTUAL_ACCOUNT' };
const deposit = ({ orderId }) => world.control('/toss/deposit', { orderId });
const reverse = ({ orderId }) => world.control('/toss/reverse-deposit', { orderId });

describe('a virtual account', () => {
  it('grants nothing until the deposit, and then from that moment', async () => {
    const { buy, licenses, orderNow } = await shopper(world);
    const order = await buy(VIRTUAL);
    expect(order).toMatchObject({
      status: 'WAITING_FOR_DEPOSIT',
      licenseId: null,
      payment: {
        method: 'VIRTUAL_ACCOUNT',
        virtualAccount: { accountNumber: expect.any(String), dueDate: order.expiresAt },
      },
    });
    await world.advance(3 * DAY);
    expect(await licenses()).toEqual([]);

    await deposit(order);

    expect([(await orderNow(order)).status, await licenses()]).toMatchObject([
      'PAID',
      [{ validFrom: world.now }],
    ]);
  });

  it('is not looked up for a deposit webhook with the wrong secret', async () => {
    const { buy, orderNow, atToss } = await shopper(world);
    await loseWebhooks(world);
    const order = await buy(VIRTUAL);
    await deposit(order);
    const callback = (secret) =>
      ok(world.stranger.post('/webhooks/toss', { orderId: order.orderId, status: 'DONE', secret }));

    await callback('guessed');
    expect((await orderNow(order)).status).toBe('WAITING_FOR_DEPOSIT');
    await callback((await atToss(order)).secret);
    expect((await orderNow(order)).status).toBe('PAID');
  });

  it('is closed at Toss and lapses on our own timer when nobody pays', async () => {
    const { buy, licenses, orderNow, atToss } = await shopper(world);
    const order = await buy(VIRTUAL);

    await world.moveTo(later(order.expiresAt, -1));
    expect((await orderNow(order)).status).toBe('WAITING_FOR_DEPOSIT');
    await world.advance(1);

    expect([await orderNow(order), (await atToss(order)).status, await licenses()]).toMatchObject([
      { status: 'EXPIRED', refundedAmount: 0, refunds: [] },
      'CANCELED',
      [],
    ]);
  });

  it('lapses at once even if a webhook comes between its due date and the job', async () => {
    const { buy, orderNow } = await shopper(world);
    const order = await buy(VIRTUAL);
    await world.advance(8 * DAY, { runJobs: false });
    await ok(world.stranger.post('/webhooks/toss', { eventType: 'PAYMENT_STATUS_CHANGED', data: order }));

    await world.advance(0);

    expect((await orderNow(order)).status).toBe('EXPIRED');
  });

  it('does not lapse if a deposit came whose webhook was lost, nor while Toss cannot be asked', async () => {
    const { buy, orderNow } = await shopper(world);
    await loseWebhooks(world);
    const order = await buy(VIRTUAL);
    await deposit(order);
    await fault(world, 'lookup', 'error', { times: 1000 });

    await world.advance(8 * DAY);
    expect((await orderNow(order)).status).toBe('WAITING_FOR_DEPOSIT');
    await world.control('/toss/faults', { operation: 'lookup', times: 0 });
    await world.advance(HOUR);
    expect((await orderNow(order)).status).toBe('PAID');
  });

  it("is refunded only to the buyer's account, which is not kept", async () => {
    const { buy, refund } = await shopper(world);
    const order = await buy(VIRTUAL);
    expect(await outcome(refund(order))).toBe('409 ORDER_NOT_REFUNDABLE');
    await deposit(order);

    expect((await refund(order)).body.details[0].field).toBe('refundAccount');
    expect((await ok(refund(order, { refundAccount: REFUND_ACCOUNT }))).status).toBe('REFUNDED');
    expect(
      await world.sql('SELECT sealed_account FROM billing.refunds WHERE order_id = $1', [order.orderId]),
    ).toEqual([{ sealed_account: null }]);
  });
});

describe('a reversed deposit', () => {
  it.each([
    ['a subscription', {}],
    ['a perpetual licence', { interval: null, plan: { licenseType: 'PERPETUAL' } }],
  ])('takes %s back without revoking it, and a new deposit restores the same one', async (_what, price) => {
    const { buy, validate, heartbeat, licenses, orderNow } = await shopper(world, price);
    const order = await buy(VIRTUAL, { additional: true });
    await deposit(order);
    const { licenseId } = await ok(validate('pc'));
    await world.advance(MINUTE);

    await reverse(order);
    expect([(await orderNow(order)).status, await outcome(heartbeat('pc'))]).toEqual([
      'WAITING_FOR_DEPOSIT',
      '403 LICENSE_EXPIRED',
    ]);

    await world.advance(HOUR);
    await deposit(order);
    expect(await licenses()).toMatchObject([{ id: licenseId, status: 'ACTIVE' }]);
    expect((await ok(validate('pc'))).validUntil === null).toBe('plan' in price);
  });

  it('for a renewal puts the earlier dates back', async () => {
    const { buy, licenseNow, subscriptionNow } = await shopper(world);
    const first = await buy();
    const { validUntil, graceUntil } = await licenseNow(first);
    const renewal = await buy(VIRTUAL);
    await deposit(renewal);

    await reverse(renewal);

    expect(await licenseNow(first)).toMatchObject({ status: 'ACTIVE', validUntil, graceUntil });
    expect((await subscriptionNow(first)).currentPeriodEnd).toBe(validUntil);
  });

  it('that comes again after another price was bought is honoured and flagged', async () => {
    const { price, buy, licenses } = await shopper(world);
    const order = await buy(VIRTUAL);
    await deposit(order);
    await reverse(order);
    await buy({}, { priceId: (await newPrice(world, { plan: { product: price.product } })).id });

    await deposit(order);

    expect(await licenses()).toMatchObject([{ status: 'ACTIVE' }, { status: 'ACTIVE' }]);
    expect((await ok(world.admin.get(`/admin/orders/${order.orderId}`))).reviewReason).toBe('NO_LONGER_FITS');
  });

  it('is noticed even if its webhook is lost', async () => {
    const { buy, validate } = await shopper(world);
    const order = await buy(VIRTUAL);
    await deposit(order);
    await world.advance(MINUTE);
    await loseWebhooks(world);
    await reverse(order);

    await world.advance(MINUTE);

    expect(await outcome(validate('pc'))).toBe('403 LICENSE_EXPIRED');
  });

  it('is not imagined from a slow lookup that predates the deposit', async () => {
    const { buy, orderNow } = await shopper(world);
    await loseWebhooks(world);
    const order = await buy(VIRTUAL);
    const hint = () =>
      world.stranger.post('/webhooks/toss', { eventType: 'PAYMENT_STATUS_CHANGED', data: order });
    await fault(world, 'lookup', 'delay', { delayMs: 1500 });
    const slow = hint();
    await until(async () => (await world.control('/toss/faults')).items.length === 0);

    await deposit(order);
    await Promise.all([hint(), slow]);

    expect((await orderNow(order)).status).toBe('PAID');
    expect(await world.actions(order.orderId)).not.toContain('order.deposit-reversed');
  });
});
