import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { calls, meteredLicense, meteringService, startOfNextMonth, usageCalls } from '../support/metering.js';
import { DAY, later, useWorld } from '../support/world.js';

const world = useWorld();

const EXCEEDED = '403 QUOTA_EXCEEDED';
const KEY = { 'idempotency-key': 'once' };
const metered = (...limits) => meteredLicense(world, limits);

describe('consuming', () => {
  it('admits exactly 10 of 100 parallel uses of a quota of 10', async () => {
    const { consume, used, alerts } = await metered(calls(10, 'MONTH'));

    expect(await race(100, () => consume())).toEqual({ 200: 10, [EXCEEDED]: 90 });
    expect([await used(), await alerts()]).toEqual([[10], [80, 100]]);
  });

  it('counts a repeated key once, and gives the first answer whatever has happened since', async () => {
    const { consume, used, staffDo } = await metered(calls(10, 'DAY'));
    const [first, ...repeats] = await Promise.all(Array.from({ length: 12 }, () => ok(consume(3, {}, KEY))));
    await ok(consume(7));
    await staffDo('suspend');

    expect([...repeats, await ok(consume(3, {}, KEY))]).toEqual(Array(12).fill(first));
    expect(first).toMatchObject({ used: 3, limit: 10, remaining: 7 });
    expect(await outcome(consume(4, {}, KEY))).toBe('409 IDEMPOTENCY_KEY_REUSED');
    expect(await outcome(consume())).toBe('403 LICENSE_SUSPENDED');
    expect(await used()).toEqual([10]);
  });

  it('counts in all windows or none, and answers for the tightest', async () => {
    const { consume, check, read } = await metered(
      calls(100, 'MONTH'),
      calls(5, 'DAY'),
      calls(null, 'TOTAL'),
    );

    expect(await ok(consume(4))).toMatchObject({ per: 'DAY', used: 4, remaining: 1 });
    expect((await consume(2)).body.details).toMatchObject({
      metric: 'calls',
      used: 4,
      limit: 5,
      remaining: 1,
      suggestion: null,
    });
    expect([await check(1), await check(2)]).toMatchObject([{ allowed: true }, { allowed: false, used: 4 }]);
    expect(await read('')).toMatchObject({
      entitlements: ['core'],
      values: { support: 'mail' },
      limits: [{ percentage: 4 }, { percentage: 80 }, { used: 4, remaining: null, percentage: null }],
    });
    expect((await consume(1, { metric: 'other' })).body.details).toMatchObject({ limit: 0 });
  });

  it('gives each resource the whole limit, within the one that they share', async () => {
    const { consume, used } = await metered(calls(2, 'MONTH', { perResource: true }), calls(3, 'MONTH'));
    await ok(consume(2, { resource: 'a' }));

    expect(await outcome(consume(1, { resource: 'a' }))).toBe(EXCEEDED);
    expect(await outcome(consume(2, { resource: 'b' }))).toBe(EXCEEDED);
    expect(await outcome(consume(1, { resource: 'b' }))).toBe('200');
    expect(await outcome(consume(1))).toBe('400 VALIDATION_ERROR');
    expect([await used(), await used('resource=b')]).toEqual([
      [2, 3],
      [1, 3],
    ]);
  });

  it('takes no resource beyond 10,000 until one is emptied', async () => {
    const { consume, serve, license } = await metered(calls(5, 'TOTAL', { perResource: true }));
    await world.sql(
      `INSERT INTO licensing.usage_counters SELECT $1, 'calls', 'TOTAL', n, '', 1 FROM generate_series(1, 10000) AS n`,
      [license.id],
    );

    expect(await outcome(consume(1, { resource: 'new' }))).toBe('409 TOO_MANY_RESOURCES');
    await ok(serve('set', { resource: '7', value: 0 }));
    expect(await outcome(consume(1, { resource: 'new' }))).toBe('200');
  });

  it("refuses bad input, a count that would not stay exact, and others' licences", async () => {
    const [{ consume, user, plan }, other] = [await metered(calls(null, 'DAY')), await metered()];
    for (const bad of [
      { amount: 0 },
      { amount: -1 },
      { amount: 1.5 },
      { amount: null },
      { resource: 'x'.repeat(129) },
      { userId: user.id },
    ])
      expect(await outcome(consume(1, bad))).toBe('400 VALIDATION_ERROR');
    await ok(consume(1e15));

    expect(await outcome(consume(1))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(consume(1, { licenseId: other.license.id }))).toBe('403 ACCESS_DENIED');
    expect(
      await outcome(
        user.get(`/usage/events?productCode=${other.plan.product.code}&licenseId=${other.license.id}`),
      ),
    ).toBe('403 ACCESS_DENIED');
    expect(await outcome(user.get(`/usage/history?productCode=${plan.product.code}&from=2027-02-30`))).toBe(
      '400 VALIDATION_ERROR',
    );
    expect(await outcome(usageCalls(user, other.plan.product).consume())).toBe('404 LICENSE_NOT_FOUND');
  });
});

