import { describe, expect, it } from '@jest/globals';
import { auditLast, BULC_SECRET } from '../support/audit.js';
import { ok, outcome } from '../support/client.js';
import { invoicesOf, payInWindow, reviewReasonOf } from '../support/money.js';
import { fault, newPrice, shopper } from '../support/shop.js';
import { cardholder, saveCard, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, deviceCalls, later, MINUTE, useWorld } from '../support/world.js';

const world = useWorld({ BULC_SECRET });
stopRenewalsAfterEach(world);

const THIRTY_DAYS = { unit: 'DAY', count: 30 };
const YEARLY = { unit: 'YEAR', count: 1 };
const PER_SEAT = { amount: 1000, interval: THIRTY_DAYS };
const BANDS = [
  { minSeats: 3, maxSeats: 9, unitAmount: 1000 },
  { minSeats: 10, maxSeats: 50, unitAmount: 800 },
];
const STORAGE = { metric: 'storage_gb', limit: 10, per: 'TOTAL' };
const beside = ({ product }, { plan, ...details }) =>
  newPrice(world, { ...details, plan: { ...plan, product } });

function addOn({ product }, details = {}) {
  const rates = [{ amount: 3000, currency: 'KRW', interval: THIRTY_DAYS }];
  const request = {
    productId: product.id,
    code: 'storage',
    name: '저장 공간',
    rates,
    limits: [{ ...STORAGE, limit: 50 }],
  };
  return ok(world.admin.post('/admin/add-ons', { ...request, ...details }));
}

/** An organization that has subscribed to `quantity` seats. */
async function team(details, quantity) {
  const [organization, price] = await Promise.all([world.organization(), newPrice(world, details)]);
  const { owner, id: organizationId } = organization;
  await saveCard(world, owner, `?organizationId=${organizationId}`);
  const {
    id,
    licenseId,
    currentPeriodEnd: end,
  } = await ok(owner.post('/subscriptions', { priceId: price.id, quantity, organizationId }));
  return {
    ...{ ...organization, price, end },
    change: (request) => owner.post(`/subscriptions/${id}/change-plan`, request),
    current: () => ok(owner.get(`/subscriptions/${id}`)),
    license: () => ok(owner.get(`/licenses/${licenseId}`)),
    seat: (user) => ok(owner.put(`/licenses/${licenseId}/seats/${user.id}`, {})),
    at: (user) => deviceCalls(user, price.product),
  };
}

