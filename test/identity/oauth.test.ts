import { beforeAll, describe, expect, it } from '@jest/globals';
import * as oauth from 'openid-client';
import { Browser, person } from '../support/browser.js';
import { ok, outcome } from '../support/client.js';
import { enableSecondFactor } from '../support/second-factor.js';
import { PASSWORD, unique, useWorld } from '../support/world.js';

const world = useWorld();
// Nothing listens here: the test's browser stops at an address outside the sandbox.
const LOOPBACK = 'http://127.0.0.1:49152/callback';
const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
let desktop;

const discover = (clientId, authentication = oauth.None()) =>
  oauth.discovery(new URL(world.sandbox.info.serverUrl), clientId, undefined, authentication, {
    algorithm: 'oauth2',
    execute: [oauth.allowInsecureRequests],
  });
const register = (details) =>
  ok(world.admin.post('/admin/oauth-clients', { clientId: unique('app'), name: 'Viewer <b>', ...details }));
const holder = ({ access_token: accessToken }) => world.stranger.as({ accessToken });
const errorOf = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error.error ?? error.status ?? error.message,
  );

async function authorize(parameters = {}, client = desktop, language = 'en') {
  const checks = { pkceCodeVerifier: oauth.randomPKCECodeVerifier(), expectedState: oauth.randomState() };
  const url = oauth.buildAuthorizationUrl(client, {
    redirect_uri: LOOPBACK,
    code_challenge: await oauth.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: 'S256',
    state: checks.expectedState,
    ...parameters,
  });
  const browser = await new Browser(world, language).open(url);
  const signIn = (user) => browser.press('Sign in', { email: user.email, password: PASSWORD });
  const redeem = (changes = {}, redeemer = client) =>
    oauth.authorizationCodeGrant(redeemer, browser.url, { ...checks, ...changes });
  return { browser, signIn, redeem };
}

async function tokensFor(user, parameters = {}, client = desktop) {
  const { signIn, redeem } = await authorize(parameters, client);
  await signIn(user);
  return redeem();
}

beforeAll(async () => {
  desktop = await discover('bulc-auth');
});

