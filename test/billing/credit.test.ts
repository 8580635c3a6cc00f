import { describe, expect, it } from '@jest/globals';
import { auditLast, BULC_SECRET } from '../support/audit.js';
import { ok, outcome, race } from '../support/client.js';
import {
  approveAtToss,
  balance,
  grantCredit,
  invoicesOf,
  payInWindow,
  promotion,
  reviewReasonOf,
} from '../support/money.js';
import { fault, newPrice, REFUND_ACCOUNT, shopper } from '../support/shop.js';
import { cardholder, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, HOUR, later, useWorld } from '../support/world.js';

const world = useWorld({ BULC_SECRET });
stopRenewalsAfterEach(world);

const TEN_DAYS = { amount: 10_000, interval: { unit: 'DAY', count: 10 } };
const lots = async (user) =>
  (await ok(user.get('/me/billing'))).credits[0].lots.map(({ id, remaining }) => [id, remaining]);
const entries = async (user) =>
  (await ok(user.get('/credits/entries'))).items.reverse().map(({ kind, amount }) => [kind, amount]);
const topUp = async (user, amount, window = {}) =>
  ok(payInWindow(world, user, await ok(user.post('/credits/top-ups', { amount })), window));

describe('the balance', () => {
  it('pays after the discount and before the gateway, and VAT is on the whole total', async () => {
    const { user, buy } = await shopper(world, { amount: 110_000 });
    await grantCredit(world, user, 30_000);
    await grantCredit(world, user, 500, { currency: 'USD' });

    const order = await buy({}, { couponCode: (await promotion(world, { discountValue: 50 })).code });

    expect(order).toMatchObject({ discount: 55_000, total: 55_000, creditApplied: 30_000, amount: 25_000 });
    expect(await invoicesOf(user)).toMatchObject([{ total: 55_000, credit: 30_000, vat: 5000 }]);
    expect([await balance(user), await balance(user, 'USD')]).toEqual([0, 500]);
  });

  it('is spent earliest expiry first, and a refund returns each part to where it came from', async () => {
    const { user, order, refund, licenseNow } = await shopper(world, TEN_DAYS);
    const never = await grantCredit(world, user, 9000);
    const soon = await grantCredit(world, user, 3000, { expiresAt: later(world.now, DAY) });
    const next = await grantCredit(world, user, 3000, { expiresAt: later(world.now, 2 * DAY) });

    const paid = await ok(order());
    expect([paid.status, await lots(user)]).toEqual(['PAID', [[never.id, 5000]]]);
    await ok(refund(paid, { amount: 5000 }));
    expect(await lots(user)).toEqual([
      [next.id, 1000],
      [never.id, 9000],
    ]);
    await ok(refund(paid));

    expect(await lots(user)).toEqual([
      [soon.id, 3000],
      [next.id, 3000],
      [never.id, 9000],
    ]);
    expect((await licenseNow(paid)).status).toBe('REVOKED');
  });

  it('is left alone on request, and never leaves less than Toss takes', async () => {
    const { user, order } = await shopper(world, TEN_DAYS);
    await grantCredit(world, user, 9950);

    expect((await ok(order({ useCredit: false }))).amount).toBe(10_000);
    expect([(await ok(order())).amount, await balance(user)]).toEqual([100, 50]);
  });

  it('never goes negative, however many orders reach for it at once', async () => {
    const user = await world.signUp();
    const prices = await Promise.all(Array.from({ length: 6 }, () => newPrice(world, TEN_DAYS)));
    const { id: organizationId, owner, admin } = await world.organization();
    await grantCredit(world, { id: organizationId }, 25_000, { ownerType: 'ORG' });

    await race(12, (n) =>
      [owner, admin][n % 2].post('/orders', { priceId: prices[n % 6].id, organizationId }),
    );

    const { items } = await ok(owner.get(`/orders?organizationId=${organizationId}`));
    expect(
      items
        .map(({ creditApplied }) => creditApplied)
        .filter(Boolean)
        .sort(),
    ).toEqual([10_000, 10_000, 5000]);
    expect(await outcome(user.get(`/credits/entries?organizationId=${organizationId}`))).toBe(
      '403 ACCESS_DENIED',
    );
    await expect(world.sql('UPDATE billing.credit_lots SET remaining = -1')).rejects.toThrow(/not_negative/);
    await expect(world.sql('DELETE FROM billing.credit_entries')).rejects.toThrow();
  });

  it('gets back what an unpaid order held, and loses what expires, with or without the job', async () => {
    const { user, order } = await shopper(world, TEN_DAYS);
    await grantCredit(world, user, 4000, { expiresAt: later(world.now, DAY) });
    await ok(order());
    expect(await balance(user)).toBe(0);
    await world.advance(HOUR);
    expect(await balance(user)).toBe(4000);

    await world.advance(DAY, { runJobs: false });
    expect([await balance(user), (await ok(order())).creditApplied]).toEqual([0, 0]);
    await world.advance(0);

    expect(await entries(user)).toEqual([
      ['GRANT', 4000],
      ['SPEND', -4000],
      ['RETURN', 4000],
      ['EXPIRY', -4000],
    ]);
  });

  it('that was given back and spent is advanced to money that comes late, and not given twice', async () => {
    const { user, order, orderNow, refund } = await shopper(world, TEN_DAYS);
    await grantCredit(world, user, 4000);
    const late = await ok(order());
    const redirect = await world.control('/toss/pay', { orderId: late.orderId, amount: 6000 });
    await ok(user.post(`/orders/${late.orderId}/cancel`));
    await ok(payInWindow(world, user, await ok(order())));

    await approveAtToss(world, redirect);
    await world.advance(0);

    expect([(await orderNow(late)).status, await reviewReasonOf(world, late)]).toEqual([
      'PAID',
      'CREDIT_SHORTFALL',
    ]);
    await ok(refund(late));
    expect(await balance(user)).toBe(0);
  });

  it('renews a subscription without a card for as long as it lasts', async () => {
    const { user, price } = await shopper(world, TEN_DAYS);
    await grantCredit(world, user, 25_000);
    const { id, currentPeriodEnd: end } = await ok(user.post('/subscriptions', { priceId: price.id }));

    await world.moveTo(end);
    await world.moveTo(later(end, 10 * DAY));
    expect([(await ok(user.get(`/subscriptions/${id}`))).status, await balance(user)]).toEqual([
      'PAST_DUE',
      5000,
    ]);
    await topUp(user, 5000);
    await world.advance(DAY);

    expect(await ok(user.get(`/subscriptions/${id}`))).toMatchObject({
      status: 'ACTIVE',
      currentPeriodEnd: later(end, 20 * DAY),
    });
  });

  it('is kept when the card that was to pay the rest of a renewal is declined', async () => {
    const { user, end, charged } = await subscriber(world, TEN_DAYS);
    await grantCredit(world, user, 4000);
    await fault(world, 'charge', 'decline');

    await world.moveTo(end);
    expect(await balance(user)).toBe(4000);
    await world.advance(DAY);

    expect([await balance(user), await charged()]).toEqual([0, [10_000, 6000]]);
    expect((await invoicesOf(user))[1]).toMatchObject({ status: 'PAID', total: 10_000, credit: 4000 });
  });
});

