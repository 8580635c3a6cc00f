import { beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { fault, newPrice } from '../support/shop.js';
import { cardholder, saveCard, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { until } from '../support/until.js';
import { DAY, HOUR, later, MINUTE, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const decline = (times = 100) => fault(world, 'charge', 'decline', { times });
const lookupsFail = (times = 1000) => fault(world, 'lookup', 'error', { times });
const TEN_DAYS = { interval: { unit: 'DAY', count: 10 } };

describe('a renewal', () => {
  it('is charged at the end of each period, on the anchor, at the price that was sold', async () => {
    await world.moveTo('2031-01-31T00:30:00+09:00');
    const { user, price, current, charged, license } = await subscriber(world);
    await ok(world.admin.put(`/admin/prices/${price.id}`, { amount: 999_000, isActive: false }));

    for (const day of ['02-28', '03-31', '04-30']) {
      const end = new Date(`2031-${day}T00:30:00+09:00`).toISOString();
      await world.moveTo(later(end, -1));
      expect([(await current()).currentPeriodEnd, (await license()).validUntil]).toEqual([end, end]);
      await world.moveTo(end);
    }

    expect(await charged()).toEqual(Array(4).fill(110_000));
    const invoices = (await ok(user.get('/invoices'))).items.reverse();
    expect(invoices.map(({ periodEnd, buyer }) => [periodEnd, buyer.email])).toEqual(
      (await current()).periods.map(({ endsAt }) => [endsAt, user.email]),
    );
  });

  it('never has the application refused, though the plan has no grace and the job is late', async () => {
    const { end, validate, heartbeat, current } = await subscriber(world, { plan: { graceDays: 0 } });
    await ok(validate('pc'));

    await world.moveTo(later(end, 23 * HOUR), { runJobs: false });
    expect([await outcome(heartbeat('pc')), (await current()).status]).toEqual(['200', 'ACTIVE']);
    await world.advance(0);

    expect([(await ok(heartbeat('pc'))).status, (await current()).currentPeriodStart]).toEqual([
      'ACTIVE',
      end,
    ]);
  });

  it('of a free price needs no card', async () => {
    const [user, price] = [await world.signUp(), await newPrice(world, { ...TEN_DAYS, amount: 0 })];
    const { id, currentPeriodEnd: end } = await ok(user.post('/subscriptions', { priceId: price.id }));

    await world.moveTo(end);

    expect((await ok(user.get(`/subscriptions/${id}`))).currentPeriodEnd).toBe(later(end, 10 * DAY));
  });

  it('follows the default card, unless another is named and still there', async () => {
    const { user, path, card, current, orders } = await subscriber(world);
    const renewedBy = async () => {
      await world.moveTo((await current()).nextChargeAt);
      return (await orders())[0].paymentMethodId;
    };
    const second = await saveCard(world, user);
    expect(await renewedBy()).toBe(second.id);
    await ok(user.put(path, { paymentMethodId: card.id }));
    expect(await renewedBy()).toBe(card.id);
    await ok(user.delete(`/payment-methods/${card.id}`));
    expect(await renewedBy()).toBe(second.id);

    const foreign = (await cardholder(world)).card.id;
    expect(await outcome(user.put(path, { paymentMethodId: foreign }))).toBe('404 PAYMENT_METHOD_NOT_FOUND');
  });

  it('can be turned on for a subscription bought in the window, and off again', async () => {
    const { user, buy, charged, subscriptionNow } = await cardholder(world);
    const order = await buy();
    const turn = (autoRenew) => ok(user.put(`/subscriptions/${order.subscriptionId}`, { autoRenew }));

    await world.moveTo((await turn(true)).nextChargeAt);
    await world.moveTo((await turn(false)).currentPeriodEnd);

    expect([(await subscriptionNow(order)).status, (await charged()).length]).toEqual(['EXPIRED', 2]);
  });

  it('waits for days that staff add, and while they have the licence suspended', async () => {
    const { end, staffDo, current, charged } = await subscriber(world);
    await staffDo('extend', { days: 3 });
    await world.moveTo(later(end, 2 * DAY));
    await staffDo('suspend');
    await world.advance(2 * DAY);
    expect([(await current()).status, (await charged()).length]).toEqual(['SUSPENDED', 1]);

    await staffDo('reinstate');
    await world.advance(0);

    expect(await current()).toMatchObject({ status: 'ACTIVE', currentPeriodStart: later(end, 3 * DAY) });
  });

  it.each(['revoke', 'transfer'])('is not charged after staff %s the licence', async (action) => {
    const { end, staffDo, charged } = await subscriber(world);
    await staffDo(action, { ownerType: 'USER', ownerId: (await cardholder(world)).user.id });
    const before = (await world.control('/toss/payments')).items.length;

    await world.moveTo(end);

    expect([(await world.control('/toss/payments')).items.length, (await charged()).length]).toEqual([
      before,
      1,
    ]);
  });

  it('that cannot even be attempted holds up no other', async () => {
    const [broken, sound] = [await subscriber(world), await subscriber(world)];
    await world.sql(`UPDATE billing.saved_cards SET sealed_key = 'damaged' WHERE id = $1`, [broken.card.id]);
    world.expectedErrors.push('could not renew a subscription');

    await world.moveTo(sound.end);

    expect([(await broken.charged()).length, (await sound.charged()).length]).toEqual([1, 2]);
    await world.sql(`UPDATE billing.orders SET check_at = NULL WHERE payment_method_id = $1`, [
      broken.card.id,
    ]);
  });
});

describe('a failed renewal', () => {
  it('is tried again after 1, 3 and 5 days, then expires, and the licence runs out through its grace', async () => {
    const { end, current, orders, validate } = await subscriber(world);
    await decline();

    await world.moveTo(end);
    for (const days of [1, 3, 5]) {
      const retry = later(end, days * DAY);
      await world.moveTo(later(retry, -1));
      expect(await current()).toMatchObject({ status: 'PAST_DUE', nextChargeAt: retry });
      await world.moveTo(retry);
    }

    expect(await current()).toMatchObject({ status: 'EXPIRED', autoRenew: false, nextChargeAt: null });
    expect((await ok(validate('pc'))).status).toBe('EXPIRED_GRACE');
    await world.moveTo(later(end, 7 * DAY));
    expect(await outcome(validate('pc'))).toBe('403 LICENSE_EXPIRED');
    expect((await orders()).map(({ status }) => status)).toEqual([...Array(4).fill('FAILED'), 'PAID']);
  });

  it.each([
    ['within grace keeps the anchor', 7, 0],
    ['after grace starts the period anew', 0, 2 * DAY],
  ])('is tried at once with a new card, and %s', async (_rule, graceDays, shift) => {
    const { user, end, current, license } = await subscriber(world, { ...TEN_DAYS, plan: { graceDays } });
    await decline(2);
    await world.moveTo(end);
    await world.advance(2 * DAY);

    await saveCard(world, user);

    const validUntil = later(end, 10 * DAY + shift);
    expect(await current()).toMatchObject({ status: 'ACTIVE', currentPeriodEnd: validUntil });
    expect(await license()).toMatchObject({ status: 'ACTIVE', validUntil });
  });

  it('is also what happens without a card', async () => {
    const { user, card, end, first, current } = await subscriber(world);
    await ok(user.delete(`/payment-methods/${card.id}`));

    await world.moveTo(end);

    expect((await current()).status).toBe('PAST_DUE');
    expect((await world.history(first.id)).at(-1)).toMatchObject({
      action: 'subscription.renewal-failed',
      reason: 'NO_PAYMENT_METHOD',
    });
  });

  it('can be paid in the window instead, and blocks another price meanwhile', async () => {
    const { end, price, order, buy, current, charged } = await subscriber(world);
    await decline(1);
    await world.moveTo(later(end, 1));
    const other = await newPrice(world, { plan: { product: price.product } });
    expect(await outcome(order({ priceId: other.id }))).toBe('409 ALREADY_SUBSCRIBED');

    await buy();
    await world.advance(6 * DAY);

    expect(await current()).toMatchObject({ status: 'ACTIVE', autoRenew: true, currentPeriodStart: end });
    expect(await charged()).toHaveLength(2);
  });

  it('enters dunning when it was unknown at first, and no second order is made before that', async () => {
    const { end, current, orders } = await subscriber(world);
    await fault(world, 'charge', 'error');
    await lookupsFail();
    await world.moveTo(end);
    await world.advance(30 * MINUTE);
    expect([(await current()).status, (await orders()).length]).toEqual(['ACTIVE', 2]);

    await lookupsFail(0);
    await decline();
    await world.advance(20 * MINUTE);

    expect([(await current()).status, (await orders()).length]).toEqual(['PAST_DUE', 2]);
  });

  it("enters dunning after an hour of Toss's errors", async () => {
    const { end, current, charged } = await subscriber(world);
    await fault(world, 'charge', 'error', { times: 1000 });
    await world.moveTo(end);
    expect((await current()).status).toBe('ACTIVE');

    await world.advance(HOUR);

    expect([(await current()).status, (await charged()).length]).toEqual(['PAST_DUE', 1]);
  });
});

describe('a renewal that Toss has not taken', () => {
  it.each([
    ['a cancellation', ({ act }) => ok(act('cancel')), 1],
    ['a revocation', ({ staffDo }) => staffDo('revoke'), 1],
    ['a suspension', ({ staffDo }) => staffDo('suspend'), 1],
    ['a transfer', ({ staffDo }) => staffDo('transfer', { ownerType: 'USER', ownerId: world.admin.id }), 1],
    ['a payment in the window', ({ buy }) => buy(), 2],
  ])('is called off by %s', async (_what, stop, payments) => {
    const customer = await subscriber(world);
    await fault(world, 'charge', 'error', { times: 1000 });
    await world.moveTo(customer.end);
    await stop(customer);

    await fault(world, 'charge', 'error', { times: 0 });
    await world.advance(MINUTE);
    await world.advance(10 * MINUTE);

    const renewal = (await customer.orders()).find(({ kind }) => kind === 'RENEWAL');
    expect([renewal.failure?.code, (await customer.charged()).length]).toEqual(['CALLED_OFF', payments]);
  });
});

describe('no renewal is charged', () => {
  it('while the outcome of paying by hand is unknown', async () => {
    const { end, subscribe, charged } = await subscriber(world);
    await world.moveTo(later(end, -1));
    await fault(world, 'charge', 'drop-response');
    await lookupsFail();
    expect(await outcome(subscribe())).toBe('202');

    await world.advance(MINUTE);
    await lookupsFail(0);
    await world.advance(HOUR);

    expect(await charged()).toHaveLength(2);
  });

  it('while a reversed deposit may come again', async () => {
    const { user, buy, orders, orderNow } = await cardholder(world);
    const order = await buy({ method: 'VIRTUAL_ACCOUNT' });
    await world.control('/toss/deposit', { orderId: order.orderId });
    const { subscriptionId } = await until(async () => (await orderNow(order)).paidAt && orderNow(order));
    await ok(user.put(`/subscriptions/${subscriptionId}`, { autoRenew: true }));
    await world.control('/toss/reverse-deposit', { orderId: order.orderId });

    await world.advance(HOUR);

    expect((await orders()).map(({ status }) => status)).toEqual(['WAITING_FOR_DEPOSIT']);
    await world.control('/toss/deposit', { orderId: order.orderId });
  });

  it('again after it was refunded before the server heard of it', async () => {
    const { end, orders, current, charged } = await subscriber(world);
    await fault(world, 'charge', 'drop-response');
    await lookupsFail();
    await world.moveTo(end);
    await world.control('/toss/cancel', { orderId: (await orders())[0].orderId });

    await lookupsFail(0);
    await world.advance(HOUR);
    await world.advance(HOUR);

    expect([(await current()).status, (await charged()).length]).toEqual(['CANCELED', 2]);
  });

  it('at a later price, though a period was bought ahead at that price', async () => {
    const { price, buy, current } = await subscriber(world);
    await ok(world.admin.put(`/admin/prices/${price.id}`, { amount: 200_000 }));

    await buy();

    expect((await current()).amount).toBe(110_000);
  });

  it('for the overdue one of two licences, once the price is paid in the window', async () => {
    const { end, buy, first } = await subscriber(world, { plan: { graceDays: 0 } });
    await world.advance(10 * DAY);
    await buy({}, { additional: true });
    await decline();
    await world.moveTo(later(end, 2 * DAY));

    expect((await buy()).licenseId).toBe(first.licenseId);
  });
});

describe('each period is charged once', () => {
  const renewedOnce = async ({ end, current, charged }) =>
    expect([(await current()).currentPeriodEnd, (await charged()).length]).toEqual([later(end, 10 * DAY), 2]);

  it('when the answer is lost and lookups fail for two days', async () => {
    const customer = await subscriber(world, TEN_DAYS);
    await fault(world, 'charge', 'drop-response');
    await lookupsFail();
    await world.moveTo(customer.end);
    await world.advance(2 * DAY);

    await lookupsFail(0);
    await world.advance(2 * HOUR);

    await renewedOnce(customer);
  });

  it('when the server is killed in mid-run', async () => {
    const customers = await Promise.all(Array.from({ length: 4 }, () => subscriber(world, TEN_DAYS)));
    const { serverPid } = world.sandbox.info;
    await fault(world, 'charge', 'delay', { times: 4, delayMs: 60_000 });
    await world.moveTo(customers[0].end, { runJobs: false });
    const run = world.sandbox.runJobs().catch(() => undefined);
    await until(async () => (await customers[0].charged()).length >= 2);

    process.kill(serverPid, 'SIGKILL');
    await run;
    await until(() => world.sandbox.isReady && world.sandbox.info.serverPid !== serverPid);
    await world.advance(10 * MINUTE);
    await world.advance(10 * MINUTE);

    for (const customer of customers) await renewedOnce(customer);
  });

  describe('with two instances', () => {
    beforeAll(() => world.sandbox.addServer());

    it('renewing at the same moment', async () => {
      const customers = await Promise.all(Array.from({ length: 30 }, () => subscriber(world, TEN_DAYS)));
      await fault(world, 'charge', 'delay', { times: 30, delayMs: 100 });

      await world.moveTo(customers[0].end);

      for (const customer of customers) await renewedOnce(customer);
    });

    it('when new cards arrive as the retry falls due', async () => {
      const customer = await subscriber(world, TEN_DAYS);
      await decline(1);
      await world.moveTo(customer.end);
      await world.advance(DAY, { runJobs: false });

      await Promise.all([
        world.advance(0),
        ...Array.from({ length: 4 }, () => saveCard(world, customer.user)),
      ]);

      await renewedOnce(customer);
    });
  });
});
