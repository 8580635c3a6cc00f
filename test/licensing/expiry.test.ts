import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { DAY, later, useWorld } from '../support/world.js';

const world = useWorld();
const MILLISECOND = 0.001;

describe.each([
  ['with the job', true],
  ['without the job', false],
])('time, %s', (_name, runJobs) => {
  it('changes a licence at the very millisecond, for every entry point', async () => {
    const validFrom = later(world.now, DAY);
    const { user, plan, license, validate, heartbeat } = await world.licensed(
      { durationDays: 30, graceDays: 7 },
      { validFrom },
    );
    const [validUntil, graceUntil] = [later(validFrom, 30 * DAY), later(validFrom, 37 * DAY)];
    const moments = [
      [later(validFrom, -MILLISECOND), 'PENDING', '403 LICENSE_PENDING'],
      [validFrom, 'ACTIVE', '200'],
      [later(validUntil, -MILLISECOND), 'ACTIVE', '200'],
      [validUntil, 'EXPIRED_GRACE', '200'],
      [later(graceUntil, -MILLISECOND), 'EXPIRED_GRACE', '200'],
      [graceUntil, 'EXPIRED_HARD', '403 LICENSE_EXPIRED'],
    ];

    for (const [moment, status, verdict] of moments) {
      await world.moveTo(moment, { runJobs });
      // Reads and the heartbeat come first: they store nothing, while a validate catches the licence up.
      expect((await ok(user.get(`/licenses/${license.id}`))).status).toBe(status);
      const filter = `productCode=${plan.product.code}&status=${status}`;
      expect((await ok(user.get(`/me/licenses?${filter}`))).licenses).toMatchObject([
        { id: license.id, status },
      ]);
      if (moment !== validFrom) {
        const beat = await heartbeat('pc');
        expect([await outcome(beat), beat.body.status]).toEqual([
          verdict,
          verdict === '200' ? status : undefined,
        ]);
      }
      expect(await outcome(validate('pc'))).toBe(verdict);
    }

    expect(await ok(user.get(`/licenses/${license.id}`))).toMatchObject({
      usedActivations: 0,
      activations: [{ status: 'EXPIRED', sessionOpen: false }],
    });
  });

  it('gives no grace to a plan without any', async () => {
    const { license, validate } = await world.licensed({ graceDays: 0 });
    await world.moveTo(license.validUntil, { runJobs });

    expect(await outcome(validate('pc'))).toBe('403 LICENSE_EXPIRED');
  });

  it('brings a lapsed licence back without its devices, and tells of the expiry once', async () => {
    const { license, validate, heartbeat } = await world.licensed({ maxActivations: 1 });
    await ok(validate('old'));
    await world.moveTo(later(license.graceUntil, DAY), { runJobs });

    const extended = await ok(
      world.admin.post(`/admin/licenses/${license.id}/extend`, { days: 10, reason: 'Goodwill' }),
    );
    await world.advance(0);

    expect(extended).toMatchObject({
      status: 'ACTIVE',
      validUntil: later(world.now, 10 * DAY),
      usedActivations: 0,
    });
    expect(await outcome(heartbeat('old'))).toBe('404 ACTIVATION_NOT_FOUND');
    expect(await outcome(validate('new'))).toBe('200');
    expect((await world.actions(license.id)).filter((action) => action === 'license.expired')).toHaveLength(
      1,
    );
  });
});

describe('the expiry job', () => {
  it('leaves perpetual, suspended and revoked licences as they are', async () => {
    const [perpetual, suspended, revoked] = await Promise.all([
      world.licensed({ licenseType: 'PERPETUAL', durationDays: 0 }),
      world.licensed(),
      world.licensed(),
    ]);
    await ok(world.admin.post(`/admin/licenses/${suspended.license.id}/suspend`, { reason: 'Dispute' }));
    await ok(world.admin.post(`/admin/licenses/${revoked.license.id}/revoke`, { reason: 'Fraud' }));

    await world.advance(3000 * DAY);

    expect(await ok(perpetual.validate('pc'))).toMatchObject({ status: 'ACTIVE', validUntil: null });
    expect(await outcome(suspended.validate('pc'))).toBe('403 LICENSE_SUSPENDED');
    expect(await outcome(revoked.validate('pc'))).toBe('403 LICENSE_REVOKED');
    const reinstated = await ok(
      world.admin.post(`/admin/licenses/${suspended.license.id}/reinstate`, { reason: 'Settled' }),
    );
    expect(reinstated.status).toBe('EXPIRED_HARD');
  });

  it('raises each event once when two instances sweep 250 licences together', async () => {
    await world.sandbox.addServer();
    const [user, plan] = [await world.signUp(), await world.plan()];
    const validFrom = later(world.now, DAY);
    const licenses = await Promise.all(
      Array.from({ length: 250 }, () => world.issue(user, plan, { validFrom })),
    );

    for (const moment of [
      validFrom,
      licenses[0].validUntil,
      licenses[0].graceUntil,
      later(licenses[0].graceUntil, DAY),
    ]) {
      await world.moveTo(moment);
    }

    const counts = await world.sql(
      `SELECT action, count(*)::int AS events, count(DISTINCT target_id)::int AS licenses
       FROM platform.audit_entries WHERE target_id = ANY($1) GROUP BY action ORDER BY min(id)`,
      [licenses.map(({ id }) => id)],
    );
    expect(counts).toEqual(
      ['issued', 'started', 'grace-began', 'expired'].map((name) => ({
        action: `license.${name}`,
        events: 250,
        licenses: 250,
      })),
    );
  });
});
