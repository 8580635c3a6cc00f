import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { DAY, deviceCalls, later, MINUTE, useWorld } from '../support/world.js';

const world = useWorld();
const detail = ({ user, license }) => ok(user.get(`/licenses/${license.id}`));

describe('limits', () => {
  it('admit exactly three of 50 devices at once, over two instances, on a three-device licence', async () => {
    const customer = await world.licensed({ maxActivations: 3, maxConcurrentSessions: 50 });
    const elsewhere = deviceCalls(customer.user.at(await world.sandbox.addServer()), customer.plan.product);

    const tally = await race(50, (n) => (n % 2 ? customer : elsewhere).validate(`pc-${n}`));

    expect(tally).toEqual({ 200: 3, '403 ACTIVATION_LIMIT_EXCEEDED': 47 });
    expect(await detail(customer)).toMatchObject({ usedActivations: 3, activations: { length: 3 } });
  });

  it('admit exactly three of 50 devices at once on a three-session licence, and take no slot for the rest', async () => {
    const customer = await world.licensed({ maxActivations: 50, maxConcurrentSessions: 3 });

    expect(await race(50, (n) => customer.validate(`pc-${n}`))).toEqual({
      200: 3,
      '409 ALL_LICENSES_FULL': 47,
    });
    expect(await detail(customer)).toMatchObject({ usedActivations: 3, openSessions: 3 });
  });

  it('give one device one slot, however often it asks at once', async () => {
    const customer = await world.licensed();

    expect(await race(20, () => customer.validate('pc'))).toEqual({ 200: 20 });
    expect((await detail(customer)).usedActivations).toBe(1);
  });

  it('let one of ten closed sessions reopen by heartbeat when there is room for one', async () => {
    const customer = await world.licensed({ maxActivations: 10, maxConcurrentSessions: 1 });
    for (let n = 0; n < 10; n++) {
      await ok(customer.validate(`pc-${n}`));
      await ok(customer.release(`pc-${n}`, { licenseId: customer.license.id }));
    }

    expect(await race(10, (n) => customer.heartbeat(`pc-${n}`))).toEqual({
      200: 1,
      '409 ALL_LICENSES_FULL': 9,
    });
  });

  it('never free a device slot through silence', async () => {
    const customer = await world.licensed({ maxActivations: 1, durationDays: 365 });
    await ok(
      customer.validate('lost-laptop-0001', { deviceDisplayName: 'Old laptop', clientOs: 'Windows 11' }),
    );
    const lastSeenAt = world.now;
    await world.advance(100 * DAY);

    const { status, body } = await customer.validate('new-laptop');

    expect(status).toBe(403);
    expect(body).toMatchObject({
      valid: false,
      resolution: 'USER_ACTION_REQUIRED',
      actionRequired: 'KICK_REQUIRED',
    });
    expect(body.activeSessions).toEqual([
      {
        licenseId: customer.license.id,
        activationId: expect.any(String),
        productName: 'Smoke Modeller',
        planName: 'Standard',
        deviceDisplayName: 'Old laptop',
        deviceFingerprint: 'lost****0001',
        clientOs: 'Windows 11',
        lastSeenAt,
        isStale: true,
        sessionOpen: true,
      },
    ]);
  });
});

describe('a stale session', () => {
  it('is taken over after exactly 30 minutes of silence, and its device keeps its slot', async () => {
    const customer = await world.licensed({ maxConcurrentSessions: 1 });
    await ok(customer.validate('first'));

    await world.advance(30 * MINUTE - 0.001);
    expect(await outcome(customer.validate('second'))).toBe('409 ALL_LICENSES_FULL');
    await world.advance(0.001);
    expect((await ok(customer.validate('second'))).resolution).toBe('AUTO_RECOVERED');
    expect(await detail(customer)).toMatchObject({ usedActivations: 2, openSessions: 1 });
    expect(await outcome(customer.heartbeat('first'))).toBe('409 ALL_LICENSES_FULL');
  });

  it('is not stale while heartbeats come', async () => {
    const customer = await world.licensed({ maxConcurrentSessions: 1 });
    await ok(customer.validate('first'));
    await world.advance(20 * MINUTE);
    await ok(customer.heartbeat('first'));
    await world.advance(20 * MINUTE);

    expect(await outcome(customer.validate('second'))).toBe('409 ALL_LICENSES_FULL');
  });

  it('goes to one side only when its heartbeat races a newcomer', async () => {
    const customers = await Promise.all(
      Array.from({ length: 10 }, () => world.licensed({ maxConcurrentSessions: 1 })),
    );
    for (const customer of customers) await ok(customer.validate('sleeper'));
    await world.advance(31 * MINUTE);

    for (const { validate, heartbeat } of customers) {
      const tally = await race(2, (n) => (n ? heartbeat('sleeper') : validate('newcomer')));
      expect(tally).toEqual({ 200: 1, '409 ALL_LICENSES_FULL': 1 });
    }
  });
});

