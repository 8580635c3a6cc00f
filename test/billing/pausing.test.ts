import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, later, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

/** Ten days into a period of thirty. */
async function underWay(details = {}) {
  const customer = await subscriber(world, {
    amount: 30_000,
    interval: { unit: 'DAY', count: 30 },
    ...details,
  });
  await world.advance(10 * DAY);
  const asStaff = (action, body = {}) => world.admin.post(`/admin${customer.path}/${action}`, body);
  return {
    ...customer,
    asStaff,
    daysLeft: async () =>
      (Date.parse((await customer.license()).validUntil) - Date.parse(world.now)) / DAY / 1000,
  };
}

describe('a pause', () => {
  it('suspends the licence, charges and sells nothing, and keeps the unused time', async () => {
    const { act, validate, order, charged, daysLeft, current } = await underWay();
    await ok(validate('pc'));

    expect(await ok(act('pause'))).toMatchObject({ status: 'PAUSED', nextChargeAt: null });
    await world.advance(100 * DAY);
    expect([await outcome(validate('pc')), await outcome(order()), await charged()]).toEqual([
      '403 LICENSE_SUSPENDED',
      '403 LICENSE_SUSPENDED',
      [30_000],
    ]);

    const { currentPeriodEnd: end } = await ok(act('resume'));
    expect([end, await daysLeft(), await outcome(validate('pc'))]).toEqual([
      later(world.now, 20 * DAY),
      20,
      '200',
    ]);
    await world.moveTo(end);
    expect(await current()).toMatchObject({
      currentPeriodStart: end,
      currentPeriodEnd: later(end, 30 * DAY),
    });
  });

  it("keeps only the time after its last offline token, even a removed device's", async () => {
    const { user, first, act, validate, daysLeft } = await underWay({ plan: { allowOfflineDays: 7 } });
    await ok(validate('pc'));
    await ok(user.delete(`/licenses/${first.licenseId}/activations/pc`));

    expect((await ok(act('pause'))).pause.keptFrom).toBe(later(world.now, 7 * DAY));
    await world.advance(40 * DAY);
    await ok(act('resume'));

    expect(await daysLeft()).toBe(13);
  });

  it('ends by itself on its date, and renews at once if offline tokens had used all the time', async () => {
    const { act, validate, current } = await underWay({ plan: { allowOfflineDays: 30, graceDays: 0 } });
    await ok(validate('pc'));
    expect(await outcome(act('pause', { resumeAt: world.now }))).toBe('400 VALIDATION_ERROR');
    const resumeAt = later(world.now, 50 * DAY);
    await ok(act('pause', { resumeAt }));

    await world.moveTo(resumeAt);

    expect(await current()).toMatchObject({
      status: 'ACTIVE',
      pause: null,
      currentPeriodEnd: later(resumeAt, 30 * DAY),
    });
  });

  it("is the owner's once a period, however many are asked for at once, and staff's always", async () => {
    const { act, asStaff, current } = await underWay();

    expect(await race(4, () => act('pause'))).toEqual({ 200: 1, '409 INVALID_SUBSCRIPTION_STATE': 3 });
    await world.advance(60 * DAY);
    await ok(act('resume'));
    expect(await outcome(act('pause'))).toBe('409 PAUSE_NOT_ALLOWED');
    await ok(asStaff('pause'));
    await world.advance(5 * DAY);
    await ok(asStaff('resume'));
    await world.moveTo((await current()).currentPeriodEnd);

    expect(await outcome(act('pause'))).toBe('200');
  });

  it('is not for owners where the price forbids it, nor once cancelled', async () => {
    const { act, asStaff, validate } = await underWay({ pausable: false });

    expect([await outcome(act('pause')), await outcome(validate('pc'))]).toEqual([
      '409 PAUSE_NOT_ALLOWED',
      '200',
    ]);
    await ok(act('cancel'));
    expect(await outcome(asStaff('pause'))).toBe('409 INVALID_SUBSCRIPTION_STATE');
  });

  it('and a suspension by staff do not lift each other', async () => {
    const { act, staffDo, validate, first } = await underWay();
    await ok(act('pause'));
    for (const action of ['reinstate', 'extend']) {
      const request = world.admin.post(`/admin/licenses/${first.licenseId}/${action}`, {
        reason: 'Test',
        ...(action === 'extend' && { days: 1 }),
      });
      expect(await outcome(request)).toBe('409 INVALID_LICENSE_STATE');
    }
    await staffDo('suspend');
    await staffDo('reinstate');
    expect(await outcome(validate('pc'))).toBe('403 LICENSE_SUSPENDED');
    await staffDo('suspend');

    expect([(await ok(act('resume'))).status, await outcome(validate('pc'))]).toEqual([
      'SUSPENDED',
      '403 LICENSE_SUSPENDED',
    ]);
    await staffDo('reinstate');
    expect(await outcome(validate('pc'))).toBe('200');
  });

  it('loses no paid time to a refund or a cancellation made during it', async () => {
    const { act, buy, refund, daysLeft } = await underWay();
    const ahead = await buy();
    await ok(act('pause'));
    await world.advance(200 * DAY);

    await ok(refund(ahead));
    expect((await ok(act('cancel/preview', { immediately: true }))).refundable).toBe(20_000);
    const { effectiveAt } = await ok(act('cancel/preview'));

    expect(await ok(act('cancel'))).toMatchObject({
      status: 'ACTIVE',
      cancelAtPeriodEnd: true,
      currentPeriodEnd: effectiveAt,
    });
    expect(await daysLeft()).toBe(20);
  });

  it('does not outlast a revocation', async () => {
    const { act, staffDo, validate } = await underWay();
    await ok(act('pause', { resumeAt: later(world.now, DAY) }));
    await staffDo('revoke');

    await world.advance(2 * DAY);

    expect([(await ok(act('resume'))).status, await outcome(validate('pc'))]).toEqual([
      'CANCELED',
      '403 LICENSE_REVOKED',
    ]);
  });
});
