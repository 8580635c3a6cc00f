import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { calls, meteringService, usageCalls } from '../support/metering.js';
import { fault, newPrice, shopper } from '../support/shop.js';
import { stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, later, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const EXCEEDED = '403 QUOTA_EXCEEDED';
const YEARLY = { unit: 'YEAR', count: 1 };

async function metered(limits, details = {}) {
  const shop = await subscriber(world, { amount: 10_000, plan: { limits }, ...details });
  const { product } = shop.price;
  return {
    ...shop,
    ...usageCalls(shop.user, product),
    offer: (amount, offered, more = {}) =>
      newPrice(world, { amount, plan: { product, limits: offered }, ...more }),
  };
}

describe('a quota per billing period', () => {
  it('starts again when a period bought ahead begins, and not when it is bought', async () => {
    const { consume, buy, end } = await metered([calls(5, 'PERIOD')]);
    await ok(consume(5));
    await buy();

    await world.moveTo(later(end, -1));
    expect((await consume()).body.details).toMatchObject({ used: 5, resetsAt: end });
    await world.moveTo(end);
    expect(await outcome(consume(5))).toBe('200');
  });

  it('brings nothing new in grace until the renewal is paid', async () => {
    const { consume, end } = await metered([calls(5, 'PERIOD')]);
    await ok(consume(4));
    await fault(world, 'charge', 'decline');

    await world.moveTo(end);
    expect(await ok(consume())).toMatchObject({ remaining: 0, resetsAt: null });
    await world.advance(DAY);
    expect(await ok(consume())).toMatchObject({ used: 1 });
  });

  it('takes a trial for one period', async () => {
    const { consume, first, end } = await metered([calls(5, 'PERIOD')], { trialDays: 14 });

    expect([first.status, await ok(consume(5))]).toMatchObject(['TRIAL', { resetsAt: end }]);
    await world.moveTo(end);
    expect(await ok(consume())).toMatchObject({ used: 1 });
  });

  it('gives a single purchase one allowance, also when it is bought again after a lapse', async () => {
    const plan = { durationDays: 30, limits: [calls(5, 'PERIOD')] };
    const { user, price, buy } = await shopper(world, { interval: null, plan });
    const { consume } = usageCalls(user, price.product);
    await buy();
    await ok(consume(5));
    await world.advance(59 * DAY);
    await buy();
    await buy();
    const end = later(world.now, 30 * DAY);

    expect(await ok(consume(5))).toMatchObject({ resetsAt: end });
    await world.moveTo(later(end, -1));
    expect(await outcome(consume())).toBe(EXCEEDED);
    await world.moveTo(end);
    expect(await outcome(consume(5))).toBe('200');
  });

  it('keeps its count through a pause', async () => {
    const { consume, act, end, buy, used } = await metered([calls(5, 'PERIOD')]);
    await ok(consume(5));
    await buy();
    await ok(act('pause'));
    await world.advance(40 * DAY);
    expect(await used()).toEqual([5]);

    await ok(act('resume'));
    expect((await consume()).body.details).toMatchObject({ used: 5, resetsAt: later(end, 40 * DAY) });
  });
});

describe('a plan change', () => {
  it('keeps the counts, in windows that the former plan did not limit too', async () => {
    const { consume, act, offer, used } = await metered([calls(5, 'PERIOD')]);
    await ok(consume(5));

    await ok(
      act('change-plan', { priceId: (await offer(30_000, [calls(50, 'PERIOD'), calls(9, 'DAY')])).id }),
    );

    expect(await used()).toEqual([5, 5]);
  });

  it('is refused for use that would still stand when it takes effect', async () => {
    const files = (limit) => ({ metric: 'files', limit, per: 'TOTAL' });
    const limits = (limit) => [calls(limit, 'DAY'), calls(limit, 'PERIOD'), files(limit)];
    const { consume, act, offer, first } = await metered(limits(10));
    const [{ id: priceId }, service] = [await offer(5000, limits(3)), await meteringService(world)];
    await ok(consume(10));
    await ok(consume(8, { metric: 'files' }));

    expect(await act('change-plan', { priceId })).toMatchObject({
      status: 409,
      body: { error: 'USAGE_OVER_LIMIT', details: { metric: 'files', excess: 5 } },
    });
    await ok(service('set', { licenseId: first.licenseId, metric: 'files', value: 3 }));
    expect(
      (
        await world.admin.post(`/admin/subscriptions/${first.id}/change-plan`, {
          priceId,
          when: 'NOW',
          reason: 'Asked',
        })
      ).body.details,
    ).toMatchObject({ metric: 'calls', excess: 7 });
    expect(await outcome(act('change-plan', { priceId }))).toBe('200');
  });

  it('to a higher limit is allowed even if a gauge is above that too', async () => {
    const { act, offer, first, consume } = await metered([calls(10, 'TOTAL')]);
    await ok((await meteringService(world))('set', { licenseId: first.licenseId, value: 99 }));

    expect(
      await outcome(act('change-plan', { priceId: (await offer(20_000, [calls(20, 'TOTAL')])).id })),
    ).toBe('200');
    expect(await outcome(consume())).toBe(EXCEEDED);
  });
});

describe('a refusal', () => {
  it('suggests the plan that allows the use and costs least for the same time', async () => {
    const { consume, check, offer } = await metered([calls(5, 'DAY')]);
    await ok(consume(5));
    await offer(11_000, [calls(6, 'DAY')]);
    await offer(12_000, []);
    await offer(100, [calls(null, 'DAY')], { currency: 'USD' });
    const monthly = await offer(30_000, [calls(100, 'MONTH')]);
    const yearly = await offer(300_000, [calls(50, 'MONTH')], { interval: YEARLY });

    expect((await consume(2)).body.details.suggestion).toMatchObject({ priceId: yearly.id, amount: 300_000 });
    expect((await check(46)).suggestion.priceId).toBe(monthly.id);
    expect((await check(96)).suggestion).toBeNull();
  });

  it('on the free plan counts only totals against a purchase, which is another licence', async () => {
    const limits = [calls(100, 'TOTAL')];
    const { product } = await world.plan({ licenseType: 'PERPETUAL', isFreePlan: true, limits });
    const offer = (amount, limit) => newPrice(world, { amount, plan: { product, limits: [limit] } });
    await offer(0, calls(100, 'MONTH'));
    await offer(500, calls(100, 'TOTAL'));
    const [small, large] = [await offer(1000, calls(100, 'MONTH')), await offer(9000, calls(900, 'MONTH'))];
    const { consume, check } = usageCalls(await world.signUp(), product);
    await ok(consume(100));

    expect((await check(100)).suggestion.priceId).toBe(small.id);
    expect((await check(101)).suggestion.priceId).toBe(large.id);
  });

  it("on the free plan suggests a price in the currency of the user's country", async () => {
    const { product } = await world.plan({
      licenseType: 'PERPETUAL',
      isFreePlan: true,
      limits: [calls(1, 'PERIOD')],
    });
    const plan = { product, limits: [calls(9, 'PERIOD')] };
    await newPrice(world, { plan, amount: 100 });
    const dollars = await newPrice(world, { plan, amount: 900, currency: 'USD' });
    const { consume } = usageCalls(await world.signUp({ countryCode: 'US' }), product);
    await ok(consume());

    expect((await consume()).body.details.suggestion).toMatchObject({ priceId: dollars.id, currency: 'USD' });
  });
});