describe('force', () => {
  it('removes the named device and admits this one', async () => {
    const { validate, force, heartbeat, license, user } = await world.licensed({ maxActivations: 1 });
    await ok(validate('old'));
    const [{ activationId }] = (await validate('new')).body.activeSessions;

    await ok(force('new', { licenseId: license.id, deactivateActivationIds: [activationId] }));

    expect(await outcome(heartbeat('old'))).toBe('403 ACTIVATION_DEACTIVATED');
    expect((await detail({ user, license })).activations).toMatchObject([
      { deviceFingerprint: 'new', status: 'ACTIVE' },
      { deviceFingerprint: 'old', status: 'INACTIVE', deactivatedReason: 'FORCE_VALIDATE' },
    ]);
  });

  it('removes nothing if one id is foreign, or if the device still would not fit', async () => {
    const [customer, other] = [await world.licensed({ maxConcurrentSessions: 1 }), await world.licensed()];
    const licenseId = customer.license.id;
    await ok(customer.validate('idle'));
    await ok(customer.release('idle', { licenseId }));
    await ok(customer.validate('busy'));
    await ok(other.validate('theirs'));
    const idle = (await detail(customer)).activations.find(
      ({ deviceFingerprint }) => deviceFingerprint === 'idle',
    ).id;
    const theirs = (await detail(other)).activations[0].id;
    const force = (ids) => outcome(customer.force('new', { licenseId, deactivateActivationIds: ids }));

    expect(await force([idle, theirs])).toBe('400 INVALID_ACTIVATION_IDS');
    expect(await force([])).toBe('400 INVALID_ACTIVATION_IDS');
    expect(await force([idle])).toBe('409 ALL_LICENSES_FULL');
    expect([(await detail(customer)).usedActivations, (await detail(other)).usedActivations]).toEqual([2, 1]);
  });

  it('admits one of ten devices that all remove the same one', async () => {
    const customer = await world.licensed({ maxActivations: 1 });
    await ok(customer.validate('old'));
    const request = {
      licenseId: customer.license.id,
      deactivateActivationIds: [(await detail(customer)).activations[0].id],
    };

    expect(await race(10, (n) => customer.force(`new-${n}`, request))).toEqual({
      200: 1,
      '400 INVALID_ACTIVATION_IDS': 9,
    });
  });
});

