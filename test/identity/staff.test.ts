import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { enableSecondFactor } from '../support/second-factor.js';
import { HOUR, later, PASSWORD, useWorld, World } from '../support/world.js';

const world = useWorld();
const act = (actor, { id }, action, extra = {}) =>
  actor.post(`/admin/users/${id}/${action}`, { reason: 'Ticket 7', ...extra });
const login = ({ email }) => world.stranger.post('/auth/login', { email, password: PASSWORD });
const DENIED = '403 ACCESS_DENIED';

describe('a role', () => {
  it('bites at once, with the token that the user already holds', async () => {
    const manager = await world.staff('manager');
    expect(await outcome(manager.get('/admin/licenses'))).toBe('200');

    await ok(act(world.admin, manager, 'role', { role: 'user' }));

    expect(await outcome(manager.get('/admin/licenses'))).toBe(DENIED);
    expect((await world.history(manager.id)).at(-1)).toMatchObject({
      category: 'ADMIN',
      actorId: world.admin.id,
      before: { role: 'manager' },
      after: { role: 'user' },
      reason: 'Ticket 7',
    });
  });

  it('is worth nothing once the sign-in has ended', async () => {
    const support = await world.staff('support');
    await ok(world.stranger.post('/auth/logout', support.account));

    expect(await outcome(support.get('/admin/users'))).toBe('401 UNAUTHORIZED');
  });

  it('of administrator stays with someone when the last two go at once', async () => {
    expect(await outcome(act(world.admin, world.admin, 'disable'))).toBe('409 LAST_ADMIN');
    const admins = [world.admin, await world.staff('admin')];

    expect(await race(2, (n) => act(admins[n], admins[n], 'role', { role: 'user' }))).toEqual({
      200: 1,
      '409 LAST_ADMIN': 1,
    });
    await world.sql(`UPDATE identity.users SET role = 'admin' WHERE id = $1`, [world.admin.id]);
  });
});

describe('disabling an account', () => {
  it('ends its sign-ins for good, and closes the door until it is enabled', async () => {
    const [manager, { user, validate }] = [await world.staff('manager'), await world.licensed()];

    expect(await ok(act(manager, user, 'disable'))).toMatchObject({ status: 'DISABLED', signIns: [] });

    for (const request of [login(user), user.get('/me'), validate('pc')])
      expect(await outcome(request)).toBe('403 ACCOUNT_DISABLED');
    expect((await ok(manager.get('/admin/users?status=disabled'))).items).toMatchObject([{ id: user.id }]);
    await ok(act(manager, user, 'enable'));
    expect([
      await outcome(login(user)),
      await outcome(world.stranger.post('/auth/refresh', user.account)),
    ]).toEqual(['200', '401 INVALID_REFRESH_TOKEN']);
  });

  it('of staff takes an administrator', async () => {
    const [manager, finance] = [await world.staff('manager'), await world.staff('finance')];

    expect([
      await outcome(act(manager, finance, 'disable')),
      await outcome(act(world.admin, finance, 'disable')),
    ]).toEqual([DENIED, '200']);
  });
});

describe('a lost second factor', () => {
  it('is reset by an administrator', async () => {
    const user = await world.signUp();
    await enableSecondFactor(user);

    expect((await ok(act(world.admin, user, 'reset-second-factor'))).secondFactorEnabled).toBe(false);
    expect(await outcome(login(user))).toBe('200');
  });

  it('is not reset by its own holder on a token alone', async () => {
    expect(await outcome(act(world.admin, world.admin, 'reset-second-factor'))).toBe(DENIED);
  });
});