describe('a grant', () => {
  it('is made once per key, keeps its reason from the customer, and can be taken back', async () => {
    const { user, order } = await shopper(world, TEN_DAYS);
    const request = {
      ownerType: 'USER',
      ownerId: user.id,
      amount: 3000,
      currency: 'KRW',
      reason: 'Difficult customer',
    };
    await race(4, () => world.admin.post('/admin/credits', request, { 'idempotency-key': 'once' }));
    const [[id, remaining], ...others] = await lots(user);
    expect([remaining, others]).toEqual([3000, []]);
    expect(
      JSON.stringify([await ok(user.get('/credits/entries')), await ok(user.get('/me/billing/timeline'))]),
    ).not.toMatch(/Difficult/);
    const { orderId } = await ok(order());

    await ok(world.admin.post(`/admin/credits/${id}/revoke`, { reason: 'Mistake' }));
    await ok(user.post(`/orders/${orderId}/cancel`));

    expect(await balance(user)).toBe(0);
    expect(await outcome(world.admin.post('/admin/credits', { ...request, ownerType: 'ORG' }))).toBe(
      '404 ORGANIZATION_NOT_FOUND',
    );
  });
});

describe('a top-up', () => {
  it('adds to the balance once it is paid, without VAT, by window or by card', async () => {
    const { user } = await cardholder(world);
    const placed = await ok(user.post('/credits/top-ups', { amount: 50_000 }));
    expect(await balance(user)).toBe(0);
    const redirect = await world.control('/toss/pay', { orderId: placed.orderId, amount: 50_000 });

    await race(4, () => user.post('/payments/confirm', redirect));
    await ok(user.post('/credits/top-ups', { amount: 7000, channel: 'CARD' }));

    expect(await balance(user)).toBe(57_000);
    expect(await invoicesOf(user)).toMatchObject([
      { total: 50_000, vat: 0, periodStart: null },
      { total: 7000 },
    ]);
    expect(await outcome(user.post('/credits/top-ups', { amount: 99 }))).toBe('400 VALIDATION_ERROR');
  });

  it('is refunded only as far as it is unspent, and comes back if Toss refuses', async () => {
    const { user, order, refund } = await shopper(world, TEN_DAYS);
    const bought = await topUp(user, 25_000);
    await ok(order());

    expect(await refund(bought, { amount: 15_001 })).toMatchObject({
      status: 409,
      body: { details: { refundable: 15_000 } },
    });
    await fault(world, 'cancel', 'decline');
    expect([await outcome(refund(bought)), await balance(user)]).toEqual(['409 REFUND_REJECTED', 15_000]);
    expect([(await ok(refund(bought))).refundedAmount, await balance(user)]).toEqual([15_000, 0]);
    expect(await outcome(refund(bought))).toBe('409 REFUND_EXCEEDS_BALANCE');
  });

  it("that is refunded in Toss's dashboard after being spent is flagged, and what returns pays the shortfall", async () => {
    const { user, order, refund } = await shopper(world, TEN_DAYS);
    const bought = await topUp(user, 25_000);
    const spent = await ok(order());

    await world.control('/toss/cancel', { orderId: bought.orderId });
    expect([await balance(user), await reviewReasonOf(world, bought)]).toEqual([0, 'CREDIT_SHORTFALL']);
    await ok(refund(spent));

    expect(await balance(user)).toBe(0);
  });

  it('follows its deposit when that is reversed and comes again', async () => {
    const user = await world.signUp();
    const { orderId } = await topUp(user, 9000, { method: 'VIRTUAL_ACCOUNT' });
    const after = (event) => world.control(`/toss/${event}`, { orderId }).then(() => balance(user));

    expect([
      await balance(user),
      await after('deposit'),
      await after('reverse-deposit'),
      await after('deposit'),
    ]).toEqual([0, 9000, 0, 9000]);
  });
});

