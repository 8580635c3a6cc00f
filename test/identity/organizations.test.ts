import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { newPrice } from '../support/shop.js';
import { DAY, deviceCalls, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
const DENIED = '403 ACCESS_DENIED';
const rolesIn = async ({ path, member }) =>
  Object.fromEntries(
    (await ok(member.get(`${path}/members`))).items.map(({ userId, role }) => [userId, role]),
  );

async function pool(terms = {}) {
  const [team, plan] = [await world.organization(), await world.plan(terms)];
  const license = await world.issue(team, plan, { ownerType: 'ORG' });
  return { ...team, license, on: (user) => deviceCalls(user, plan.product) };
}

describe('an organization', () => {
  it('keeps a billing address and a checked business number', async () => {
    const user = await world.signUp();
    const create = (details) => user.post('/organizations', { name: 'Lab', ...details });

    const { id, ...created } = await ok(
      create({ billingEmail: ' Tax@Example.com', businessNumber: '１２３ ４５ ６７８９１' }),
    );

    expect(created).toMatchObject({
      role: 'owner',
      billingEmail: 'tax@example.com',
      businessNumber: '123-45-67891',
    });
    expect((await create({ businessNumber: '123-45-67890' })).body.details[0].field).toBe('businessNumber');
    expect((await ok(create({ countryCode: 'EU', businessNumber: 'DE123456789' }))).businessNumber).toBe(
      'DE123456789',
    );
    expect(await ok(user.put(`/organizations/${id}`, { billingEmail: null }))).toMatchObject({
      name: 'Lab',
      billingEmail: null,
      businessNumber: '123-45-67891',
    });
    expect((await ok(world.admin.get('/admin/organizations?q=45-67891'))).items).toMatchObject([{ id }]);
  });

  it('is one of at most twenty that a user founds, even at once', async () => {
    const user = await world.signUp();

    expect(await race(23, () => user.post('/organizations', { name: 'Lab' }))).toEqual({
      201: 20,
      '409 TOO_MANY_ORGANIZATIONS': 3,
    });
  });
});

describe('an invitation', () => {
  it('is mailed, waits for a sign-up, and is accepted once and only by its address', async () => {
    const [{ path, admin, member }, email] = [await world.organization(), newEmail()];
    const { id } = await ok(admin.post(`${path}/invitations`, { email: email.toUpperCase() }));
    expect((await world.mailsTo(email))[0]).toMatchObject({
      subject: expect.stringContaining('소방 연구소'),
      text: expect.stringContaining(id),
    });
    expect(await outcome(member.post(`/invitations/${id}/accept`))).toBe(DENIED);
    const invitee = await world.signUp({ email });
    expect((await ok(invitee.get('/invitations'))).items).toMatchObject([
      { id, organizationName: '소방 연구소' },
    ]);

    expect(await race(5, () => invitee.post(`/invitations/${id}/accept`))).toEqual({
      200: 1,
      '404 INVITATION_NOT_FOUND': 4,
    });

    expect((await ok(invitee.get('/organizations'))).items).toMatchObject([{ role: 'member' }]);
    expect(await outcome(admin.post(`${path}/invitations`, { email }))).toBe('409 ALREADY_MEMBER');
  });

  it.each([
    ['withdrawn', ({ path, owner }, _user, id) => ok(owner.delete(`${path}/invitations/${id}`))],
    ['declined', (_team, user, id) => ok(user.post(`/invitations/${id}/decline`))],
    ['replaced', ({ path, owner }, { email }) => ok(owner.post(`${path}/invitations`, { email }))],
    ['seven days old', () => world.advance(7 * DAY, { runJobs: false })],
  ])('cannot be accepted once %s', async (_what, spoil) => {
    const [team, user] = [await world.organization(), await world.signUp()];
    const { id } = await ok(team.owner.post(`${team.path}/invitations`, { email: user.email }));

    await spoil(team, user, id);

    expect(await outcome(user.post(`/invitations/${id}/accept`))).toBe('404 INVITATION_NOT_FOUND');
  });
});

describe('an admin', () => {
  it("cannot undo the owner's invitation of an admin, nor leave one of their own behind", async () => {
    const [{ path, owner, admin }, friend, email] = [
      await world.organization(),
      await world.signUp(),
      newEmail(),
    ];
    const senior = await ok(owner.post(`${path}/invitations`, { email, role: 'admin' }));
    const own = await ok(admin.post(`${path}/invitations`, { email: friend.email }));
    expect([
      await outcome(admin.post(`${path}/invitations`, { email })),
      await outcome(admin.delete(`${path}/invitations/${senior.id}`)),
    ]).toEqual([DENIED, DENIED]);

    await ok(owner.delete(`${path}/members/${admin.id}`));

    expect(await outcome(friend.post(`/invitations/${own.id}/accept`))).toBe('404 INVITATION_NOT_FOUND');
  });
});

describe('an owner', () => {
  it('cannot hand over to a disabled member, and is replaced by staff when gone', async () => {
    const team = await world.organization();
    const disable = ({ id }) =>
      ok(world.admin.post(`/admin/users/${id}/disable`, { reason: 'Left the company' }));
    await disable(team.admin);
    expect(await outcome(team.owner.post(`${team.path}/transfer-ownership`, { userId: team.admin.id }))).toBe(
      '409 MEMBER_DISABLED',
    );
    await disable(team.owner);

    await ok(
      world.admin.post(`/admin${team.path}/transfer-ownership`, {
        userId: team.member.id,
        reason: 'Letter from the company',
      }),
    );

    expect(await rolesIn(team)).toMatchObject({ [team.member.id]: 'owner', [team.owner.id]: 'admin' });
  });

  it('deletes an organization once it is empty, which revokes its licences', async () => {
    const { path, owner, admin, member, license } = await pool();
    const remove = () => outcome(owner.delete(path, { password: PASSWORD }));
    expect(await remove()).toBe('409 ORGANIZATION_NOT_EMPTY');
    for (const user of [admin, member]) await ok(user.post(`${path}/leave`));

    expect([await remove(), (await ok(owner.get('/organizations'))).items]).toEqual(['204', []]);
    expect((await ok(world.admin.get(`/admin/licenses/${license.id}`))).status).toBe('REVOKED');
  });
});

describe('roles', () => {
  it('let each manage only those below it', async () => {
    const { path, owner, admin, member, join } = await world.organization();
    const secondAdmin = await join(await world.signUp(), 'admin');

    for (const request of [
      member.post(`${path}/invitations`, { email: newEmail() }),
      member.get(`${path}/invitations`),
      member.put(path, { name: 'Mine' }),
      member.delete(`${path}/members/${admin.id}`),
      admin.post(`${path}/invitations`, { email: newEmail(), role: 'admin' }),
      admin.delete(`${path}/members/${secondAdmin.id}`),
      admin.delete(`${path}/members/${owner.id}`),
      admin.put(`${path}/members/${member.id}`, { role: 'admin' }),
      admin.post(`${path}/transfer-ownership`, { userId: admin.id }),
    ]) {
      expect(await outcome(request)).toBe(DENIED);
    }
    await ok(owner.put(`${path}/members/${secondAdmin.id}`, { role: 'member' }));
    expect(await outcome(admin.delete(`${path}/members/${secondAdmin.id}`))).toBe('204');
  });

  it('always include exactly one owner', async () => {
    const team = await world.organization();
    const { path, owner, admin, member } = team;
    expect(await outcome(owner.post(`${path}/leave`))).toBe('409 OWNER_MUST_TRANSFER');
    expect(await outcome(owner.put(`${path}/members/${owner.id}`, { role: 'member' }))).toBe(
      '409 OWNER_MUST_TRANSFER',
    );
    expect(await outcome(owner.post(`${path}/transfer-ownership`, { userId: world.admin.id }))).toBe(
      '404 MEMBER_NOT_FOUND',
    );

    expect(
      await race(2, (n) => owner.post(`${path}/transfer-ownership`, { userId: [admin, member][n].id })),
    ).toEqual({ 204: 1, [DENIED]: 1 });

    const roles = await rolesIn(team);
    expect([roles[owner.id], Object.values(roles).filter((role) => role === 'owner').length]).toEqual([
      'admin',
      1,
    ]);
    expect(await outcome(owner.post(`${path}/leave`))).toBe('204');
  });

  it('hide an address from plain members if its user wants that', async () => {
    const { path, owner, admin, member } = await world.organization();
    await ok(admin.put('/me', { showEmailToMembers: false }));
    const seenBy = async (viewer) =>
      (await ok(viewer.get(`${path}/members`))).items.find(({ userId }) => userId === admin.id).email;

    expect([await seenBy(member), await seenBy(owner)]).toEqual([null, admin.email]);
  });
});

describe('buying for an organization', () => {
  it('is for its owner and admins, and makes licence and subscription its own', async () => {
    const [{ id: organizationId, owner, admin, member }, price] = [
      await world.organization(),
      await newPrice(world),
    ];
    const request = { priceId: price.id, organizationId };
    const buy = async (placer, payer) => {
      const { orderId, amount } = await ok(placer.post('/orders', request));
      return ok(payer.post('/payments/confirm', await world.control('/toss/pay', { orderId, amount })));
    };
    expect(await outcome(member.post('/orders', request))).toBe(DENIED);

    const [first, second] = [await buy(admin, admin), await buy(admin, owner)];

    expect(second).toMatchObject({ ownerType: 'ORG', ownerId: organizationId, licenseId: first.licenseId });
    expect((await ok(deviceCalls(member, price.product).validate('pc'))).licenseId).toBe(first.licenseId);
    expect((await ok(owner.get(`/orders?organizationId=${organizationId}`))).items).toHaveLength(2);
    expect((await ok(owner.get(`/subscriptions?organizationId=${organizationId}`))).items).toMatchObject([
      { id: first.subscriptionId },
    ]);
    expect((await ok(admin.get('/orders'))).items).toEqual([]);
    for (const path of [
      `/orders/${first.orderId}`,
      `/subscriptions/${first.subscriptionId}`,
      `/orders?organizationId=${organizationId}`,
    ]) {
      expect(await outcome(member.get(path))).toBe(DENIED);
    }
    expect(
      await outcome(
        admin.post('/orders', { priceId: (await newPrice(world, { plan: { product: price.product } })).id }),
      ),
    ).toBe('201');
  });
});

describe("an organization's licence", () => {
  it('is one pool: three of 30 devices of three members get in', async () => {
    const { owner, admin, member, on } = await pool({ maxActivations: 3 });

    expect(await race(30, (n) => on([owner, admin, member][n % 3]).validate(`pc-${n}`))).toEqual({
      200: 3,
      '403 ACTIVATION_LIMIT_EXCEEDED': 27,
    });
  });

  it('shows a member, and lets them remove, only their own devices', async () => {
    const { owner, admin, member, license, on } = await pool({ maxActivations: 2, allowOfflineDays: 5 });
    const path = `/licenses/${license.id}`;
    await ok(on(owner).validate('boss-pc'));
    await ok(on(member).validate('my-pc'));
    const boss = (await ok(admin.get(path))).activations.find(({ userId }) => userId === owner.id);

    expect(await ok(member.get(path))).toMatchObject({
      usedActivations: 2,
      activations: [{ deviceFingerprint: 'my-pc' }],
    });
    expect((await on(member).validate('new-pc')).body.activeSessions).toHaveLength(1);
    for (const request of [
      on(member).force('new-pc', { licenseId: license.id, deactivateActivationIds: [boss.id] }),
      on(member).release('boss-pc', { licenseId: license.id }),
      member.delete(`${path}/activations/boss-pc`),
    ]) {
      expect(await outcome(request)).toBe(DENIED);
    }
    expect(await outcome(on(member).heartbeat('boss-pc'))).toBe('404 ACTIVATION_NOT_FOUND');
    await ok(admin.delete(`${path}/activations/boss-pc`));
    expect([
      (await ok(member.get(`${path}/revoked-offline-tokens`))).items.length,
      (await ok(admin.get(`${path}/revoked-offline-tokens`))).items.length,
    ]).toEqual([0, 1]);
  });

  it('counts a shared machine once, and keeps nothing of its earlier user', async () => {
    const { admin, member, license, on } = await pool({ maxActivations: 1, allowOfflineDays: 5 });
    const { offlineToken } = await ok(on(admin).validate('lab-pc', { deviceDisplayName: "Dave's login" }));

    expect((await ok(on(member).validate('lab-pc'))).offlineToken).not.toBe(offlineToken);
    expect((await ok(admin.get(`/licenses/${license.id}`))).activations).toMatchObject([
      { userId: member.id, deviceDisplayName: null },
    ]);
    expect((await ok(admin.get(`/licenses/${license.id}/revoked-offline-tokens`))).items).toHaveLength(1);

    expect([
      await outcome(on(member).validate('lab-pc')),
      await outcome(on(member).heartbeat('lab-pc')),
    ]).toEqual(['200', '200']);
  });

  it('is lost at the next heartbeat on leaving, which frees the slot', async () => {
    const { path, admin, member, license, on } = await pool({ maxActivations: 1 });
    await ok(on(member).validate('my-pc'));

    await ok(member.post(`${path}/leave`));

    expect([
      await outcome(on(member).heartbeat('my-pc')),
      await outcome(member.get(`/licenses/${license.id}`)),
    ]).toEqual(['404 LICENSE_NOT_FOUND', DENIED]);
    expect(await outcome(on(admin).validate('next-pc'))).toBe('200');
  });

  it('keeps no device of a member who is removed while validating', async () => {
    const { path, owner, member, license, on } = await pool({
      maxActivations: 50,
      maxConcurrentSessions: 50,
    });

    await race(21, (n) =>
      n === 10 ? owner.delete(`${path}/members/${member.id}`) : on(member).validate(`pc-${n}`),
    );

    expect((await ok(owner.get(`/licenses/${license.id}`))).usedActivations).toBe(0);
  });
});