describe('heartbeat, release and removal', () => {
  it('never add a device', async () => {
    const customer = await world.licensed();

    expect(await outcome(customer.heartbeat('pc'))).toBe('404 ACTIVATION_NOT_FOUND');
    expect(await outcome(customer.release('pc', { licenseId: customer.license.id }))).toBe(
      '404 ACTIVATION_NOT_FOUND',
    );
    expect((await detail(customer)).activations).toEqual([]);
  });

  it('record what the client last said of itself', async () => {
    const customer = await world.licensed();
    await ok(customer.validate('pc', { deviceDisplayName: '연구실 PC', clientVersion: '1.0' }));
    await world.advance(MINUTE);
    await ok(customer.heartbeat('pc', { clientVersion: '1.1' }));

    expect((await detail(customer)).activations).toMatchObject([
      { deviceDisplayName: '연구실 PC', clientVersion: '1.1', lastSeenAt: world.now, lastIp: '127.0.0.1' },
    ]);
  });

  it('free the session on release, and the slot on removal', async () => {
    const { user, license, validate, release, heartbeat } = await world.licensed({
      maxActivations: 2,
      maxConcurrentSessions: 1,
    });
    const odd = "a/b c?'; DROP TABLE--%";
    await ok(validate(odd));

    expect(await outcome(release(odd, { licenseId: license.id }))).toBe('204');
    await ok(validate('second'));
    await ok(release('second', { licenseId: license.id }));
    expect(await outcome(validate('third'))).toBe('403 ACTIVATION_LIMIT_EXCEEDED');
    expect(await outcome(user.delete(`/licenses/${license.id}/activations/${encodeURIComponent(odd)}`))).toBe(
      '204',
    );
    expect(await outcome(heartbeat(odd))).toBe('403 ACTIVATION_DEACTIVATED');
    expect(await outcome(validate(odd))).toBe('200');
    expect((await detail({ user, license })).activations).toHaveLength(2);
  });

  it("put the licence's own refusal before the device's", async () => {
    const { user, license, validate, heartbeat } = await world.licensed();
    await ok(validate('removed'));
    await ok(user.delete(`/licenses/${license.id}/activations/removed`));
    await ok(world.admin.post(`/admin/licenses/${license.id}/suspend`, { reason: 'Chargeback' }));

    expect(await outcome(heartbeat('removed'))).toBe('403 LICENSE_SUSPENDED');
    expect(await outcome(heartbeat('unknown'))).toBe('403 LICENSE_SUSPENDED');
  });
});

describe('among several licences', () => {
  it('validate takes a paid one first, then the trial; a heartbeat stays with the one last used', async () => {
    const { user, plan, license: paid, validate, heartbeat } = await world.licensed({ maxActivations: 1 });
    const trial = await world.issue(
      user,
      await world.plan({ product: plan.product, licenseType: 'TRIAL', durationDays: 90 }),
    );
    await ok(validate('pc', { licenseId: trial.id }));
    await world.advance(1);

    expect((await ok(validate('pc'))).licenseId).toBe(paid.id);
    expect((await ok(validate('laptop'))).licenseId).toBe(trial.id);
    expect((await ok(heartbeat('pc'))).licenseId).toBe(paid.id);
    await ok(world.admin.post(`/admin/licenses/${paid.id}/revoke`, { reason: 'Fraud' }));
    expect(await outcome(heartbeat('pc'))).toBe('403 LICENSE_REVOKED');
    expect((await ok(validate('pc'))).licenseId).toBe(trial.id);
  });

  it('fill all of them and no more under a race', async () => {
    const customer = await world.licensed({ maxActivations: 2 });
    await world.issue(customer.user, customer.plan);

    expect(await race(20, (n) => customer.validate(`pc-${n}`))).toEqual({
      200: 4,
      '403 ACTIVATION_LIMIT_EXCEEDED': 16,
    });
  });

  it('find a product by code in any case or by id, and say so when there is no licence', async () => {
    const { user, plan, license } = await world.licensed();
    const validate = (selector) =>
      outcome(user.post('/licenses/validate', { deviceFingerprint: 'pc', ...selector }));

    expect(await validate({ productCode: ` ${plan.product.code.toLowerCase()} ` })).toBe('200');
    expect(await validate({ productId: plan.product.id })).toBe('200');
    expect(await validate({ productCode: 'NO_SUCH' })).toBe('404 LICENSE_NOT_FOUND');
    expect(await validate({ productCode: 'BULC', licenseId: license.id })).toBe('404 LICENSE_NOT_FOUND');
    expect(await validate({})).toBe('400 VALIDATION_ERROR');
  });

  it('name the state of the one nearest to usable', async () => {
    const { user, plan, license, validate } = await world.licensed();
    await ok(world.admin.post(`/admin/licenses/${license.id}/revoke`, { reason: 'Mistake' }));
    expect(await outcome(validate('pc'))).toBe('403 LICENSE_REVOKED');

    await world.issue(user, plan, { validFrom: later(world.now, DAY) });
    expect(await outcome(validate('pc'))).toBe('403 LICENSE_PENDING');
  });
});
