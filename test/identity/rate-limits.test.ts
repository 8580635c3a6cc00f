import { beforeAll, describe, expect, it } from '@jest/globals';
import { outcome, race } from '../support/client.js';
import { newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({ BULC_RATE_LIMITS: 'on', BULC_TRUSTED_PROXIES: '1' });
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
});
