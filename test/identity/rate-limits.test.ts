import { beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { enableSecondFactor } from '../support/second-factor.js';
import { newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({
  BULC_RATE_LIMITS: 'on',
  BULC_TRUSTED_PROXIES: '1',
  BULC_ADMIN_CALLS_PER_HOUR: '105',
});
const from = (address) => ({ 'x-forwarded-for': address });
let instances;

beforeAll(async () => {
  instances = [world.stranger, world.stranger.at(await world.sandbox.addServer())];
});

describe('rate limits, across two instances', () => {
  it('allow ten wrong passwords from one place, and leave the owner free to sign in from another', async () => {
    const { email } = await world.signUp();
    const login = (n, password, address) =>
      instances[n % 2].post('/auth/login', { email, password }, from(address));

    expect(await race(25, (n) => login(n, 'a wrong guess', '192.0.2.1'))).toEqual({
      '401 INVALID_CREDENTIALS': 10,
      '429 RATE_LIMITED': 15,
    });
    const blocked = await login(0, PASSWORD, '192.0.2.1');
    expect(blocked.status).toBe(429);
    expect(Number(blocked.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(await outcome(login(1, PASSWORD, '192.0.2.2'))).toBe('200');
  });

  it('allow a hundred guesses at one account from many places', async () => {
    const email = newEmail();
    const guess = (n) =>
      instances[n % 2].post('/auth/login', { email, password: 'guess' }, from(`198.51.100.${n}`));

    expect(await race(105, guess)).toEqual({ '401 INVALID_CREDENTIALS': 100, '429 RATE_LIMITED': 5 });
  });

  it.each([
    ['send-verification', 60],
    ['signup', 60],
    ['login', 60],
    ['refresh', 300],
    ['logout', 300],
  ])('cap /auth/%s at %i calls from one IPv6 network', async (route, limit) => {
    const call = (n) => instances[n % 2].post(`/auth/${route}`, {}, from(`2001:db8::${n + 1}`));

    expect(await race(limit + 5, call)).toEqual({ '400 VALIDATION_ERROR': limit, '429 RATE_LIMITED': 5 });
  });

  it('allow each member of staff and each API key 100 admin calls a minute, and no more than is set an hour', async () => {
    const support = await world.staff('support');
    const { key } = await ok(world.admin.post('/admin/api-keys', { name: 'CRM', scopes: ['catalog:read'] }));
    const call = (caller) => (n) => caller.at(instances[n % 2].baseUrl).get('/admin/products');

    for (const caller of [support, world.stranger.as({ accessToken: key })]) {
      expect(await race(110, call(caller))).toEqual({ 200: 100, '429 RATE_LIMITED': 10 });
    }
    await world.sql(`DELETE FROM platform.rate_limits WHERE key LIKE 'admin-minute%'`);
    expect(await race(10, call(support))).toEqual({ 200: 5, '429 RATE_LIMITED': 5 });
  });

  it('do not count a service that meters usage', async () => {
    const { key } = await ok(world.admin.post('/admin/api-keys', { name: 'Meter', scopes: ['usage:write'] }));
    const service = world.stranger.as({ accessToken: key });

    expect(await race(110, () => service.post('/admin/usage/check'))).toEqual({
      '400 VALIDATION_ERROR': 110,
    });
  });

  it('allow five guesses at a second factor, and ten at the password behind a stolen token', async () => {
    const user = await world.signUp();
    await enableSecondFactor(user);
    const guess = (n) =>
      instances[n % 2].post(
        '/auth/login',
        { email: user.email, password: PASSWORD, otp: 'AAAA' },
        from(`203.0.113.${n}`),
      );

    expect(await race(8, guess)).toEqual({ '401 INVALID_SECOND_FACTOR': 5, '429 RATE_LIMITED': 3 });
    expect(await race(12, () => user.delete('/me', { password: 'guess' }))).toEqual({
      '403 WRONG_PASSWORD': 10,
      '429 RATE_LIMITED': 2,
    });
  });

  it('allow a user ten tries at a redeem code', async () => {
    const user = await world.signUp();
    const guess = (n) => user.at(instances[n % 2].baseUrl).post('/redeem', { code: `GUESS-${n}` });

    expect(await race(14, guess)).toEqual({ '404 REDEEM_CODE_NOT_FOUND': 10, '429 RATE_LIMITED': 4 });
  });

  it('allow a user twenty tries with cards an hour, and thirty invoice PDFs a minute', async () => {
    const user = await world.signUp();
    const { customerKey } = await ok(user.get('/me/billing'));
    const at = (n) => user.at(instances[n % 2].baseUrl);

    expect(
      await race(23, (n) => at(n).post('/payment-methods', { customerKey, authKey: `guess-${n}` })),
    ).toEqual({ '402 CARD_REJECTED': 20, '429 RATE_LIMITED': 3 });
    expect(await race(1, () => user.post('/subscriptions', { priceId: user.id }))).toEqual({
      '429 RATE_LIMITED': 1,
    });
    expect(await race(33, (n) => at(n).get(`/invoices/${user.id}/pdf`))).toEqual({
      '404 INVOICE_NOT_FOUND': 30,
      '429 RATE_LIMITED': 3,
    });
  });

  it('allow five exports an hour and a hundred invitations a day', async () => {
    const user = await world.signUp();
    const { id } = await ok(user.post('/organizations', { name: 'Lab' }));

    expect(await race(7, () => user.get('/me/export'))).toEqual({ 200: 5, '429 RATE_LIMITED': 2 });
    expect(
      await race(103, () => user.post(`/organizations/${id}/invitations`, { email: newEmail() })),
    ).toEqual({ 201: 100, '429 RATE_LIMITED': 3 });
  });
});
