import { describe, expect, it } from '@jest/globals';
import {
  createLocalJWKSet,
  decodeJwt,
  exportSPKI,
  generateKeyPair,
  importJWK,
  jwtVerify,
  SignJWT,
  UnsecuredJWT,
} from 'jose';
import { ok, outcome, race } from '../support/client.js';
import { DAY, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
const login = (email, password = PASSWORD) => world.stranger.post('/auth/login', { email, password });
const refresh = ({ refreshToken }) => world.stranger.post('/auth/refresh', { refreshToken });
const ENDED = '401 INVALID_REFRESH_TOKEN';

describe('logging in', () => {
  it('takes the address in any case, and only the right password', async () => {
    const { email } = await world.signUp();

    expect(await outcome(login(` ${email.toUpperCase()} `))).toBe('200');
    expect(await outcome(login(email, PASSWORD.toUpperCase()))).toBe('401 INVALID_CREDENTIALS');
    expect(await outcome(login(email, `${PASSWORD} `))).toBe('401 INVALID_CREDENTIALS');
  });

  it('matches a Korean password however the keyboard composes it', async () => {
    const { email } = await world.signUp({ password: '불꽃과 연기 2027'.normalize('NFD') });

    expect(await outcome(login(email, '불꽃과 연기 2027'))).toBe('200');
  });
});

describe('an access token', () => {
  it('verifies against the published keys and lasts 15 real minutes, wherever business time is', async () => {
    await world.advance(400 * DAY);
    const user = await world.signUp();
    const keys = createLocalJWKSet(await ok(world.stranger.get('//.well-known/jwks.json')));

    const { payload } = await jwtVerify(user.account.accessToken, keys, {
      algorithms: ['RS256'],
      maxTokenAge: 60,
    });

    expect(payload).toMatchObject({
      sub: user.id,
      email: user.email,
      type: 'access',
      exp: payload.iat + 900,
    });
  });

  it('is refused when unsigned, signed by another key, or keyed with the public key', async () => {
    const claims = decodeJwt((await world.signUp()).account.accessToken);
    const { keys } = await ok(world.stranger.get('//.well-known/jwks.json'));
    const publicPem = await exportSPKI(await importJWK(keys[0], 'RS256', { extractable: true }));
    const sign = (alg, key) => new SignJWT(claims).setProtectedHeader({ alg, kid: keys[0].kid }).sign(key);
    const forgeries = [
      new UnsecuredJWT(claims).encode(),
      await sign('RS256', (await generateKeyPair('RS256')).privateKey),
      await sign('HS256', new TextEncoder().encode(publicPem)),
      'not.a.token',
    ];

    for (const accessToken of forgeries) {
      expect(await outcome(world.stranger.as({ accessToken }).get('/me'))).toBe('401 UNAUTHORIZED');
    }
  });
});

describe('a refresh token', () => {
  it('works once, and its reuse ends the whole family but no other sign-in', async () => {
    const { account: first, email } = await world.signUp();
    const elsewhere = await ok(login(email));
    const second = await ok(refresh(first));
    const third = await ok(refresh(second));

    expect(await outcome(refresh(first))).toBe(ENDED);
    expect(await outcome(refresh(third))).toBe(ENDED);
    expect(await outcome(refresh(elsewhere))).toBe('200');
    expect(await world.actions(first.user.id)).toContain('user.refresh-token-reused');
  });

  it('gives one new pair when presented ten times at once', async () => {
    const { account } = await world.signUp();

    expect(await race(10, () => refresh(account))).toEqual({ 200: 1, [ENDED]: 9 });
  });

  it('ends at logout, which can be repeated', async () => {
    const { account } = await world.signUp();
    const logout = () => outcome(world.stranger.post('/auth/logout', { refreshToken: account.refreshToken }));

    expect([await logout(), await logout()]).toEqual(['204', '204']);
    expect(await outcome(refresh(account))).toBe(ENDED);
    expect(await world.actions(account.user.id)).toEqual([
      'user.signed-up',
      'user.logged-in',
      'user.logged-out',
    ]);
  });

  it('runs out by real time, not by business time', async () => {
    const { account } = await world.signUp();
    await world.advance(60 * DAY);
    const next = await ok(refresh(account));

    await world.sql(
      `UPDATE identity.refresh_tokens SET expires_at = expires_at - interval '30 days 5 seconds'`,
    );

    expect(await outcome(refresh(next))).toBe(ENDED);
  });
});
