import { describe, expect, it } from '@jest/globals';
import { auditLast, BULC_SECRET } from '../support/audit.js';
import { ok, outcome, race } from '../support/client.js';
import {
  approveAtToss,
  invoicesOf,
  linesOf,
  payInWindow,
  promotion,
  reviewReasonOf,
} from '../support/money.js';
import { fault, newPrice, shopper } from '../support/shop.js';
import { cardholder, saveCard, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, HOUR, later, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({ BULC_SECRET });
stopRenewalsAfterEach(world);

const TEN_DAYS = { amount: 10_000, interval: { unit: 'DAY', count: 10 } };
const TRIAL = { ...TEN_DAYS, trialDays: 14 };
const usesOf = async ({ id }) => (await ok(world.admin.get(`/admin/promotions/${id}`))).usageCount;
const renewals = async (count) => {
  for (let period = 0; period < count; period++) await world.advance(10 * DAY);
};

describe('a coupon at checkout', () => {
  it('takes 20% off 299,000, however its code is typed, and shows on the invoice', async () => {
    const { user, price, buy } = await shopper(world, { amount: 299_000 });
    const sale = await promotion(world, { code: 'Spring-20' });
    const request = { priceId: price.id, couponCode: ' ｓｐｒｉｎｇ-20 ' };

    expect(await ok(user.post('/orders/preview', request))).toMatchObject({
      amount: 239_200,
      discount: 59_800,
    });
    expect(await usesOf(sale)).toBe(0);
    expect(await buy({}, request)).toMatchObject({ amount: 239_200, couponCode: 'SPRING-20' });

    expect(await invoicesOf(user)).toMatchObject([
      { subtotal: 299_000, discount: 59_800, total: 239_200, vat: 21_745 },
    ]);
    expect(await usesOf(sale)).toBe(1);
  });

  it.each([
    ['all of it', { discountValue: 100 }],
    ['more than it', { discountType: 'FIXED', discountValue: 50_000 }],
    ['all but less than Toss takes', { discountType: 'FIXED', discountValue: 9950 }],
  ])('that covers %s pays the order without the gateway', async (_what, details) => {
    const { order, validate, atToss } = await shopper(world, TEN_DAYS);

    const paid = await ok(order({ couponCode: (await promotion(world, details)).code }));

    expect([paid.status, paid.amount, await atToss(paid), await outcome(validate('pc'))]).toEqual([
      'PAID',
      0,
      undefined,
      '200',
    ]);
  });

  it('is refused, with the cause, outside its product, currency and dates', async () => {
    const { order } = await shopper(world, { currency: 'USD' });
    const tried = async (details) => outcome(order({ couponCode: (await promotion(world, details)).code }));
    const ending = await promotion(world, { validUntil: later(world.now, HOUR) });

    expect(await tried({ productId: (await newPrice(world)).product.id })).toBe('409 COUPON_NOT_APPLICABLE');
    expect(await tried({ discountType: 'FIXED', discountValue: 500 })).toBe('409 COUPON_NOT_APPLICABLE');
    expect(await tried({ discountType: 'TRIAL_DAYS' })).toBe('409 COUPON_NOT_APPLICABLE');
    expect(await tried({ validFrom: later(world.now, 1) })).toBe('409 COUPON_NOT_APPLICABLE');
    expect(await tried({ isActive: false })).toBe('409 COUPON_EXPIRED');
    expect(await tried({ discountType: 'FIXED', discountValue: 500, currency: 'USD' })).toBe('201');
    await world.advance(HOUR);
    expect(await outcome(order({ couponCode: ending.code }))).toBe('409 COUPON_EXPIRED');
  });

  it('never passes its total or per-customer cap, however many ask at once', async () => {
    const [price, ...users] = await Promise.all([
      newPrice(world),
      ...Array.from({ length: 6 }, () => world.signUp()),
    ]);
    const [scarce, personal] = [
      await promotion(world, { usageLimit: 3 }),
      await promotion(world, { perCustomerLimit: 2 }),
    ];
    const order = (user, { code }, rest = {}) =>
      user.post('/orders', { priceId: price.id, couponCode: code, ...rest });

    expect(await race(18, (n) => order(users[n % 6], scarce))).toEqual({
      201: 3,
      '409 COUPON_EXHAUSTED': 15,
    });
    expect(await race(8, () => order(users[0], personal))).toEqual({ 201: 2, '409 COUPON_ALREADY_USED': 6 });

    const { id: organizationId } = await ok(users[0].post('/organizations', { name: 'Loophole' }));
    expect(await outcome(order(users[0], personal, { organizationId }))).toBe('409 COUPON_ALREADY_USED');
    expect((await world.admin.put(`/admin/promotions/${scarce.id}`, { usageLimit: 2 })).status).toBe(400);
  });

  it('is given back by an order that lapses, is cancelled or has its card declined', async () => {
    const { user, order, pay, confirm, subscribe } = await cardholder(world);
    const sale = await promotion(world, { usageLimit: 1 });
    const request = { couponCode: sale.code };

    await ok(order(request));
    await world.advance(HOUR);
    await ok(user.post(`/orders/${(await ok(order(request))).orderId}/cancel`));
    await fault(world, 'charge', 'decline');
    expect(await outcome(subscribe(request))).toBe('402 PAYMENT_DECLINED');
    await fault(world, 'confirm', 'decline');
    expect(await outcome(confirm(await pay({}, request)))).toBe('402 PAYMENT_DECLINED');
    expect(await usesOf(sale)).toBe(1);
    await world.advance(HOUR);

    expect(await usesOf(sale)).toBe(0);
  });

  it('that was given back and used up is still honoured for money that comes late, and flagged', async () => {
    const { user, order, orderNow } = await shopper(world);
    const sale = await promotion(world, { usageLimit: 1 });
    const placed = await ok(order({ couponCode: sale.code }));
    const redirect = await world.control('/toss/pay', { orderId: placed.orderId, amount: placed.amount });
    await ok(user.post(`/orders/${placed.orderId}/cancel`));
    await ok(order({ couponCode: sale.code }));

    await approveAtToss(world, redirect);
    await world.advance(0);

    expect([
      (await orderNow(placed)).status,
      await reviewReasonOf(world, placed),
      await usesOf(sale),
    ]).toEqual(['PAID', 'COUPON_OVER_LIMIT', 1]);
  });

  it('is created only with a value that makes sense and a code that is free', async () => {
    const { code } = await promotion(world);
    const create = (details) =>
      world.admin.post('/admin/promotions', {
        code: 'NEW',
        name: 'New',
        discountType: 'PERCENT',
        discountValue: 10,
        ...details,
      });

    expect(await outcome(create({ code: code.toLowerCase() }))).toBe('409 COUPON_CODE_TAKEN');
    expect((await create({ discountValue: 101 })).body.details[0].field).toBe('discountValue');
    expect((await create({ validUntil: later(world.now, -1) })).body.details[0].field).toBe('validUntil');
    expect((await ok(world.admin.get(`/admin/promotions?q=${code.toLowerCase()}`))).items).toMatchObject([
      { code },
    ]);
  });
});

describe('a coupon over several periods', () => {
  it.each([
    [undefined, [8000, 10_000, 10_000, 10_000]],
    [3, [8000, 8000, 8000, 10_000]],
    [null, [8000, 8000, 8000, 8000]],
  ])('with durationPeriods %s charges %j, though the promotion ends', async (durationPeriods, charges) => {
    const { subscribe, charged } = await cardholder(world, TEN_DAYS);
    const sale = await promotion(world, { durationPeriods });
    await ok(subscribe({ couponCode: sale.code }));
    await ok(world.admin.put(`/admin/promotions/${sale.id}`, { isActive: false }));

    await renewals(3);

    expect([await charged(), await usesOf(sale)]).toEqual([charges, 1]);
  });

  it('counts from its first use on a running subscription, and a declined try uses none', async () => {
    const { act, charged } = await subscriber(world, TEN_DAYS);
    await renewals(1);
    const { code: couponCode } = await promotion(world, { durationPeriods: 2 });

    expect(await race(4, () => act('coupon', { couponCode }))).toEqual({
      200: 1,
      '409 COUPON_ALREADY_APPLIED': 3,
    });
    await fault(world, 'charge', 'decline');
    await renewals(1);
    await world.advance(DAY);
    await renewals(2);

    expect(await charged()).toEqual([10_000, 10_000, 8000, 8000, 10_000]);
  });

  it('reaches periods bought in the window, one open order at a time, and ends with the subscription', async () => {
    const { user, buy, order } = await shopper(world, TEN_DAYS);
    await buy({}, { couponCode: (await promotion(world, { durationPeriods: 3 })).code });

    const second = await ok(order());
    expect([second.amount, await outcome(order())]).toEqual([8000, '409 PAYMENT_IN_PROGRESS']);
    await ok(payInWindow(world, user, second));
    await world.advance(40 * DAY);

    expect([(await buy()).amount, (await buy()).amount]).toEqual([10_000, 10_000]);
  });

  it('reissues an overdue invoice, and staff can take it off again', async () => {
    const { user, path, act, end } = await subscriber(world, TEN_DAYS);
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);

    await ok(act('coupon', { couponCode: (await promotion(world)).code }));
    const [, first, second] = await invoicesOf(user);

    expect([first.status, second.status, linesOf(second)]).toEqual([
      'VOID',
      'OPEN',
      [
        ['CHARGE', 10_000],
        ['DISCOUNT', -2000],
      ],
    ]);
    expect(await ok(world.admin.delete(`/admin${path}/coupon`))).toMatchObject({
      coupon: null,
      nextAmount: 10_000,
    });
  });
});

