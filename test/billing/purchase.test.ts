import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { fault, newPrice, shopper, webhook } from '../support/shop.js';
import { DAY, HOUR, later, MINUTE, useWorld } from '../support/world.js';

const world = useWorld();

describe('the catalogue', () => {
  it('offers BULC with a trial and three prices in each currency', async () => {
    for (const currency of ['KRW', 'USD']) {
      const [bulc] = (await ok(world.stranger.get(`/catalog?currency=${currency.toLowerCase()}`))).products;
      expect(bulc).toMatchObject({ code: 'BULC', trial: { durationDays: 14 } });
      expect(
        bulc.prices.map((price) => [price.currency, price.interval?.unit, price.policy.licenseType]),
      ).toEqual([
        [currency, 'MONTH', 'SUBSCRIPTION'],
        [currency, 'YEAR', 'SUBSCRIPTION'],
        [currency, undefined, 'PERPETUAL'],
      ]);
    }
  });

  it.each([
    [
      'price',
      (price) => world.admin.put(`/admin/prices/${price.id}`, { isActive: false }),
      '409 PRICE_NOT_AVAILABLE',
    ],
    ['plan', (price) => world.admin.delete(`/admin/license-plans/${price.plan.id}`), '404 PLAN_NOT_FOUND'],
    [
      'product',
      (price) => world.admin.put(`/admin/products/${price.product.id}`, { isActive: false }),
      '409 PLAN_NOT_AVAILABLE',
    ],
  ])('neither shows nor sells a price whose %s is withdrawn', async (_what, withdraw, refusal) => {
    const { price, order } = await shopper(world);
    const listed = async () => JSON.stringify(await ok(world.stranger.get('/catalog'))).includes(price.id);
    expect(await listed()).toBe(true);

    await ok(withdraw(price));

    expect([await listed(), await outcome(order())]).toEqual([false, refusal]);
  });

  it('refuses prices that make no sense', async () => {
    await expect(newPrice(world, { plan: { licenseType: 'PERPETUAL' } })).rejects.toThrow(
      'interval must be null',
    );
    await expect(newPrice(world, { plan: { licenseType: 'TRIAL' } })).rejects.toThrow('granted and not sold');
    await expect(newPrice(world, { amount: 19.99 })).rejects.toThrow('amount must be a whole number');
    await expect(newPrice(world, { interval: { unit: 'MONTH', count: 0 } })).rejects.toThrow(
      'interval.count',
    );
  });
});