describe('an API key', () => {
  const create = (scopes, creator = world.admin) => creator.post('/admin/api-keys', { name: 'CRM', scopes });
  const withKey = (key, path) => outcome(world.stranger.get(path, { 'x-api-key': key }));

  it('works within its scopes, by either header, until it is revoked', async () => {
    const { id, key } = await ok(create(['users:read']));

    expect([
      await withKey(key, '/admin/users'),
      await outcome(world.stranger.as({ accessToken: key }).get('/admin/users')),
    ]).toEqual(['200', '200']);
    expect([
      await withKey(key, '/admin/orders'),
      await withKey(key, '/me'),
      await withKey(`${key}x`, '/admin/users'),
    ]).toEqual([DENIED, DENIED, '401 UNAUTHORIZED']);
    await ok(world.admin.delete(`/admin/api-keys/${id}`));
    expect(await withKey(key, '/admin/users')).toBe('401 UNAUTHORIZED');
  });

  it('is shown once, stored as a hash, and named in the audit trail', async () => {
    const { id, key } = await ok(create(['users:write']));
    const user = await world.signUp();
    await ok(act(world.stranger.as({ accessToken: key }), user, 'disable'));

    const listed = await ok(world.admin.get('/admin/api-keys'));
    expect(listed.items.find((item) => item.id === id)).toMatchObject({
      prefix: key.slice(0, 11),
      lastUsedAt: world.now,
    });
    expect(
      JSON.stringify([
        listed,
        await world.sql('SELECT * FROM identity.api_keys'),
        await world.history(id),
        world.logs,
      ]),
    ).not.toContain(key);
    expect((await world.history(user.id)).at(-1)).toMatchObject({
      action: 'user.disabled',
      actorId: world.admin.id,
      apiKeyId: id,
    });
  });

  it('cannot hand out access, nor outlast the rights of its creator', async () => {
    const creator = await world.staff('admin');
    const { key } = await ok(create(['users:read', 'users:write'], creator));
    const holder = world.stranger.as({ accessToken: key });
    expect([
      await outcome(create(['access:manage'])),
      await outcome(act(holder, world.admin, 'disable')),
    ]).toEqual(['400 VALIDATION_ERROR', DENIED]);

    await ok(act(world.admin, creator, 'role', { role: 'support' }));
    expect([
      await withKey(key, '/admin/users'),
      await outcome(act(holder, await world.signUp(), 'disable')),
    ]).toEqual(['200', DENIED]);
    await ok(act(world.admin, creator, 'disable'));
    expect(await withKey(key, '/admin/users')).toBe(DENIED);
  });
});

describe('the audit trail', () => {
  it('is searched by person, action and time', async () => {
    const [manager, user] = [await world.staff('manager'), await world.signUp()];
    await world.advance(HOUR);
    await ok(act(manager, user, 'disable'));
    const found = async (search) =>
      (await ok(manager.get(`/admin/audit?${new URLSearchParams(search)}`))).items.map(
        ({ action }) => action,
      );

    expect(await found({ userId: user.id, from: world.now })).toEqual(['user.disabled']);
    expect(await found({ userId: user.id, to: world.now, targetType: 'user' })).toEqual([
      'user.logged-in',
      'user.signed-up',
    ]);
    expect(await found({ actorId: manager.id, action: 'user.disabled', to: later(world.now, 1) })).toEqual([
      'user.disabled',
    ]);
  });
});

describe('with a second factor required of staff', () => {
  const strict = new World();
  beforeAll(() => strict.start({ BULC_STAFF_SECOND_FACTOR: 'required' }));
  afterAll(() => strict.stop());

  it('admin routes open only after enrolment, to the sign-in that enrolled, and customers are not asked', async () => {
    const { admin, stranger, sandbox } = strict;
    await ok(admin.post('/me/password', { password: sandbox.info.admin.password, newPassword: PASSWORD }));
    const earlier = stranger.as(
      await ok(stranger.post('/auth/login', { email: admin.email, password: PASSWORD })),
    );
    expect(await outcome(admin.get('/admin/users'))).toBe('403 SECOND_FACTOR_REQUIRED');
    expect(await outcome((await strict.signUp()).get('/me/licenses'))).toBe('200');

    const { nextOtp: otp } = await enableSecondFactor(admin);

    expect([await outcome(admin.get('/admin/users')), await outcome(earlier.get('/admin/users'))]).toEqual([
      '200',
      '401 UNAUTHORIZED',
    ]);
    await ok(admin.delete('/me/second-factor', { password: PASSWORD, otp }));
    expect(await outcome(admin.get('/admin/users'))).toBe('403 SECOND_FACTOR_REQUIRED');
  });
});