describe('a trial', () => {
  it('is shown by the preview, with the days of a coupon, until it is used', async () => {
    const { user, price, subscribe } = await cardholder(world, { trialDays: 7 });
    const { code } = await promotion(world, { discountType: 'TRIAL_DAYS', discountValue: 10 });
    const preview = (more) => ok(user.post('/subscriptions/preview', { priceId: price.id, ...more }));

    expect(await preview({ couponCode: code })).toMatchObject({ trialDays: 17, amount: 0 });
    expect(await preview({ trial: false })).toMatchObject({ trialDays: 0, amount: price.amount });
    expect(await ok(subscribe())).toMatchObject({ status: 'TRIAL' });
    expect(await preview({ additional: true, trial: false })).toMatchObject({ trialDays: 0 });
  });

  it('with a card licenses at once, and is charged when it ends, from which its periods count', async () => {
    const { first, end, current, charged, validate, user } = await subscriber(world, TRIAL);
    expect(first).toMatchObject({
      status: 'TRIAL',
      trialEndsAt: later(world.now, 14 * DAY),
      nextChargeAt: end,
    });
    expect([await outcome(validate('pc')), await charged(), await invoicesOf(user)]).toEqual(['200', [], []]);

    await world.moveTo(end);

    expect(await current()).toMatchObject({
      status: 'ACTIVE',
      currentPeriodStart: end,
      currentPeriodEnd: later(end, 10 * DAY),
    });
    expect(await charged()).toEqual([10_000]);
  });

  it('without a card just ends, with no grace, and buying then brings the same licence back', async () => {
    const { user, price, validate, buy } = await shopper(world, TRIAL);
    const trial = await ok(user.post('/subscriptions', { priceId: price.id }));

    await world.moveTo(trial.currentPeriodEnd);

    expect([
      (await ok(user.get(`/subscriptions/${trial.id}`))).status,
      await outcome(validate('pc')),
    ]).toEqual(['EXPIRED', '403 LICENSE_EXPIRED']);
    expect([(await buy()).licenseId, await outcome(validate('pc'))]).toEqual([trial.licenseId, '200']);
  });

  it('needs a card if its price says so', async () => {
    const { user, price } = await shopper(world, { ...TRIAL, trialNeedsCard: true });
    const start = (request = {}) => outcome(user.post('/subscriptions', { priceId: price.id, ...request }));

    expect([await start(), await start({ channel: 'WINDOW' })]).toEqual([
      '409 NO_PAYMENT_METHOD',
      '400 VALIDATION_ERROR',
    ]);
    await saveCard(world, user);
    expect(await start()).toBe('201');
  });

  it('is given once per owner and product, to parallel requests and to a new account at the same address', async () => {
    const { user, price, subscribe, charged } = await cardholder(world, TRIAL);
    const other = await newPrice(world, { ...TRIAL, plan: { product: price.product } });

    expect(await race(6, () => subscribe())).toEqual({ 201: 1, '409 ALREADY_SUBSCRIBED': 5 });
    expect(await outcome(subscribe({ priceId: other.id, trial: true, additional: true }))).toBe(
      '409 TRIAL_ALREADY_USED',
    );
    expect(await charged()).toEqual([]);

    await ok(user.delete('/me', { password: PASSWORD }));
    const again = await world.signUp({ email: user.email });
    expect(await outcome(again.post('/subscriptions', { priceId: price.id, trial: true }))).toBe(
      '409 TRIAL_ALREADY_USED',
    );
  });

  it('is lengthened by a coupon and by staff, and stays a trial through a suspension', async () => {
    const { subscribe, user } = await cardholder(world, TRIAL);
    const days = async (discountValue) => ({
      couponCode: (await promotion(world, { discountType: 'TRIAL_DAYS', discountValue })).code,
    });
    const { id, trialEndsAt } = await ok(subscribe(await days(7)));
    const staff = (action, body = {}) =>
      ok(world.admin.post(`/admin/subscriptions/${id}/${action}`, { reason: 'Test', ...body }));
    expect(trialEndsAt).toBe(later(world.now, 21 * DAY));

    const twoDays = await days(2);
    await ok(user.post(`/subscriptions/${id}/coupon`, twoDays));
    expect(await outcome(user.post(`/subscriptions/${id}/coupon`, twoDays))).toBe('409 COUPON_ALREADY_USED');
    await staff('suspend');
    await staff('reinstate');

    const end = later(world.now, 28 * DAY);
    expect(await staff('extend', { days: 5 })).toMatchObject({
      status: 'TRIAL',
      trialEndsAt: end,
      nextChargeAt: end,
    });
  });

  it('keeps a discount for the first paid period, and changes plan for nothing', async () => {
    const { subscribe, user, price, charged } = await cardholder(world, TRIAL);
    const { id, trialEndsAt } = await ok(subscribe({ couponCode: (await promotion(world)).code }));
    const higher = await newPrice(world, { ...TEN_DAYS, amount: 50_000, plan: { product: price.product } });

    expect(await ok(user.post(`/subscriptions/${id}/change-plan`, { priceId: higher.id }))).toMatchObject({
      status: 'APPLIED',
      amountDue: 0,
    });
    await world.moveTo(trialEndsAt);
    await renewals(1);

    expect(await charged()).toEqual([40_000, 50_000]);
  });

  it('is not charged once it is cancelled, or once another price has been bought', async () => {
    const [cancelled, switched] = [await subscriber(world, TRIAL), await subscriber(world, TRIAL)];
    await ok(cancelled.act('cancel'));
    const yearly = await newPrice(world, {
      interval: { unit: 'YEAR', count: 1 },
      plan: { product: switched.price.product },
    });
    await switched.buy({}, { priceId: yearly.id });

    await world.moveTo(cancelled.end);

    expect([await cancelled.charged(), await switched.charged()]).toEqual([[], [110_000]]);
  });

  it('is not given again to a person who founds another organization', async () => {
    const { user, price } = await shopper(world, TRIAL);
    const start = async () => {
      const { id: organizationId } = await ok(user.post('/organizations', { name: 'Lab' }));
      return outcome(user.post('/subscriptions', { priceId: price.id, organizationId, trial: true }));
    };

    expect([await start(), await start()]).toEqual(['201', '409 TRIAL_ALREADY_USED']);
  });

  it('is not kept from a subscriber to a free price', async () => {
    const { subscribe, price, charged } = await subscriber(world, { ...TEN_DAYS, amount: 0 });
    const paid = await newPrice(world, { ...TRIAL, plan: { product: price.product } });

    expect([(await ok(subscribe({ priceId: paid.id }))).status, await charged()]).toEqual(['TRIAL', []]);
  });

  it('that is paid for early keeps its days', async () => {
    const { subscribe, end } = await subscriber(world, TRIAL);

    expect(await ok(subscribe({ trial: false }))).toMatchObject({
      status: 'ACTIVE',
      currentPeriodEnd: later(end, 10 * DAY),
    });
  });
});

describe('a complimentary subscription', () => {
  it('runs for its days without an invoice, once at a time, and can be renewed by its owner', async () => {
    const { user, price, charged, validate } = await cardholder(world, TEN_DAYS);
    const grant = () =>
      world.admin.post('/admin/subscriptions', {
        ownerType: 'USER',
        ownerId: user.id,
        priceId: price.id,
        days: 90,
        reason: 'Reviewer',
      });

    expect(await race(4, grant)).toEqual({ 201: 1, '409 ALREADY_SUBSCRIBED': 3 });
    const [gift] = (await ok(user.get('/subscriptions'))).items;
    expect(gift).toMatchObject({
      status: 'ACTIVE',
      autoRenew: false,
      currentPeriodEnd: later(world.now, 90 * DAY),
    });
    expect([await outcome(validate('pc')), await invoicesOf(user)]).toEqual(['200', []]);

    expect((await ok(user.post(`/subscriptions/${gift.id}/renew`))).currentPeriodEnd).toBe(
      later(world.now, 100 * DAY),
    );
    expect(await charged()).toEqual([10_000]);
  });
});

auditLast(world);