describe('the authorization code flow, with openid-client', () => {
  it.each([LOOPBACK, 'http://[::1]:7/', 'http://localhost:61000/cb'])(
    'signs a desktop application in at %s',
    async (redirect_uri) => {
      const user = await world.signUp();

      const tokens = await tokensFor(user, { redirect_uri, scope: 'openid' });

      expect(tokens).toMatchObject({ token_type: 'bearer', expires_in: 900 });
      expect((await ok(holder(tokens).get('/me'))).id).toBe(user.id);
      expect(
        await outcome(
          holder(tokens).post('/licenses/validate', { productCode: 'BULC', deviceFingerprint: 'pc' }),
        ),
      ).toBe('200');
      expect((await ok(user.get('/me/sign-ins'))).items.map(({ clientId }) => clientId)).toEqual([
        'bulc-auth',
        null,
      ]);
    },
  );

  it('offers the password and each provider, in Korean and English', async () => {
    const { browser, redeem } = await authorize({}, desktop, 'ko-KR,ko;q=0.9');
    expect(browser.text).toMatch(/비밀번호.*카카오로 계속하기.*네이버로 계속하기.*Google로 계속하기/);
    expect(browser.headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
    expect((await authorize({ ui_locales: 'ko' })).browser.title).toBe('로그인');
    const who = person();

    await browser.press('English');
    await (await browser.press('Continue with Kakao')).press('Agree', who);

    expect((await ok(holder(await redeem()).get('/me'))).email).toBe(who.email);
  });

  it('keeps the typed address after a wrong password, and tells the client of a cancel', async () => {
    const { browser, redeem } = await authorize();

    await browser.press('Sign in', { email: 'min@example.com', password: 'not this one' });
    expect([browser.alert, browser.page.querySelector('[name=email]').getAttribute('value')]).toEqual([
      expect.stringContaining('wrong'),
      'min@example.com',
    ]);
    await browser.press('Cancel');
    expect(await errorOf(redeem())).toBe('access_denied');
  });

  it.each(['password', 'second-factor'])('survives a double click on the %s form', async (form) => {
    const [user, { browser, signIn, redeem }] = [await world.signUp(), await authorize()];
    const otp = form === 'second-factor' && (await enableSecondFactor(user)).nextOtp;
    if (otp) await signIn(user);
    const click = () => (otp ? browser.press('Continue', { otp }) : signIn(user));

    await click();
    browser.url = new URL(world.sandbox.info.serverUrl);
    await click();

    expect(await errorOf(redeem())).toBe('no error');
  });

  it('refuses a wrong verifier, and the code is then spent', async () => {
    const { signIn, redeem } = await authorize();
    await signIn(await world.signUp());

    expect(await errorOf(redeem({ pkceCodeVerifier: oauth.randomPKCECodeVerifier() }))).toBe('invalid_grant');
    expect(await errorOf(redeem())).toBe('invalid_grant');
  });

  it('refuses a reused code, and ends the sign-in that it gave', async () => {
    const { signIn, redeem } = await authorize();
    await signIn(await world.signUp());
    const tokens = await redeem();

    expect(await errorOf(redeem())).toBe('invalid_grant');
    expect(await errorOf(oauth.refreshTokenGrant(desktop, tokens.refresh_token))).toBe('invalid_grant');
  });

  it('gives tokens to one of ten redemptions at once', async () => {
    const { signIn, redeem } = await authorize();
    await signIn(await world.signUp());

    const results = await Promise.all(Array.from({ length: 10 }, () => errorOf(redeem())));

    expect(results.sort()).toEqual([...Array(9).fill('invalid_grant'), 'no error']);
  });

  it.each([
    ['without a verifier', async ({ redeem }) => redeem({ pkceCodeVerifier: undefined })],
    [
      'by another client',
      async ({ redeem }) =>
        redeem({}, await discover((await register({ redirectUris: [LOOPBACK] })).clientId)),
    ],
    ['for another redirect', async ({ browser, redeem }) => ((browser.url.port = '1'), redeem())],
    [
      'after two minutes',
      async ({ redeem }) => (
        await world.sql(
          `UPDATE identity.authorization_codes SET expires_at = expires_at - interval '2 minutes'`,
        ),
        redeem()
      ),
    ],
    [
      'after the password changed',
      async ({ redeem }, user) => (
        await ok(user.post('/me/password', { password: PASSWORD, newPassword: 'another password' })),
        redeem()
      ),
    ],
    [
      'after a second factor was turned on',
      async ({ redeem }, user) => (await enableSecondFactor(user), redeem()),
    ],
  ])('refuses a code %s', async (_how, redeemBadly) => {
    const [attempt, user] = [await authorize(), await world.signUp()];
    await attempt.signIn(user);

    expect(await errorOf(redeemBadly(attempt, user))).toMatch(/^invalid_(grant|request)$/);
  });

  it.each([
    { redirect_uri: 'https://evil.example.com/callback' },
    { redirect_uri: 'http://127.0.0.1.evil.example.com/callback' },
    { redirect_uri: 'http://127.0.0.1@evil.example.com/' },
    { redirect_uri: 'bulc://callback' },
    { redirect_uri: '' },
    { client_id: 'unknown' },
  ])('shows a page, and redirects nowhere, for %j', async (parameters) => {
    const { browser } = await authorize(parameters);

    expect([browser.status, browser.visited.length, browser.alert]).toEqual([
      400,
      1,
      expect.stringContaining('not registered'),
    ]);
  });

  it.each([
    [{ code_challenge: '' }, 'invalid_request'],
    [{ code_challenge_method: 'plain' }, 'invalid_request'],
    [{ code_challenge_method: '' }, 'invalid_request'],
    [{ response_type: 'token' }, 'unsupported_response_type'],
  ])('answers %j with %s before anyone signs in', async (parameters, error) => {
    expect(await errorOf((await authorize(parameters)).redeem())).toBe(error);
  });

  it('asks for the second factor, and cannot be finished around it', async () => {
    const user = await world.signUp();
    const { recoveryCodes } = await enableSecondFactor(user);
    const { browser, signIn, redeem } = await authorize();
    await signIn(user);
    const flow = /sign-in\/[\w-]+/.exec(browser.html)[0];

    expect((await browser.open(`/${flow}/approve`, { method: 'POST' })).alert).toContain('two-step');
    expect((await (await browser.open(`/${flow}`)).press('Continue', { otp: 'AAAA' })).status).toBe(400);
    await browser.press('Continue', { otp: recoveryCodes[0] });
    expect(await errorOf(redeem())).toBe('no error');
  });

  it("gives an administrator's application neither their powers nor their account", async () => {
    const application = holder(await tokensFor(await world.staff('admin')));

    for (const request of [
      application.get('/admin/users'),
      application.get('/me/export'),
      application.put('/me', { name: 'x' }),
    ]) {
      expect(await outcome(request)).toBe('403 ACCESS_DENIED');
    }
  });
});

describe('refresh and revocation', () => {
  it('rotate as for a password login: reuse ends the family', async () => {
    const first = await tokensFor(await world.signUp());
    const second = await oauth.refreshTokenGrant(desktop, first.refresh_token);

    expect(await errorOf(oauth.refreshTokenGrant(desktop, first.refresh_token))).toBe('invalid_grant');
    expect(await errorOf(oauth.refreshTokenGrant(desktop, second.refresh_token))).toBe('invalid_grant');
  });

  it.each(['refresh_token', 'access_token'])(
    'end a sign-in by its %s, for its own client only',
    async (kind) => {
      const other = await discover((await register({ redirectUris: [LOOPBACK] })).clientId);
      const first = await tokensFor(await world.signUp());
      await oauth.tokenRevocation(other, first[kind]);
      expect(await errorOf(oauth.refreshTokenGrant(other, first.refresh_token))).toBe('invalid_grant');
      const tokens = await oauth.refreshTokenGrant(desktop, first.refresh_token);

      await oauth.tokenRevocation(desktop, tokens[kind]);
      await oauth.tokenRevocation(desktop, 'never issued');

      expect(await errorOf(oauth.refreshTokenGrant(desktop, tokens.refresh_token))).toBe('invalid_grant');
    },
  );

  it.each([
    ['grant_type=password&client_id=bulc-auth&username=a&password=b', '400 unauthorized_client'],
    ['grant_type=refresh_token&client_id=bulc-auth', '400 invalid_request'],
    ['grant_type=refresh_token&client_id=bulc-auth&refresh_token=a&refresh_token=b', '400 invalid_request'],
    ['grant_type=refresh_token&client_id=%00&refresh_token=a', '400 invalid_request'],
    ['grant_type=refresh_token&client_id=%2500&refresh_token=a', '400 invalid_client'],
  ])('answer %s with %s', async (form, expected) => {
    expect(
      await outcome(
        world.stranger.post('//oauth/token', form, { 'content-type': 'application/x-www-form-urlencoded' }),
      ),
    ).toBe(expected);
  });
});

describe('a registered client', () => {
  it('may use its own scheme, exactly as registered', async () => {
    const redirect_uri = 'com.example.viewer:/signed-in';
    const client = await discover(
      (await register({ redirectUris: [redirect_uri, 'http://127.0.0.1/only-here'] })).clientId,
    );

    expect(await tokensFor(await world.signUp(), { redirect_uri }, client)).toHaveProperty('access_token');
    expect(
      (await authorize({ redirect_uri: 'http://127.0.0.1:5/only-here' }, client)).browser.text,
    ).toContain('signing in to Viewer <b>');
    for (const wrong of [`${redirect_uri}/more`, LOOPBACK])
      expect((await authorize({ redirect_uri: wrong }, client)).browser.status).toBe(400);
  });

  it('with a secret must show it, even with PKCE, and loses its sign-ins when deleted', async () => {
    const redirect_uri = 'https://saas.example.com/callback';
    const { id, clientId, clientSecret } = await register({
      redirectUris: [redirect_uri],
      confidential: true,
    });
    const [basic, posted, bare] = await Promise.all(
      [oauth.ClientSecretBasic(clientSecret), oauth.ClientSecretPost(clientSecret), oauth.None()].map((way) =>
        discover(clientId, way),
      ),
    );
    const user = await world.signUp();

    expect(await errorOf(tokensFor(user, { redirect_uri }, bare))).toBe('invalid_client');
    const { refresh_token: refreshToken } = await tokensFor(user, { redirect_uri }, basic);
    expect(await errorOf(oauth.refreshTokenGrant(bare, refreshToken))).toBe('invalid_client');
    expect(await outcome(world.stranger.post('/auth/refresh', { refreshToken }))).toBe(
      '401 INVALID_REFRESH_TOKEN',
    );
    expect(await errorOf(oauth.refreshTokenGrant(posted, refreshToken))).toBe('no error');
    expect(
      JSON.stringify([
        await ok(world.admin.get('/admin/oauth-clients')),
        await world.sql('SELECT * FROM identity.oauth_clients'),
        await world.history(id),
      ]),
    ).not.toContain(clientSecret);

    await ok(world.admin.delete(`/admin/oauth-clients/${id}`));
    expect((await ok(user.get('/me/sign-ins'))).items).toHaveLength(1);
  });

  it('cannot have an unsafe address, and bulc-auth cannot be deleted', async () => {
    for (const uri of [
      'http://example.com/cb',
      'javascript:alert(1)',
      'https://example.com/#x',
      'nonsense',
    ]) {
      await expect(register({ redirectUris: [uri] })).rejects.toThrow('redirectUris');
    }
    const { id } = (await ok(world.admin.get('/admin/oauth-clients'))).items.find(
      ({ clientId }) => clientId === 'bulc-auth',
    );

    expect(await outcome(world.admin.delete(`/admin/oauth-clients/${id}`))).toBe('409 BUILT_IN_CLIENT');
    expect(
      (await ok(world.admin.put(`/admin/oauth-clients/${id}`, { name: 'BULC' }))).redirectUris,
    ).toHaveLength(3);
  });
});

describe('the device flow, with openid-client', () => {
  const poll = ({ device_code }) =>
    errorOf(oauth.genericGrantRequest(desktop, DEVICE_GRANT, { device_code }));
  const reachApproval = async (request, user) =>
    (await new Browser(world).open(request.verification_uri_complete)).press('Sign in', {
      email: user.email,
      password: PASSWORD,
    });

  it('signs a machine in once its code is typed, in any form, and allowed', async () => {
    const [user, request] = [await world.signUp(), await oauth.initiateDeviceAuthorization(desktop, {})];
    const browser = await new Browser(world).open(request.verification_uri);
    expect((await browser.press('Continue', { user_code: 'ZZZZ-ZZZZ' })).alert).toContain(
      'wrong or has expired',
    );
    await browser.press('Continue', { user_code: ` ${request.user_code.toLowerCase().replace('-', ' ')}` });
    await browser.press('Sign in', { email: user.email, password: PASSWORD });
    expect(browser.text).toContain(request.user_code);
    expect([await poll(request), await poll(request)]).toEqual(['authorization_pending', 'slow_down']);

    await browser.press('Allow');

    const tokens = await oauth.pollDeviceAuthorizationGrant(desktop, { ...request, interval: 0.01 });
    expect([(await ok(holder(tokens).get('/me'))).id, await poll(request)]).toEqual([
      user.id,
      'invalid_grant',
    ]);
  });

  it('says so again on a second click on Allow, and cannot then be denied', async () => {
    const browser = await reachApproval(
      await oauth.initiateDeviceAuthorization(desktop, {}),
      await world.signUp(),
    );
    const press = (action, page = browser.url.pathname.replace('/approve', '')) =>
      browser.open(`${page}/${action}`, { method: 'POST' });

    await press('approve');

    expect([(await press('approve')).text, (await press('deny')).status]).toEqual([
      expect.stringContaining('is connected'),
      400,
    ]);
  });

  it('gives tokens to one of ten polls at once', async () => {
    const request = await oauth.initiateDeviceAuthorization(desktop, {});
    await (await reachApproval(request, await world.signUp())).press('Allow');

    expect(
      (await Promise.all(Array.from({ length: 10 }, () => poll(request)))).filter(
        (result) => result === 'no error',
      ),
    ).toHaveLength(1);
  });

  it('reports a denial and an expiry, and is closed to a client without it', async () => {
    const [denied, expired] = await Promise.all(
      [1, 2].map(() => oauth.initiateDeviceAuthorization(desktop, {})),
    );
    await (await reachApproval(denied, await world.signUp())).press('Deny');
    await world.sql(
      `UPDATE identity.device_authorizations SET expires_at = expires_at - interval '15 minutes'`,
    );
    const other = await discover((await register({ redirectUris: [LOOPBACK] })).clientId);

    expect([await poll(denied), await poll(expired)]).toEqual(['access_denied', 'expired_token']);
    expect(await errorOf(oauth.initiateDeviceAuthorization(other, {}))).toBe('unauthorized_client');
  });

  it('asks for the second factor before the approval', async () => {
    const [user, request] = [await world.signUp(), await oauth.initiateDeviceAuthorization(desktop, {})];
    await enableSecondFactor(user);
    const browser = await reachApproval(request, user);

    await browser.open(`/${/sign-in\/[\w-]+/.exec(browser.html)[0]}/approve`, { method: 'POST' });

    expect([browser.status, await poll(request)]).toEqual([400, 'authorization_pending']);
  });
});