describe('seats', () => {
  it('cost the unit price of the band that their number is in, and none is sold outside the bands', async () => {
    const { user, price } = await shopper(world, { ...PER_SEAT, seatBands: BANDS });
    const quote = async (quantity) => {
      const { body } = await user.post('/orders/preview', { priceId: price.id, quantity });
      return body.amount ?? body.message;
    };

    expect(await Promise.all([undefined, 9, 10, 50, 2, 51].map(quote))).toEqual([
      ...[3000, 9000, 8000, 40_000],
      ...['quantity must be at least 3 for this price', 'quantity must be at most 50 for this price'],
    ]);
    await expect(newPrice(world, { seatBands: [BANDS[0], { minSeats: 11, unitAmount: 1 }] })).rejects.toThrow(
      /no gap or overlap/,
    );
    expect(await outcome((await shopper(world, { amount: 0 })).order({ quantity: 2 }))).toBe(
      '400 VALIDATION_ERROR',
    );
  });

  it('3 of them going from 1,000 to 2,000 each after 10 of 30 days are credited 2,000 and charged 4,000', async () => {
    const { price, change, license } = await team(PER_SEAT, 3);
    const higher = await beside(price, { ...PER_SEAT, amount: 2000 });
    await world.advance(10 * DAY);

    expect(await ok(change({ priceId: higher.id }))).toMatchObject({
      credit: 2000,
      charge: 4000,
      amountDue: 2000,
    });
    expect(await license()).toMatchObject({ seats: 3, maxActivations: 9 });
  });

  it('are added at once and prorated, also into a cheaper band, and refunding that takes them away', async () => {
    const { change, license, current } = await team({ ...PER_SEAT, seatBands: BANDS }, 3);
    await world.advance(10 * DAY);

    const { order, amountDue } = await ok(change({ quantity: 9 }));
    expect([amountDue, (await license()).seats]).toEqual([4000, 9]);
    await ok(world.admin.post(`/admin/orders/${order.orderId}/refunds`, { reason: 'Mistake' }));
    expect((await license()).seats).toBe(3);
    await ok(change({ quantity: 9 }));

    expect(await ok(change({ quantity: 10 }))).toMatchObject({ status: 'APPLIED', amountDue: 0 });
    expect(await current()).toMatchObject({ quantity: 10, nextAmount: 8000 });
  });

  it("are reduced at the period's end, not below those in use, and the newest make way if more were assigned since", async () => {
    const { change, seat, owner, admin, member, at, end, license } = await team(
      { ...PER_SEAT, plan: { seating: 'NAMED' } },
      3,
    );
    await seat(owner);
    await world.advance(MINUTE);
    await seat(admin);
    await world.advance(MINUTE);

    expect((await change({ quantity: 1 })).body).toMatchObject({
      error: 'SEATS_OVER_LIMIT',
      details: { excess: 1 },
    });
    expect(await ok(change({ quantity: 2 }))).toMatchObject({ status: 'SCHEDULED', effectiveAt: end });
    await seat(member);
    await ok(at(member).validate('pc'));
    await world.moveTo(end);

    expect(await license()).toMatchObject({ seats: 2, usedSeats: 2, usedActivations: 0 });
    expect([await outcome(at(admin).validate('pc')), await outcome(at(member).validate('pc'))]).toEqual([
      '200',
      '404 LICENSE_NOT_FOUND',
    ]);
  });

  it('are given up only at the end though fewer cost more, and a later change must say that it replaces that', async () => {
    const { price, change } = await team({ ...PER_SEAT, seatBands: BANDS }, 10);

    expect(await ok(change({ quantity: 9 }))).toMatchObject({ status: 'SCHEDULED', amountDue: 0 });
    expect(await outcome(change({ quantity: 11 }))).toBe('409 PLAN_CHANGE_SCHEDULED');
    expect((await ok(change({ priceId: price.id, quantity: 11 }))).status).toBe('APPLIED');
  });

  it('are not added to an overdue subscription by way of a lower tier', async () => {
    const { price, change, end } = await team({ ...PER_SEAT, plan: { tier: 2 } }, 1);
    const lower = await beside(price, PER_SEAT);
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);

    expect(await outcome(change({ priceId: lower.id, quantity: 5000 }))).toBe(
      '409 INVALID_SUBSCRIPTION_STATE',
    );
  });

  it('that staff gave do not come back with a licence that has ended', async () => {
    const { buy, licenseNow } = await shopper(world, PER_SEAT);
    const first = await buy();
    await ok(
      world.admin.post(`/admin/licenses/${first.licenseId}/override`, { seats: 50, reason: 'Course' }),
    );
    await world.advance(40 * DAY);

    expect(await licenseNow(await buy())).toMatchObject({ id: first.licenseId, seats: 1 });
  });

  it('that become named go to those who were using the pool', async () => {
    const { price, change, owner, member, admin, at } = await team(PER_SEAT, 2);
    const named = await beside(price, { ...PER_SEAT, plan: { tier: 1, seating: 'NAMED' } });
    await Promise.all([at(owner).validate('a'), at(member).validate('b')]);

    expect((await change({ priceId: named.id, quantity: 1 })).body.error).toBe('SEATS_OVER_LIMIT');
    await ok(change({ priceId: named.id }));

    expect([await outcome(at(member).heartbeat('b')), await outcome(at(admin).validate('c'))]).toEqual([
      '200',
      '404 LICENSE_NOT_FOUND',
    ]);
  });

  it('are all paid for when the price is bought again, and two first orders for different numbers make two licences', async () => {
    const { user, order, buy, licenses } = await shopper(world, PER_SEAT);
    const single = await ok(order());
    await buy({}, { quantity: 5 });

    expect([(await buy()).amount, await outcome(order({ quantity: 2 }))]).toEqual([
      5000,
      '409 ALREADY_SUBSCRIBED',
    ]);
    await ok(payInWindow(world, user, single));

    expect((await licenses()).map(({ seats }) => seats).sort()).toEqual([1, 5]);
    expect(await reviewReasonOf(world, single)).toBe('NO_LONGER_FITS');
  });

  it('of a single purchase are paid for again, on its own version, when it is extended', async () => {
    const { buy, licenses, price } = await shopper(world, { amount: 1000, interval: null });
    await buy({}, { quantity: 4 });
    await ok(world.admin.put(`/admin/prices/${price.id}`, { amount: 5000 }));
    await ok(world.admin.put(`/admin/license-plans/${price.plan.id}`, { durationDays: 365 }));

    expect((await buy()).amount).toBe(4000);
    expect(await licenses()).toMatchObject([{ seats: 4, validUntil: later(world.now, 60 * DAY) }]);
  });
});

