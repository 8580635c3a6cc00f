import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { DAY, deviceCalls, MINUTE, useWorld } from '../support/world.js';

const world = useWorld();

const ONE_EACH = { maxActivations: 1, maxConcurrentSessions: 1 };
const NAMED = { ...ONE_EACH, seating: 'NAMED' };
const claimsOf = (token) => JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString());

async function team(terms, seats) {
  const [organization, plan] = await Promise.all([world.organization(), world.plan(terms)]);
  const license = await world.issue(organization, plan, { ownerType: 'ORG', seats });
  const path = `/licenses/${license.id}`;
  return {
    ...organization,
    plan,
    license,
    at: (user) => deviceCalls(user, plan.product),
    assign: (user, body = {}) => organization.admin.put(`${path}/seats/${user.id}`, body),
    withdraw: (user) => organization.admin.delete(`${path}/seats/${user.id}`),
    shown: (user = organization.admin) => ok(user.get(path)),
    staffDo: (action, body) => world.admin.post(`/admin${path}/${action}`, { reason: 'Test', ...body }),
  };
}

describe('named seats', () => {
  it('let in only who holds one, each with devices of their own', async () => {
    const { member, owner, at, assign, shown, plan } = await team(NAMED, 2);
    const listed = async (user) =>
      (await ok(user.get(`/me/licenses?productCode=${plan.product.code}`))).licenses;
    expect((await at(member).validate('a')).body).toMatchObject({
      errorCode: 'LICENSE_NOT_FOUND',
      errorMessage: expect.stringMatching(/no seat/),
    });
    expect([await listed(member), await listed(owner)]).toMatchObject([[], [{ mySeat: null }]]);

    await ok(assign(member));
    await ok(assign(owner));

    expect(await outcome(at(member).validate('a'))).toBe('200');
    expect(await outcome(at(member).validate('b'))).toBe('403 ACTIVATION_LIMIT_EXCEEDED');
    expect(await outcome(at(owner).validate('b'))).toBe('200');
    expect(await shown(member)).toMatchObject({
      seats: 2,
      usedSeats: 2,
      maxActivations: 2,
      mySeat: 'MEMBER',
    });
  });

  it('give the last one to exactly one of 100 parallel requests', async () => {
    const { owner, admin, member, join, assign, shown } = await team(NAMED, 2);
    const candidates = [admin, member, await join(await world.signUp()), await join(await world.signUp())];
    await ok(assign(owner));

    expect(await race(100, (n) => assign(candidates[n % 4]))).toEqual({
      200: 25,
      '409 SEAT_LIMIT_EXCEEDED': 75,
    });
    expect((await shown()).usedSeats).toBe(2);
  });

  it.each([
    ['it is withdrawn', ({ withdraw, member }) => withdraw(member), '403 ACTIVATION_DEACTIVATED'],
    [
      'they leave',
      ({ path, member }) => member.delete(`${path}/members/${member.id}`),
      '404 LICENSE_NOT_FOUND',
    ],
  ])("take a member's devices and offline tokens when %s", async (_when, end, refusal) => {
    const office = await team({ ...NAMED, allowOfflineDays: 7 }, 1);
    const { member, owner, at, assign, shown, license } = office;
    await ok(assign(member));
    await ok(at(member).validate('a'));

    await ok(end(office));

    expect([await outcome(at(member).heartbeat('a')), await outcome(at(member).validate('a'))]).toEqual([
      refusal,
      '404 LICENSE_NOT_FOUND',
    ]);
    expect(await shown()).toMatchObject({ usedSeats: 0, usedActivations: 0 });
    expect((await ok(owner.get(`/licenses/${license.id}/revoked-offline-tokens`))).items).toHaveLength(1);
    expect(await outcome(assign(owner))).toBe('200');
  });

  it('leave nobody a seat or a device who leaves while getting it', async () => {
    const { member, path, assign, at, shown } = await team(NAMED, 1);

    await Promise.all([
      assign(member),
      at(member).validate('a'),
      member.delete(`${path}/members/${member.id}`),
      assign(member),
      at(member).validate('a'),
    ]);

    expect(await shown()).toMatchObject({ usedSeats: 0, usedActivations: 0 });
  });

  it('cannot be passed round beyond the transfer limit', async () => {
    const { member, owner, admin, at, assign, withdraw } = await team(
      { ...NAMED, maxTransfersPer30Days: 1 },
      1,
    );
    const answers = [];

    for (const user of [member, owner, admin]) {
      await ok(assign(user));
      answers.push(await outcome(at(user).validate(user.id)));
      await ok(withdraw(user));
    }

    expect(answers).toEqual(['200', '200', '403 TRANSFER_LIMIT_EXCEEDED']);
  });

  it('count a shared machine against whoever uses it', async () => {
    const { member, owner, at, assign } = await team(NAMED, 2);
    await Promise.all([assign(member), assign(owner)]);
    await ok(at(member).validate('shared'));
    await ok(at(owner).validate('own'));

    expect(await outcome(at(owner).validate('shared'))).toBe('403 ACTIVATION_LIMIT_EXCEEDED');
  });

  it('come with free guest seats, which have their own entitlements', async () => {
    const { member, owner, admin, at, assign, shown } = await team(
      { ...NAMED, guestsPerSeat: 1, guestEntitlements: ['view'] },
      1,
    );
    await ok(assign(owner));
    await ok(assign(member, { isGuest: true }));
    expect([await outcome(assign(admin, { isGuest: true })), await outcome(assign(member))]).toEqual(
      Array(2).fill('409 SEAT_LIMIT_EXCEEDED'),
    );

    expect((await ok(at(member).validate('a'))).entitlements).toEqual(['view']);
    expect(claimsOf((await ok(at(member).heartbeat('a'))).sessionToken).ent).toEqual(['view']);
    expect(await shown()).toMatchObject({ guestSeats: 1, usedGuestSeats: 1, usedSeats: 1 });
  });

  it("are managed by the organization's admins, for its members", async () => {
    const { member, admin, assign, withdraw, license } = await team(NAMED, 2);
    const path = `/licenses/${license.id}/seats`;
    await ok(assign(member));

    expect([await outcome(member.put(`${path}/${member.id}`, {})), await outcome(member.get(path))]).toEqual(
      Array(2).fill('403 ACCESS_DENIED'),
    );
    expect([await outcome(assign(await world.signUp())), await outcome(withdraw(admin))]).toEqual([
      '404 MEMBER_NOT_FOUND',
      '404 SEAT_NOT_FOUND',
    ]);
    expect((await ok(admin.get(path))).items).toMatchObject([
      { userId: member.id, email: member.email, isGuest: false },
    ]);
  });

  it('cannot be reduced below those in use, and are emptied by a transfer', async () => {
    const { member, owner, assign, staffDo } = await team(NAMED, 3);
    await Promise.all([assign(member), assign(owner)]);

    expect((await staffDo('override', { seats: 1 })).body).toMatchObject({
      error: 'SEATS_OVER_LIMIT',
      details: { excess: 1 },
    });
    expect((await ok(staffDo('override', { seats: 2 }))).seats).toBe(2);
    const { id: ownerId } = await ok(owner.post('/organizations', { name: 'Spin-off' }));
    expect((await ok(staffDo('transfer', { ownerType: 'ORG', ownerId }))).usedSeats).toBe(0);
  });
});

