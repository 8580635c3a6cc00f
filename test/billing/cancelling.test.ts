import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { fault } from '../support/shop.js';
import { stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, HOUR, later, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const THIRTY_DAYS = { amount: 10_000, interval: { unit: 'DAY', count: 30 } };

describe('cancelling', () => {
  it('keeps the licence to the end of the period and no longer, whether or not a job runs', async () => {
    const { act, end, current, validate, charged } = await subscriber(world);

    expect(await ok(act('cancel', { reason: 'Too dear', feedback: '비싸요' }))).toMatchObject({
      status: 'ACTIVE',
      cancelAtPeriodEnd: true,
      nextChargeAt: null,
      cancellation: { reason: 'Too dear', feedback: '비싸요', refundable: 0 },
    });
    await world.moveTo(later(end, -1));
    expect(await outcome(validate('pc'))).toBe('200');
    await world.moveTo(end, { runJobs: false });
    expect([(await current()).status, await outcome(validate('pc'))]).toEqual([
      'CANCELED',
      '403 LICENSE_EXPIRED',
    ]);
    expect(await outcome(act('reactivate'))).toBe('409 INVALID_SUBSCRIPTION_STATE');
    await world.advance(DAY);
    expect(await charged()).toHaveLength(1);
  });

  it('can be undone until then, which brings back the renewal and the grace', async () => {
    const { act, end, license, charged } = await subscriber(world);
    await ok(act('cancel'));

    expect(await ok(act('reactivate'))).toMatchObject({ cancelAtPeriodEnd: false, autoRenew: true });

    expect((await license()).graceUntil).toBe(later(end, 7 * DAY));
    await world.moveTo(end);
    expect(await charged()).toHaveLength(2);
  });

  it('at once ends access, and quotes the unused share of what was really paid', async () => {
    const { act, buy, refund, orders, validate, license } = await subscriber(world, THIRTY_DAYS);
    await ok(refund((await orders())[0], { amount: 3000 }));
    await buy();
    await world.advance(10 * DAY);
    const quote = await ok(act('cancel/preview', { immediately: true }));
    expect([quote, await outcome(validate('pc'))]).toEqual([
      { effectiveAt: world.now, refundable: 4667 + 10_000, currency: 'KRW' },
      '200',
    ]);

    expect(await ok(act('cancel', { immediately: true }))).toMatchObject({
      status: 'CANCELED',
      currentPeriodEnd: world.now,
      cancellation: { refundable: quote.refundable },
      periods: [{ endsAt: world.now }],
    });

    expect([(await license()).validUntil, await outcome(validate('pc'))]).toEqual([
      world.now,
      '403 LICENSE_EXPIRED',
    ]);
  });

  it('at once, even in the first instant, leaves a licence that buying again restarts', async () => {
    const { act, first, subscribe, refund, orders, validate } = await subscriber(world, THIRTY_DAYS);
    const [givenUp] = await orders();
    await ok(act('cancel', { immediately: true }));
    await world.advance(DAY);

    expect(await ok(subscribe())).toMatchObject({
      id: first.id,
      autoRenew: true,
      cancellation: null,
      currentPeriodEnd: later(world.now, 30 * DAY),
    });
    await ok(refund(givenUp));
    expect(await outcome(validate('pc'))).toBe('200');
  });

  it('is lifted by paying in the window, which does not bring back the card', async () => {
    const { act, buy, current } = await subscriber(world);
    await ok(act('cancel'));

    await buy();

    expect(await current()).toMatchObject({ cancelAtPeriodEnd: false, autoRenew: false });
  });

  it('while past due stops the retries and the grace', async () => {
    const { act, end, orders, validate } = await subscriber(world);
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);

    expect((await ok(act('cancel'))).status).toBe('CANCELED');

    expect(await outcome(validate('pc'))).toBe('403 LICENSE_EXPIRED');
    await world.advance(6 * DAY);
    expect(await orders()).toHaveLength(2);
  });

  it('during a charge that then turns out paid gives that period, and no further charge', async () => {
    const { act, end, current, validate, charged } = await subscriber(world);
    await fault(world, 'charge', 'drop-response');
    await fault(world, 'lookup', 'error', { times: 100 });
    await world.moveTo(end);
    await ok(act('cancel'));

    await fault(world, 'lookup', 'error', { times: 0 });
    await world.advance(HOUR);

    const { cancelAtPeriodEnd, currentPeriodEnd } = await current();
    expect([cancelAtPeriodEnd, await outcome(validate('pc'))]).toEqual([true, '200']);
    await world.moveTo(currentPeriodEnd);
    expect([(await current()).status, (await charged()).length]).toEqual(['CANCELED', 2]);
  });

  it('outlasts a purchase that was begun before it, and can still be undone afterwards', async () => {
    const { act, subscribe, current, charged } = await subscriber(world);
    await fault(world, 'charge', 'drop-response');
    await fault(world, 'lookup', 'error', { times: 100 });
    expect(await outcome(subscribe())).toBe('202');
    await world.advance(1, { runJobs: false });
    await ok(act('cancel', { immediately: true }));

    await fault(world, 'lookup', 'error', { times: 0 });
    await world.advance(HOUR);

    expect([(await current()).cancelAtPeriodEnd, (await charged()).length]).toEqual([true, 2]);
    expect((await ok(act('reactivate'))).autoRenew).toBe(true);
  });

  it('refuses a misspelt field instead of choosing a time itself', async () => {
    const { act, current } = await subscriber(world);

    expect(await outcome(act('cancel', { immediatly: true }))).toBe('400 VALIDATION_ERROR');
    expect((await current()).cancellation).toBeNull();
  });

  it('by staff is on record, and takes it off the list of coming renewals', async () => {
    const { first, end, user } = await subscriber(world);
    const coming = async (before) =>
      (await ok(world.admin.get(`/admin/subscriptions?ownerId=${user.id}&renewsBefore=${before}`))).items
        .length;
    expect([await coming(end), await coming(later(end, 1))]).toEqual([0, 1]);

    await ok(world.admin.post(`/admin/subscriptions/${first.id}/cancel`, { reason: 'Asked by phone' }));

    expect(await coming(later(end, 1))).toBe(0);
    expect((await world.history(first.id)).at(-1)).toMatchObject({
      actorId: world.admin.id,
      after: { cancellation: { reason: 'Asked by phone' } },
    });
    await ok(world.admin.post(`/admin/subscriptions/${first.id}/reactivate`, {}));
    expect(await coming(later(end, 1))).toBe(1);
  });
});