describe('a card payment', () => {
  it('gives a licence, a subscription and a payment record, with the values of the redirect as text', async () => {
    const { user, pay, confirm, licenseNow, subscriptionNow, validate } = await shopper(world, {
      amount: 15_000,
    });
    const redirect = await pay();

    const order = await ok(confirm({ ...redirect, amount: '15000', paymentType: 'NORMAL' }));

    expect(order).toMatchObject({
      status: 'PAID',
      orderName: 'Smoke Modeller Monthly',
      payment: {
        provider: 'TOSS',
        paymentKey: redirect.paymentKey,
        method: 'CARD',
        suppliedAmount: 13_636,
        vat: 1364,
      },
    });
    const license = await licenseNow(order);
    expect(license).toMatchObject({ status: 'ACTIVE', ownerId: user.id, sourceOrderId: order.orderId });
    expect(await subscriptionNow(order)).toMatchObject({
      status: 'ACTIVE',
      licenseId: license.id,
      currentPeriodStart: license.validFrom,
      currentPeriodEnd: license.validUntil,
    });
    expect(await outcome(validate('pc'))).toBe('200');
    expect(await world.actions(order.orderId)).toEqual(['order.placed', 'order.paid']);
  });

  it('is sent to Toss in dollars and booked in cents', async () => {
    const { pay, confirm, atToss } = await shopper(world, { amount: 1999, currency: 'USD' });
    const redirect = await pay();

    expect(await outcome(confirm({ ...redirect, amount: 1999 }))).toBe('400 AMOUNT_MISMATCH');
    expect(await ok(confirm({ ...redirect, amount: '19.99' }))).toMatchObject({
      status: 'PAID',
      amount: 1999,
    });
    expect(await atToss(redirect)).toMatchObject({ currency: 'USD', totalAmount: 19.99, status: 'DONE' });
  });

  it.each([
    [{ method: 'TRANSFER' }, 'TRANSFER'],
    [{ method: 'MOBILE_PHONE' }, 'MOBILE'],
    [{ method: 'BOOK_GIFT_CERTIFICATE' }, 'GIFT_CARD'],
    [{ method: 'EASY_PAY', easyPayProvider: 'KAKAOPAY' }, 'EASY_PAY_KAKAO'],
    [{ method: 'EASY_PAY', easyPayProvider: 'SSG' }, 'EASY_PAY'],
  ])('by %j is booked as %s', async (window, method) => {
    expect((await (await shopper(world)).buy(window)).payment.method).toBe(method);
  });

  it('makes one payment and one licence from 20 confirms and 20 webhooks at once, over two instances', async () => {
    const { user, pay, licenses, orderNow, subscriptionNow } = await shopper(world);
    const instances = [user, user.at(await world.sandbox.addServer())];
    const redirect = await pay();

    const tally = await race(40, (n) =>
      n < 20
        ? instances[n % 2].post('/payments/confirm', redirect)
        : webhook(instances[n % 2], { ...redirect, status: 'DONE' }),
    );

    expect((tally[200] ?? 0) + (tally[202] ?? 0)).toBe(40);
    expect(await licenses()).toHaveLength(1);
    expect((await subscriptionNow(await orderNow(redirect))).periods).toHaveLength(1);
    expect(
      await world.sql('SELECT 1 FROM billing.payments WHERE order_id = $1', [redirect.orderId]),
    ).toHaveLength(1);
    expect(await world.actions(redirect.orderId)).toEqual(['order.placed', 'order.paid']);
  });

  it('delivers the price and policy of the moment of ordering', async () => {
    const { price, pay, confirm, licenseNow } = await shopper(world, { plan: { maxActivations: 5 } });
    const redirect = await pay();
    await ok(world.admin.put(`/admin/prices/${price.id}`, { amount: 999_000 }));
    await ok(world.admin.put(`/admin/license-plans/${price.plan.id}`, { maxActivations: 1 }));
    await ok(world.admin.delete(`/admin/license-plans/${price.plan.id}`));

    const order = await ok(confirm(redirect));

    expect([order.amount, (await licenseNow(order)).maxActivations]).toEqual([110_000, 5]);
  });
});