describe('an add-on', () => {
  const BASE = { amount: 9000, interval: THIRTY_DAYS, plan: { limits: [STORAGE], maxActivations: 1 } };

  it('raises its limit per unit, prorated, and is on the same invoice from then on', async () => {
    const { user, price, act, license, end } = await subscriber(world, BASE);
    await addOn(price);
    await world.advance(10 * DAY);

    expect((await ok(act('change-plan', { addOns: [{ code: 'Storage', quantity: 2 }] }))).amountDue).toBe(
      4000,
    );
    expect(await license()).toMatchObject({
      limits: [{ metric: 'storage_gb', limit: 110 }],
      addOns: [{ code: 'STORAGE', quantity: 2 }],
    });
    await world.moveTo(end);

    expect((await invoicesOf(user)).at(-1).lines).toMatchObject([
      { amount: 9000 },
      { description: '저장 공간 × 2', amount: 6000 },
    ]);
  });

  it('adds entitlements and devices, which show at the next heartbeat and go with it at the end of the period', async () => {
    const { price, act, validate, heartbeat, end } = await subscriber(world, BASE);
    await addOn(price, { code: 'GPU', limits: [], entitlements: ['gpu'], extraActivations: 1 });
    await ok(validate('a'));

    await ok(act('change-plan', { addOns: [{ code: 'GPU' }] }));
    await ok(heartbeat('a'));
    expect([(await ok(heartbeat('a'))).entitlements, await outcome(validate('b'))]).toEqual([
      ['core', 'gpu'],
      '200',
    ]);
    expect(await outcome(act('change-plan', { addOns: [] }))).toBe('409 DEVICES_OVER_LIMIT');
    await ok(world.admin.delete(`/admin/licenses/${(await ok(heartbeat('b'))).licenseId}/activations/b`));
    expect((await ok(act('change-plan', { addOns: [] }))).status).toBe('SCHEDULED');
    await world.moveTo(end);

    expect((await ok(heartbeat('a'))).entitlements).toEqual(['core']);
  });

  it('keeps the rate that it was sold at, and needs one for a new interval', async () => {
    const { user, price, subscribe } = await cardholder(world, BASE);
    const { id } = await addOn(price, { maxQuantity: 3 });
    const subscription = await ok(subscribe({ addOns: [{ code: 'STORAGE' }] }));
    const change = (request) => user.post(`/subscriptions/${subscription.id}/change-plan`, request);
    const annual = await beside(price, { amount: 90_000, interval: YEARLY });
    const rates = [{ amount: 5000, currency: 'KRW', interval: THIRTY_DAYS }];
    await ok(world.admin.put(`/admin/add-ons/${id}`, { rates }));

    expect((await ok(change({ addOns: [{ code: 'STORAGE', quantity: 2 }] }))).amountDue).toBe(3000);
    expect(await outcome(change({ addOns: [{ code: 'STORAGE', quantity: 4 }] }))).toBe(
      '400 VALIDATION_ERROR',
    );
    expect(await outcome(change({ priceId: annual.id }))).toBe('409 ADD_ON_NOT_AVAILABLE');
    expect((await ok(user.get(`/subscriptions/${subscription.id}/available-plans`))).items).toMatchObject([
      { priceId: annual.id, addOns: [] },
    ]);
    await ok(
      world.admin.put(`/admin/add-ons/${id}`, {
        rates: [...rates, { amount: 30_000, currency: 'KRW', interval: YEARLY }],
      }),
    );
    expect((await ok(change({ priceId: annual.id }))).charge).toBe(150_000);
  });

  it('is refused if it is of another product, gives nothing or has a taken code', async () => {
    const { order, price } = await shopper(world, BASE);
    await addOn(await newPrice(world));

    expect(await outcome(order({ addOns: [{ code: 'STORAGE' }] }))).toBe('409 ADD_ON_NOT_AVAILABLE');
    await expect(addOn(price, { limits: [] })).rejects.toThrow(/must give/);
    await addOn(price);
    await expect(addOn(price, { code: 'STORAGE' })).rejects.toThrow(/ADD_ON_CODE_TAKEN/);
  });
});