describe('windows', () => {
  it('roll over at midnight in the billing time zone', async () => {
    await world.moveTo(startOfNextMonth(world));
    const midnight = startOfNextMonth(world);
    await world.moveTo(later(midnight, -1));
    const { consume, read, used } = await metered(
      calls(5, 'DAY'),
      calls(5, 'MONTH'),
      calls(9, 'ROLLING', { days: 2 }),
      calls(99, 'TOTAL'),
    );
    await ok(consume(5));
    expect((await consume()).body.details.resetsAt).toBe(midnight);

    await world.advance(1);
    expect(await used()).toEqual([0, 0, 5, 5]);
    expect(await ok(consume(4))).toMatchObject({
      per: 'ROLLING',
      remaining: 0,
      resetsAt: later(midnight, DAY),
    });
    await world.advance(DAY);

    expect(await used()).toEqual([0, 4, 4, 9]);
    expect((await read('/history')).items.map(({ sum }) => sum)).toEqual([5, 4]);
  });

  it.each([
    ['DAY', {}, 1],
    ['ROLLING', { days: 3 }, 3],
    ['TOTAL', {}, 31],
  ])('of %s warn once, however often use is given back, and again in the next', async (per, more, days) => {
    const { consume, serve, alerts } = await metered(calls(10, per, more));
    for (let round = 0; round < 2; round++) {
      await ok(consume(10));
      await ok(serve('give-back', { amount: 10 }));
    }
    expect(await alerts()).toEqual([80, 100]);

    await world.advance(days * DAY);
    await ok(consume(8));
    expect(await alerts()).toEqual([80, 100, 80]);
  });
});

describe('a trusted service', () => {
  it('is the only one who may give back or set', async () => {
    const { user, license } = await metered(calls(10, 'TOTAL'));
    const { key } = await ok(
      world.admin.post('/admin/api-keys', { name: 'Other', scopes: ['licenses:write'] }),
    );

    for (const caller of [user, world.admin, world.stranger.as({ accessToken: key })]) {
      for (const action of ['give-back', 'set'])
        expect(
          await outcome(caller.post(`/admin/usage/${action}`, { licenseId: license.id, metric: 'calls' })),
        ).toBe('403 ACCESS_DENIED');
    }
  });

  it('names a user or a licence', async () => {
    const { user, plan, serve } = await metered(calls(10, 'DAY'));
    const service = await meteringService(world);

    await ok(service('consume', { userId: user.id, productCode: plan.product.code, amount: 10 }));

    expect(await ok(serve('check'))).toMatchObject({ allowed: false, used: 10 });
    expect(await outcome(service('consume', {}))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(service('consume', { userId: user.id }))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(serve('set', { value: 1 }))).toBe('409 NOT_A_GAUGE');
  });

  it('gives back once per key, and never below zero', async () => {
    const { consume, serve, used } = await metered(calls(10, 'DAY'));
    await ok(consume(5));

    expect(await race(5, () => serve('give-back', { amount: 2 }, KEY))).toEqual({ 200: 5 });
    expect(await used()).toEqual([3]);
    expect(await ok(serve('give-back', { amount: 9 }))).toMatchObject({ amount: 3, used: 0 });
  });

  it('gives a use back to the windows that it was counted in, and only once', async () => {
    await world.moveTo(startOfNextMonth(world));
    const { consume, serve, used } = await metered(calls(10, 'DAY'), calls(50, 'MONTH'));
    const { eventId } = await ok(consume(6));
    await world.advance(DAY);
    await ok(consume(10));

    expect(await race(5, () => serve('give-back', { eventId }))).toEqual({ 200: 5 });
    expect(await used()).toEqual([10, 10]);
    expect(await outcome((await metered()).serve('give-back', { eventId }))).toBe(
      '404 USAGE_EVENT_NOT_FOUND',
    );
  });

  it('sets a gauge even above its limit, and the history follows its level', async () => {
    const { consume, serve, read } = await metered(calls(100, 'TOTAL'));

    expect(await ok(serve('set', { value: 150 }))).toMatchObject({
      used: 150,
      remaining: 0,
      percentage: 150,
    });
    expect(await outcome(consume())).toBe(EXCEEDED);
    await ok(serve('set', { value: 40 }));
    await ok(consume(11));

    expect((await read('/history')).items).toMatchObject([
      {
        count: 2,
        sum: 161,
        maximum: 150,
        average: 80.5,
        released: 110,
        level: { maximum: 150, average: 80.33, last: 51 },
      },
    ]);
  });
});