describe('nothing is granted for', () => {
  it('an amount changed in the redirect, and the true one still works', async () => {
    const { pay, confirm, licenses, atToss } = await shopper(world);
    const redirect = await pay();

    for (const amount of [100, '110000.5', -110_000])
      expect(await outcome(confirm({ ...redirect, amount }))).toBe('400 AMOUNT_MISMATCH');
    expect([await licenses(), (await atToss(redirect)).status]).toEqual([[], 'IN_PROGRESS']);
    expect(await outcome(confirm(redirect))).toBe('200');
  });

  it.each([
    ['an amount', { amount: 100 }, '400 AMOUNT_MISMATCH'],
    ['a currency', { currency: 'JPY' }, '402 PAYMENT_DECLINED'],
  ])("%s changed in Toss's window", async (_what, window, refusal) => {
    const { pay, confirm, licenses, atToss } = await shopper(world);
    const redirect = await pay(window);

    expect(await outcome(confirm({ ...redirect, amount: 110_000 }))).toBe(refusal);
    await world.advance(2 * HOUR);
    expect([await licenses(), (await atToss(redirect)).approvedAt]).toEqual([[], null]);
  });

  it('the payment key of another order that was paid', async () => {
    const [paid, thief] = [await shopper(world), await shopper(world)];
    const { paymentKey } = (await paid.buy()).payment;
    const { orderId, amount } = await ok(thief.order());

    expect(await outcome(thief.confirm({ paymentKey, orderId, amount }))).toBe('400 AMOUNT_MISMATCH');
    await world.advance(2 * HOUR);
    expect(await thief.licenses()).toEqual([]);
  });

  it('a forged webhook, which cannot take a licence away either', async () => {
    const { pay, confirm, licenses, orderNow } = await shopper(world);
    const redirect = await pay();
    const forged = { ...redirect, totalAmount: 110_000, currency: 'KRW', method: '카드' };

    expect(await outcome(webhook(world.stranger, { ...forged, status: 'DONE' }))).toBe('200');
    expect(
      await outcome(
        world.stranger.post('/webhooks/toss', { orderId: redirect.orderId, status: 'DONE', secret: 'x' }),
      ),
    ).toBe('200');
    expect([await licenses(), (await orderNow(redirect)).status]).toEqual([[], 'PENDING']);

    await ok(confirm(redirect));
    await ok(webhook(world.stranger, { ...forged, status: 'CANCELED', balanceAmount: 0 }));
    expect(await licenses()).toMatchObject([{ status: 'ACTIVE' }]);
  });

  it("another customer's order", async () => {
    const { pay, licenses, atToss } = await shopper(world);
    const redirect = await pay();

    expect(await outcome((await world.signUp()).post('/payments/confirm', redirect))).toBe(
      '403 ACCESS_DENIED',
    );
    expect([await licenses(), (await atToss(redirect)).status]).toEqual([[], 'IN_PROGRESS']);
  });

  it('a declined card, until another card pays the same order', async () => {
    const { pay, confirm, licenses, orderNow } = await shopper(world);
    const redirect = await pay();
    await fault(world, 'confirm', 'decline');

    expect((await confirm(redirect)).body).toMatchObject({
      error: 'PAYMENT_DECLINED',
      details: { code: 'REJECT_CARD_PAYMENT' },
    });
    expect(await outcome(confirm(redirect))).toBe('402 PAYMENT_DECLINED');
    expect([await licenses(), (await orderNow(redirect)).status]).toEqual([[], 'FAILED']);

    const again = await world.control('/toss/pay', { orderId: redirect.orderId, amount: redirect.amount });
    expect(await ok(confirm(again))).toMatchObject({ status: 'PAID', failure: null });
  });

  it("a confirm after Toss's ten minutes", async () => {
    const { pay, confirm, licenses } = await shopper(world);
    const redirect = await pay();
    await world.advance(11 * MINUTE);

    expect([await outcome(confirm(redirect)), await licenses()]).toEqual(['402 PAYMENT_DECLINED', []]);
  });

  it.each([true, false])(
    'an order that has lapsed, which is then not charged (job run: %s)',
    async (runJobs) => {
      const { order, confirm, orderNow, atToss } = await shopper(world);
      const { orderId, amount } = await ok(order());
      await world.advance(HOUR, { runJobs });

      expect((await orderNow({ orderId })).status).toBe(runJobs ? 'EXPIRED' : 'PENDING');
      expect(await outcome(confirm(await world.control('/toss/pay', { orderId, amount })))).toBe(
        '409 ORDER_EXPIRED',
      );
      expect((await atToss({ orderId })).approvedAt).toBeNull();
    },
  );
});

describe('an order', () => {
  it('takes its amount from the price, and refuses what it cannot honour', async () => {
    const { order } = await shopper(world);

    expect((await ok(order({ amount: 1, quantity: 1, couponCode: '' }))).amount).toBe(110_000);
    expect((await order({ quantity: 0 })).body.details[0].field).toBe('quantity');
    expect(await outcome(order({ couponCode: 'SALE' }))).toBe('404 COUPON_NOT_FOUND');
  });

  it('is made once per Idempotency-Key, user and body', async () => {
    const { user, price } = await shopper(world);
    const place = (buyer, extra = {}) =>
      buyer.post('/orders', { priceId: price.id, ...extra }, { 'idempotency-key': 'cart-1' });

    const orders = await Promise.all(Array.from({ length: 8 }, () => ok(place(user))));

    expect((await ok(user.get('/orders'))).items).toMatchObject([{ orderId: orders[0].orderId }]);
    expect(new Set(orders.map(({ orderId }) => orderId)).size).toBe(1);
    expect(await outcome(place(user, { additional: true }))).toBe('409 IDEMPOTENCY_KEY_REUSED');
    expect((await ok(place(await world.signUp()))).orderId).not.toBe(orders[0].orderId);
  });

  it('of zero is paid at once and never reaches Toss', async () => {
    const { order, licenseNow, atToss, refund } = await shopper(world, { amount: 0, interval: null });

    const paid = await ok(order());

    expect(paid).toMatchObject({ status: 'PAID', payment: null, subscriptionId: null });
    expect((await licenseNow(paid)).validUntil).toBe(later(world.now, 30 * DAY));
    expect([await atToss(paid), await outcome(refund(paid))]).toEqual([
      undefined,
      '409 ORDER_NOT_REFUNDABLE',
    ]);
  });
});
