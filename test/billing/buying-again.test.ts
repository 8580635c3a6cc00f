import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { newPrice, shopper } from '../support/shop.js';
import { DAY, later, useWorld } from '../support/world.js';

const world = useWorld();
const THIRTY_DAYS = { interval: { unit: 'DAY', count: 30 } };
const PERPETUAL = { interval: null, plan: { licenseType: 'PERPETUAL' } };
const staff = ({ licenseId }, action, extra = {}) =>
  ok(world.admin.post(`/admin/licenses/${licenseId}/${action}`, { reason: 'Ticket', ...extra }));
const yearly = ({ product }) => newPrice(world, { plan: { product }, interval: { unit: 'YEAR', count: 1 } });

describe('buying the same price again', () => {
  it('counts months from the anchor in Seoul time, clamped to short months', async () => {
    await world.moveTo('2035-01-31T00:30:00+09:00');
    const { buy, licenseNow, licenses } = await shopper(world);

    const ends = [];
    for (let period = 0; period < 3; period++) ends.push((await licenseNow(await buy())).validUntil);

    expect(ends).toEqual(
      ['02-28', '03-31', '04-30'].map((day) => new Date(`2035-${day}T00:30:00+09:00`).toISOString()),
    );
    expect(await licenses()).toHaveLength(1);
  });

  it.each([
    ['a subscription', THIRTY_DAYS],
    ['a single purchase', { interval: null }],
  ])('in grace continues %s from its paid-through date, with its devices', async (_what, price) => {
    const { buy, licenseNow, validate, heartbeat } = await shopper(world, price);
    const first = await buy();
    const { validUntil, graceUntil } = await licenseNow(first);
    await ok(validate('pc'));
    await world.moveTo(later(graceUntil, -0.001));

    expect(await buy()).toMatchObject({ licenseId: first.licenseId, subscriptionId: first.subscriptionId });
    expect(await ok(heartbeat('pc'))).toMatchObject({
      status: 'ACTIVE',
      validUntil: later(validUntil, 30 * DAY),
    });
  });

  it.each([true, false])(
    'after the grace restarts the same licence from now, without devices (job run: %s)',
    async (runJobs) => {
      const { buy, licenseNow, subscriptionNow, validate } = await shopper(world, THIRTY_DAYS);
      const first = await buy();
      await ok(validate('pc'));
      await world.moveTo((await licenseNow(first)).graceUntil, { runJobs });
      expect((await subscriptionNow(first)).status).toBe('EXPIRED');

      await buy();

      const validUntil = later(world.now, 30 * DAY);
      expect(await licenseNow(first)).toMatchObject({ status: 'ACTIVE', validUntil, usedActivations: 0 });
      expect(await subscriptionNow(first)).toMatchObject({
        status: 'ACTIVE',
        currentPeriodStart: world.now,
        currentPeriodEnd: validUntil,
      });
    },
  );

  it('makes five periods of one licence from five first orders paid at once', async () => {
    const { pay, confirm, licenses } = await shopper(world, THIRTY_DAYS);
    const redirects = await Promise.all(Array.from({ length: 5 }, () => pay()));

    await Promise.all(redirects.map((redirect) => ok(confirm(redirect))));

    expect(await licenses()).toMatchObject([{ validUntil: later(world.now, 150 * DAY) }]);
  });

  it('keeps the days that staff gave, and the policy first sold', async () => {
    const { price, buy, licenseNow, subscriptionNow } = await shopper(world, THIRTY_DAYS);
    const first = await buy();
    const { validUntil } = await staff(first, 'extend', { days: 5 });
    expect((await subscriptionNow(first)).currentPeriodEnd).toBe(validUntil);
    await ok(world.admin.put(`/admin/license-plans/${price.plan.id}`, { maxActivations: 1 }));

    expect(await licenseNow(await buy())).toMatchObject({
      validUntil: later(validUntil, 30 * DAY),
      maxActivations: 3,
    });
  });

  it('makes a new licence after a revocation, and is refused during a suspension', async () => {
    const { buy, order, licenseNow, subscriptionNow } = await shopper(world);
    const first = await buy();
    await staff(first, 'suspend');
    expect(await outcome(order())).toBe('403 LICENSE_SUSPENDED');
    await staff(first, 'revoke');

    const second = await buy();

    expect(second.licenseId).not.toBe(first.licenseId);
    expect([(await licenseNow(first)).status, (await subscriptionNow(first)).status]).toEqual([
      'REVOKED',
      'CANCELED',
    ]);
  });
});