describe('a refund of money and credit', () => {
  it('is full only when both are gone, and never exceeds them when sent at once', async () => {
    const { user, buy, refund, orderNow, licenseNow } = await shopper(world, TEN_DAYS);
    await grantCredit(world, user, 4000);
    const order = await buy();

    await world.control('/toss/cancel', { orderId: order.orderId });
    expect([(await orderNow(order)).status, (await licenseNow(order)).status]).toEqual([
      'PARTIALLY_REFUNDED',
      'ACTIVE',
    ]);
    expect((await race(6, () => refund(order, { amount: 2000 })))['201']).toBe(2);

    expect([await balance(user), (await licenseNow(order)).status]).toEqual([4000, 'REVOKED']);
    expect((await invoicesOf(user))[0]).toMatchObject({
      status: 'REFUNDED',
      creditNotes: [{ total: 6000 }, { total: 2000 }, { total: 2000 }],
    });
  });

  it('returns no credit while Toss refuses the money', async () => {
    const { user, buy, refund } = await shopper(world, TEN_DAYS);
    await grantCredit(world, user, 4000);
    const order = await buy();
    await fault(world, 'cancel', 'decline');

    expect([await outcome(refund(order)), await balance(user)]).toEqual(['409 REFUND_REJECTED', 0]);
    expect(await ok(refund(order))).toMatchObject({
      refundedAmount: 6000,
      refundedCredit: 4000,
      status: 'REFUNDED',
    });
  });
});

describe('a prorated refund', () => {
  it('returns all unused time, periods bought ahead included, once, and ends access now', async () => {
    const { act, orders, refund, current, validate, end, charged } = await subscriber(world, TEN_DAYS);
    const [first] = await orders();
    await ok(act('renew'));
    await world.advance(4 * DAY);

    expect((await race(4, () => refund(first, { prorated: true })))['201']).toBe(1);

    expect((await orders()).map(({ refundedAmount }) => refundedAmount).sort()).toEqual([10_000, 6000]);
    expect(await current()).toMatchObject({ status: 'CANCELED', currentPeriodEnd: world.now });
    expect(await outcome(validate('pc'))).toBe('403 LICENSE_EXPIRED');
    await world.moveTo(later(end, 11 * DAY));
    expect(await charged()).toHaveLength(2);
  });

  it('returns what a cancellation was quoted, however much later', async () => {
    const { act, orders, refund } = await subscriber(world, TEN_DAYS);
    const [order] = await orders();
    await world.advance(3 * DAY);
    expect((await ok(act('cancel', { immediately: true }))).cancellation.refundable).toBe(7000);
    await world.advance(20 * DAY);

    expect((await ok(refund(order, { prorated: true }))).refundedAmount).toBe(7000);
    expect(await outcome(refund(order, { prorated: true }))).toBe('409 NOTHING_TO_PRORATE');
  });

  it('leaves access alone until the money has gone, and needs the account for a deposit', async () => {
    const { buy, refund, validate } = await shopper(world, { amount: 30_000, interval: null });
    const order = await buy({ method: 'VIRTUAL_ACCOUNT' });
    await world.control('/toss/deposit', { orderId: order.orderId });
    await world.advance(10 * DAY);
    const request = { prorated: true, refundAccount: REFUND_ACCOUNT };

    expect(await outcome(refund(order, { prorated: true }))).toBe('400 VALIDATION_ERROR');
    await fault(world, 'cancel', 'decline');
    expect([await outcome(refund(order, request)), await outcome(validate('pc'))]).toEqual([
      '409 REFUND_REJECTED',
      '200',
    ]);
    expect([(await ok(refund(order, request))).refundedAmount, await outcome(validate('pc'))]).toEqual([
      20_000,
      '403 LICENSE_EXPIRED',
    ]);
  });

  it('has nothing to return for a perpetual licence', async () => {
    const { buy, refund } = await shopper(world, { interval: null, plan: { licenseType: 'PERPETUAL' } });

    expect(await outcome(refund(await buy(), { prorated: true }))).toBe('409 NOTHING_TO_PRORATE');
  });
});

auditLast(world);