describe('floating seats', () => {
  it('are one pool for all members: 100 parallel starts on 10 seats admit exactly 10', async () => {
    const { member, owner, admin, at, assign, shown } = await team(
      { maxActivations: 20, maxConcurrentSessions: 1 },
      10,
    );

    expect(await race(100, (n) => at([member, owner, admin][n % 3]).validate(`pc-${n}`))).toEqual({
      200: 10,
      '409 ALL_LICENSES_FULL': 90,
    });
    expect(await shown()).toMatchObject({ seating: 'FLOATING', maxConcurrentSessions: 10, openSessions: 10 });
    expect(await outcome(assign(member))).toBe('409 SEATS_NOT_NAMED');
  });
});

describe("an organization's trial", () => {
  it('is had once by an organization and once by a person, who gets the first seat', async () => {
    const [{ owner, member, path }, plan] = await Promise.all([
      world.organization(),
      world.plan({ ...NAMED, licenseType: 'TRIAL', durationDays: 14, organizationTrialSeats: 5 }),
    ]);
    const start = (user, at = path, { code } = plan.product) =>
      user.post(`${at}/trials`, { productCode: code.toLowerCase() });

    expect(await outcome(start(member))).toBe('403 ACCESS_DENIED');
    expect(await race(4, () => start(owner))).toEqual({ 201: 1, '409 TRIAL_ALREADY_USED': 3 });
    expect((await ok(owner.get(`/me/licenses?productCode=${plan.product.code}`))).licenses).toMatchObject([
      { seats: 5, mySeat: 'MEMBER' },
    ]);
    const another = await ok(owner.post('/organizations', { name: 'Again' }));
    expect(await outcome(start(owner, `/organizations/${another.id}`))).toBe('409 TRIAL_ALREADY_USED');
    expect(await outcome(start(owner, path, (await world.plan()).product))).toBe('409 TRIAL_NOT_AVAILABLE');
  });
});

describe("a product's free plan", () => {
  const FREE = {
    licenseType: 'PERPETUAL',
    isFreePlan: true,
    entitlements: ['free'],
    values: { maxUploadMb: 5, support: 'community' },
  };

  it('is issued once, when it is first needed, and its values reach the token', async () => {
    const [user, { product }] = await Promise.all([world.signUp(), world.plan(FREE)]);
    const { validate, heartbeat } = deviceCalls(user, product);

    expect(await race(6, () => validate('pc'))).toEqual({ 200: 6 });

    expect((await ok(user.get(`/me/licenses?productCode=${product.code}`))).licenses).toMatchObject([
      { isFreePlan: true, validUntil: null },
    ]);
    const { values, sessionToken } = await ok(heartbeat('pc'));
    expect([values, claimsOf(sessionToken).val]).toEqual([FREE.values, FREE.values]);
  });

  it('yields to a trial and to a paid licence, and applies again when they are over', async () => {
    const [user, { product }] = await Promise.all([world.signUp(), world.plan(FREE)]);
    const unlocked = async () => (await ok(deviceCalls(user, product).validate('pc'))).entitlements;
    expect(await unlocked()).toEqual(['free']);
    await world.issue(user, await world.plan({ product, licenseType: 'TRIAL', entitlements: ['trial'] }));
    await world.advance(MINUTE);
    expect(await unlocked()).toEqual(['trial']);
    await world.issue(user, await world.plan({ product }));
    expect(await unlocked()).toEqual(['core']);

    await world.advance(40 * DAY);

    expect(await unlocked()).toEqual(['free']);
  });

  it('stays revoked, and a product has only one', async () => {
    const [user, { product }] = await Promise.all([world.signUp(), world.plan(FREE)]);
    const { validate } = deviceCalls(user, product);
    await ok(
      world.admin.post(`/admin/licenses/${(await ok(validate('pc'))).licenseId}/revoke`, { reason: 'Abuse' }),
    );

    expect(await outcome(validate('pc'))).toBe('403 LICENSE_REVOKED');
    await expect(world.plan({ ...FREE, product })).rejects.toThrow(/FREE_PLAN_EXISTS/);
  });
});