describe('buying something else of the product', () => {
  it('is ALREADY_SUBSCRIBED while a subscription runs, unless it is additional', async () => {
    const { price, buy, order, licenses, licenseNow } = await shopper(world);
    const first = await buy();
    const priceId = (await yearly(price)).id;

    expect(await order({ priceId })).toMatchObject({
      status: 409,
      body: { error: 'ALREADY_SUBSCRIBED', details: { subscriptionId: first.subscriptionId } },
    });
    await world.moveTo((await licenseNow(first)).validUntil);
    await buy({}, { priceId });
    await buy({}, { priceId, additional: true });
    expect(await licenses()).toHaveLength(3);
  });

  it('refuses a second perpetual licence, unless it is additional', async () => {
    const { buy, order, licenses } = await shopper(world, PERPETUAL);
    expect(await buy()).toMatchObject({ subscriptionId: null });

    expect(await outcome(order())).toBe('409 ALREADY_SUBSCRIBED');
    await buy({}, { additional: true });
    expect(await licenses()).toMatchObject([{ validUntil: null }, { validUntil: null }]);
  });

  it('is not blocked by a trial or a free subscription', async () => {
    const { user, price, order } = await shopper(world, { amount: 0 });
    await ok(order());
    await world.issue(user, await world.plan({ product: price.product, licenseType: 'TRIAL' }));

    expect(await outcome(order({ priceId: (await yearly(price)).id }))).toBe('201');
  });

  it.each([
    ['for a year', { interval: { unit: 'YEAR', count: 1 } }],
    ['for ever', PERPETUAL],
  ])(
    'takes precedence over a free licence that runs %s, of which there is only ever one',
    async (_what, free) => {
      const { price, order, buy, validate, licenses } = await shopper(world, { ...free, amount: 0 });
      await ok(order());
      await order({ additional: true });
      const dearer = await newPrice(world, {
        ...('plan' in free ? free : {}),
        plan: { ...free.plan, product: price.product },
      });

      const { licenseId } = await buy({}, { priceId: dearer.id });

      expect([(await ok(validate('pc'))).licenseId, (await licenses()).length]).toEqual([licenseId, 2]);
    },
  );

  it('leaves the earlier price closed, but lets two that were bought side by side be renewed', async () => {
    const [switched, both] = [await shopper(world), await shopper(world)];
    const [first, kept] = [await switched.buy(), await both.buy()];
    await both.buy({}, { priceId: (await yearly(both.price)).id, additional: true });
    await world.moveTo((await switched.licenseNow(first)).validUntil);
    await switched.buy({}, { priceId: (await yearly(switched.price)).id });

    expect(await outcome(switched.order())).toBe('409 ALREADY_SUBSCRIBED');
    expect((await both.buy()).licenseId).toBe(kept.licenseId);
  });

  it('is honoured as a separate licence, and flagged, if it stopped fitting during checkout', async () => {
    const { user, price, pay, confirm, licenses } = await shopper(world);
    const redirects = [await pay(), await pay({}, { priceId: (await yearly(price)).id })];
    const flagged = async () =>
      (await ok(world.admin.get(`/admin/orders?needsReview=true&ownerId=${user.id}`))).items;

    for (const redirect of redirects) await ok(confirm(redirect));

    expect(await licenses()).toHaveLength(2);
    expect(await flagged()).toMatchObject([
      { orderId: redirects[1].orderId, reviewReason: 'NO_LONGER_FITS' },
    ]);
    await ok(
      world.admin.post(`/admin/orders/${redirects[1].orderId}/review`, { reason: 'Customer wants both' }),
    );
    expect(await flagged()).toEqual([]);
  });
});