describe('an edit of the catalogue', () => {
  const editPlan = ({ plan }, edit) => ok(world.admin.put(`/admin/license-plans/${plan.id}`, edit));
  const editPrice = ({ id }, edit) => ok(world.admin.put(`/admin/prices/${id}`, edit));

  it('makes no version if it is cosmetic', async () => {
    const { price, current } = await subscriber(world, PER_SEAT);

    expect((await editPlan(price, { name: 'Renamed', maxActivations: 3 })).version).toBe(1);
    expect((await editPrice(price, { name: 'Renamed', amount: 1000, interval: THIRTY_DAYS })).version).toBe(
      1,
    );
    expect((await current()).newerVersionAvailable).toBe(false);
  });

  it('changes no licence or subscription: it renews, is bought again and grows on its own version', async () => {
    const { price, current, license, buy, act, end } = await subscriber(world, PER_SEAT);
    const { policySnapshot } = await license();

    await editPlan(price, { entitlements: ['other'], maxActivations: 1, limits: [STORAGE] });
    await editPrice(price, { amount: 7000, interval: YEARLY });
    await world.moveTo(end);
    expect((await buy()).amount).toBe(1000);
    await ok(act('change-plan', { priceId: price.id, quantity: 2 }));

    expect(await current()).toMatchObject({
      amount: 2000,
      priceVersion: 1,
      newerVersionAvailable: true,
      currentPeriodEnd: later(end, 60 * DAY),
    });
    expect(await license()).toMatchObject({ policySnapshot, newerVersionAvailable: true });
  });

  it('is taken by changing to the same price', async () => {
    const { user, path, price, current, license, act } = await subscriber(world, PER_SEAT);
    await editPlan(price, { entitlements: ['core', 'new'] });
    await editPrice(price, { amount: 1500 });

    expect((await ok(user.get(`${path}/available-plans`))).items).toMatchObject([
      { priceId: price.id, difference: 500 },
    ]);
    await ok(act('change-plan', { priceId: price.id }));

    expect(await current()).toMatchObject({ amount: 1500, priceVersion: 2, newerVersionAvailable: false });
    expect((await license()).entitlements).toEqual(['core', 'new']);
  });

  it('is taken along with other seats, and then gets no time from an order at the old price', async () => {
    const { user, price, order, act, current, end } = await subscriber(world, PER_SEAT);
    await ok(act('change-plan', { quantity: 2 }));
    const old = await ok(order());
    await editPrice(price, { amount: 50_000 });
    await ok(act('change-plan', { quantity: 3, newestVersion: true }));
    await ok(
      world.admin.post(`/admin/subscriptions/${(await current()).id}/change-plan`, {
        quantity: 2,
        when: 'NOW',
      }),
    );

    await ok(payInWindow(world, user, old));

    expect(await current()).toMatchObject({ amount: 100_000, currentPeriodEnd: end });
    expect(await reviewReasonOf(world, old)).toBe('NO_LONGER_FITS');
  });

  it('applies to a subscription that has ended and is bought again', async () => {
    const { price, buy, subscriptionNow, licenseNow } = await shopper(world, PER_SEAT);
    const first = await buy();
    await editPlan(price, { entitlements: ['new'] });
    await editPrice(price, { amount: 7000, interval: { unit: 'DAY', count: 90 } });
    await world.advance(40 * DAY);

    expect(await buy({}, { quantity: 2 })).toMatchObject({ amount: 14_000, licenseId: first.licenseId });

    expect(await subscriptionNow(first)).toMatchObject({
      amount: 14_000,
      currentPeriodEnd: later(world.now, 90 * DAY),
    });
    expect(await licenseNow(first)).toMatchObject({ entitlements: ['new'], seats: 2, status: 'ACTIVE' });
  });
});

auditLast(world);
