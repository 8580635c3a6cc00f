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

const SHOP = 'https://shop.example.com';
const world = useWorld({ BULC_ALLOWED_ORIGINS: 'https://Shop.example.com/, http://localhost:5173' });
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

describe('a session cookie', () => {
  const ASKED = { 'x-requested-with': 'test' };

  async function session(headers = ASKED) {
    const user = await world.signUp();
    const answer = await world.stranger.post(
      '/auth/session',
      { refreshToken: user.account.refreshToken },
      headers,
    );
    const cookie = answer.headers.get('set-cookie');
    const call = (method, path, more = {}) =>
      world.stranger.send(method, `/auth/session${path}`, undefined, {
        cookie: cookie.split(';')[0],
        ...ASKED,
        ...more,
      });
    return { user, answer, cookie, call, resume: (more) => call('POST', '/resume', more) };
  }

  it('holds a refresh token that is in no body, and opens no other route', async () => {
    const { user, answer, cookie, resume } = await session();
    const resumed = await ok(resume());

    expect(cookie).toMatch(/^bulc_session=[\w-]{43}; Max-Age=2592000; .*HttpOnly; SameSite=Strict$/);
    for (const body of [answer.body, resumed])
      expect(Object.keys(body).sort()).toEqual(['accessToken', 'expiresIn', 'user']);
    expect(await ok(user.as(resumed).get('/me'))).toMatchObject({ id: user.id });
    expect(await outcome(world.stranger.get('/me', { cookie }))).toBe('401 UNAUTHORIZED');
  });

  it('serves ten tabs at once, and ends at sign-out', async () => {
    const { call, resume } = await session();

    expect(await race(10, () => resume())).toEqual({ 200: 10 });
    expect((await call('DELETE', '')).headers.get('set-cookie')).toMatch(/^bulc_session=;/);
    expect(await outcome(resume())).toBe('204');
  });

  it('ends if the token that it was made from comes again', async () => {
    const { user, resume } = await session();

    expect(await outcome(world.stranger.post('/auth/refresh', user.account))).toBe(
      '401 INVALID_REFRESH_TOKEN',
    );
    expect(await outcome(resume())).toBe('204');
  });

  it("is neither used, ended nor planted by another site's page", async () => {
    const { call, resume } = await session();

    for (const forged of [
      { 'x-requested-with': '' },
      { origin: 'https://other.example' },
      { origin: 'null' },
    ]) {
      expect(await outcome(resume(forged))).toBe('403 ACCESS_DENIED');
      expect(await outcome(call('DELETE', '', forged))).toBe('403 ACCESS_DENIED');
      expect((await session({ ...ASKED, ...forged })).answer.status).toBe(403);
    }
    expect(await outcome(resume({ origin: SHOP }))).toBe('200');
  });
});

describe('a page on another origin', () => {
  it('may read answers only if the origin is listed', async () => {
    const allowed = async (origin) => {
      const preflight = { origin, 'access-control-request-method': 'PUT' };
      const { headers } = await world.stranger.send('OPTIONS', '/me', undefined, preflight);
      return headers.get('access-control-allow-origin');
    };

    expect([await allowed(SHOP), await allowed(`${SHOP}.other.example`)]).toEqual([SHOP, null]);
  });
});
