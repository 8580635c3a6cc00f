import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Browser, person } from '../support/browser.js';
import { ok, outcome } from '../support/client.js';
import { enableSecondFactor } from '../support/second-factor.js';
import { newEmail, PASSWORD, useWorld, World } from '../support/world.js';

const SHOP = 'https://shop.example.com/signed-in';
const world = useWorld({ BULC_RETURN_URLS: SHOP, BULC_SOCIAL_TIMEOUT_MS: '60000' });
const PROVIDERS = ['kakao', 'naver', 'google'];
const start = (provider, browser = new Browser(world)) =>
  browser.open(`/api/v1/auth/social/${provider}?returnTo=${SHOP}`);
const comeFrom = async (provider, who, browser = undefined) =>
  (await start(provider, browser)).press('Agree', who);
const exchange = (browser) =>
  browser.api('/auth/social/exchange', { signIn: browser.url.searchParams.get('signIn') });
const signedIn = async (browser) => world.stranger.as(await ok(exchange(browser)));
const linkedTo = async (user) =>
  (await ok(user.get('/me/social-accounts'))).items.map(({ provider, providerId }) => [provider, providerId]);
const accountsWith = async (email) => (await ok(world.admin.get(`/admin/users?q=${email}`))).items;

async function verifyByMail(browser, email) {
  await browser.press('Send the code', { email });
  return browser.press('Continue', { code: await world.lastCodeFor(email) });
}

async function register(provider, who = person()) {
  const browser = await comeFrom(provider, who);
  return signedIn(provider === 'naver' ? await verifyByMail(browser, who.email) : browser);
}

async function link(user, provider, who, browser = new Browser(world)) {
  const { url } = await ok(browser.api(`/me/social-accounts/${provider}`, { password: PASSWORD }, user));
  return (await browser.open(url)).press('Agree', who);
}

describe.each(PROVIDERS)('signing in with %s', (provider) => {
  it('makes an account with a trial, and finds it again by id whatever the address has become', async () => {
    const who = person();
    const user = await register(provider, who);
    expect(user.account.user).toMatchObject({
      email: who.email,
      name: '김민',
      hasPassword: false,
      language: 'en',
    });
    expect((await ok(user.get('/me/licenses'))).licenses).toHaveLength(1);

    const browser = await comeFrom(provider, { ...who, email: newEmail() });
    const again = await signedIn(browser);

    expect([again.id, browser.url.origin + browser.url.pathname]).toEqual([user.id, SHOP]);
    const { accessToken, refreshToken } = again.account;
    expect(browser.visited.filter((url) => url.includes(accessToken) || url.includes(refreshToken))).toEqual(
      [],
    );
  });

  it('refuses a state that is wrong, missing, used, or from another browser', async () => {
    const who = person();
    await register(provider, who);
    const browser = await start(provider);
    const callback = (await browser.press('Agree', who, { stopAt: '/callback' })).url;
    const altered = (state) =>
      Object.assign(new URL(callback), {
        search: new URLSearchParams({ code: callback.searchParams.get('code'), ...state }),
      });
    const victim = await start(provider);

    for (const [visitor, url] of [
      [browser, altered({ state: 'guessed' })],
      [browser, altered({})],
      [victim, callback],
      [new Browser(world), callback],
    ]) {
      expect([(await visitor.open(url)).status, visitor.alert]).toEqual([
        400,
        expect.stringContaining('another browser'),
      ]);
    }
    expect((await browser.open(callback)).url.href).toContain(SHOP);
    expect((await browser.open(callback)).status).toBe(400);
  });

  it("does not take over the account that has the provider's address", async () => {
    const victim = await world.signUp({ email: person().email });
    const browser = await comeFrom(provider, person({ email: victim.email }));
    if (provider === 'naver') {
      await browser.press('Send the code');
      expect((await world.mailsTo(victim.email))[0].text).not.toMatch(/\d{6}/);
      expect((await browser.press('Continue', { code: '000000' })).status).toBe(400);
      await browser.press('I already have an account');
    }
    const flow = /sign-in\/([\w-]+)/.exec(browser.html)[1];

    expect(browser.text).toContain('not linked yet');
    expect((await browser.press('Sign in', { password: 'a guess' })).alert).toContain('password is wrong');
    for (const step of ['link', 'skip-link', 'approve'])
      expect((await browser.open(`/sign-in/${flow}/${step}`, { method: 'POST' })).status).toBe(400);
    expect(await outcome(browser.api('/auth/social/exchange', { signIn: flow }))).toBe('400 SIGN_IN_EXPIRED');
    expect([await linkedTo(victim), (await accountsWith(victim.email)).length]).toEqual([[], 1]);
  });

  it.each([
    ['Cancel', 'was cancelled'],
    ['Fail here', 'did not answer properly'],
    ['Fail at the token', 'did not answer properly'],
    ['Fail at the profile', 'did not answer properly'],
    ['Answer nonsense', 'did not answer properly'],
  ])('ends on a clear page, with a way to try again, on "%s"', async (button, message) => {
    const browser = await (await start(provider)).press(button, person());

    expect([browser.status, browser.title, browser.alert]).toEqual([
      400,
      'Sign in',
      expect.stringContaining(message),
    ]);
  });

  it('does not take a code on the start route for a callback', async () => {
    const browser = await new Browser(world).open(`/api/v1/auth/social/${provider}?code=stolen&error=x`);

    expect(browser.title).toContain('stand-in');
  });
});

describe('a provider that never answers', () => {
  // On a busy machine a timeout this short would also cut off providers that do answer.
  const impatient = new World();
  beforeAll(() => impatient.start({ BULC_RETURN_URLS: SHOP, BULC_SOCIAL_TIMEOUT_MS: '500' }));
  afterAll(() => impatient.stop());

  it.each(PROVIDERS)('ends on a clear page, with a way to try again, with %s', async (provider) => {
    const browser = await (await start(provider, new Browser(impatient))).press('Never answer', person());

    expect([browser.status, browser.title, browser.alert]).toEqual([
      400,
      'Sign in',
      expect.stringContaining('did not answer properly'),
    ]);
    expect(impatient.logs.filter(({ level }) => level === 'error')).toEqual([]);
  });
});

describe('an address from a provider', () => {
  it.each([
    ['kakao', { email: '' }],
    ['kakao', { verified: 'false' }],
    ['naver', {}],
    ['google', { verified: 'false' }],
    ['google', { email: 'someone@example.org' }],
  ])('%s, %j, is verified by code before the account exists', async (provider, details) => {
    const [who, email] = [person(details), newEmail()];
    const browser = await comeFrom(provider, who);
    expect(browser.title).toBe('Confirm your e-mail address');
    expect((await browser.press('Send the code', { email: 'not an address' })).status).toBe(400);
    await browser.press('Send the code', { email });
    expect([
      await accountsWith(email),
      await world.sql('SELECT 1 FROM identity.social_accounts WHERE provider_id = $1', [who.id]),
    ]).toEqual([[], []]);

    await browser.press('Continue', { code: await world.lastCodeFor(email) });

    expect((await signedIn(browser)).email).toBe(email);
  });

  it('is trusted from a Google Workspace domain', async () => {
    const email = newEmail();

    expect((await register('google', person({ email, hd: 'example.com' }))).email).toBe(email);
  });

  it('and a name stay text on our pages', async () => {
    const browser = await comeFrom('naver', person());
    await browser.press('Send the code', { email: '"><script>alert(1)</script>' });

    expect(browser.page.querySelectorAll('script')).toEqual([]);
    expect(browser.page.querySelector('[name=email]').getAttribute('value')).toBe(
      '"><script>alert(1)</script>',
    );
  });
});

describe('ids', () => {
  it('stay exact above 2^53, and apart between providers', async () => {
    const users = [
      await register('kakao', person({ id: '9007199254740992' })),
      await register('kakao', person({ id: '9007199254740993' })),
      await register('google', person({ id: '9007199254740993' })),
    ];

    expect(await Promise.all(users.map(linkedTo))).toEqual([
      [['kakao', '9007199254740992']],
      [['kakao', '9007199254740993']],
      [['google', '9007199254740993']],
    ]);
  });

  it('make one account when five browsers come back at once', async () => {
    const who = person();
    const browsers = await Promise.all(Array.from({ length: 5 }, () => comeFrom('kakao', who)));

    expect(new Set((await Promise.all(browsers.map(signedIn))).map(({ id }) => id)).size).toBe(1);
  });
});

describe('the way back', () => {
  it.each([
    'https://evil.example.com/signed-in',
    `${SHOP}/../other`,
    'https://shop.example.com.evil.example/signed-in',
    '//evil.example.com',
    '/\\evil.example.com',
    'javascript:alert(1)',
  ])('is never %s', async (returnTo) => {
    const browser = await new Browser(world).open(
      `/api/v1/auth/social/kakao?${new URLSearchParams({ returnTo })}`,
    );

    expect([browser.status, browser.alert]).toEqual([400, expect.stringContaining('not allowed')]);
  });

  it('gives its tokens once, and only to the browser that signed in', async () => {
    const browser = await comeFrom('kakao', person());
    const signIn = browser.url.searchParams.get('signIn');

    expect(await outcome((await start('kakao')).api('/auth/social/exchange', { signIn }))).toBe(
      '400 SIGN_IN_EXPIRED',
    );
    expect((await Promise.all([exchange(browser), exchange(browser)].map(outcome))).sort()).toEqual([
      '200',
      '400 SIGN_IN_EXPIRED',
    ]);
  });

  it('survives a reload of the page after the provider, and can be given up', async () => {
    const browser = await comeFrom('naver', person());

    expect((await browser.open(browser.url)).title).toBe('Confirm your e-mail address');
    await (await browser.press('I already have an account')).press('Cancel');
    expect(browser.url.href).toBe(`${SHOP}?error=access_denied`);
  });

  it('leaves nothing to collect when there is nowhere to return to', async () => {
    const browser = await (
      await new Browser(world).open('/api/v1/auth/social/naver')
    ).press('Agree', person());
    const signIn = browser.url.pathname.split('/').at(-1);

    expect((await verifyByMail(browser, newEmail())).text).toContain('Your account is ready');
    expect(await outcome(browser.api('/auth/social/exchange', { signIn }))).toBe('400 SIGN_IN_EXPIRED');
  });

  it("does not accept one provider's state at another's callback", async () => {
    const browser = await start('kakao');
    const callback = (await browser.press('Agree', person(), { stopAt: '/callback' })).url.href;

    expect((await browser.open(callback.replace('kakao', 'google'))).alert).toContain('expired');
  });

  it('is closed to a disabled account, and asks for the second factor', async () => {
    const [who, user] = [person(), await world.signUp()];
    await link(user, 'kakao', who);
    const { nextOtp } = await enableSecondFactor(user);

    const browser = await comeFrom('kakao', who);
    const signIn = /sign-in\/([\w-]+)/.exec(browser.html)[1];
    expect(await outcome(browser.api('/auth/social/exchange', { signIn }))).toBe(
      '401 SECOND_FACTOR_REQUIRED',
    );
    expect((await signedIn(await browser.press('Continue', { otp: nextOtp }))).id).toBe(user.id);

    await ok(world.admin.post(`/admin/users/${user.id}/disable`, { reason: 'Abuse' }));
    expect((await comeFrom('kakao', who)).alert).toContain('disabled');
  });
});

describe('linking', () => {
  it('is offered to the owner of the address once they have signed in', async () => {
    const owner = await world.signUp({ email: person().email });
    const who = person({ email: owner.email });
    const browser = await (await comeFrom('google', who)).press('Sign in', { password: PASSWORD });
    expect([browser.title, await linkedTo(owner)]).toEqual(['Link Google?', []]);

    await browser.press('Link');

    expect([(await signedIn(browser)).id, await linkedTo(owner)]).toEqual([owner.id, [['google', who.id]]]);
    expect((await world.mailsTo(owner.email))[0].subject).toBe('소셜 계정이 연결되었습니다');
  });

  it("needs the password, the same browser, and an account that is nobody else's", async () => {
    const [user, taken] = [await world.signUp(), person()];
    await register('naver', taken);
    expect(await outcome(user.post('/me/social-accounts/naver', { password: 'wrong' }))).toBe(
      '403 WRONG_PASSWORD',
    );
    const { url } = await ok(user.post('/me/social-accounts/naver', { password: PASSWORD }));

    expect((await (await new Browser(world).open(url)).press('Agree', person())).status).toBe(400);
    expect((await link(user, 'naver', taken)).alert).toContain('다른 사용자에게 연결된');
    expect(await linkedTo(user)).toEqual([]);
    expect((await link(user, 'naver', person())).text).toContain('계정이 연결되었습니다');
  });

  it('is undone down to the last way in, even when both go at once', async () => {
    const user = await register('kakao');
    await link(user, 'google', person());

    const outcomes = await Promise.all(
      ['kakao', 'google'].map((provider) => outcome(user.delete(`/me/social-accounts/${provider}`))),
    );

    expect(outcomes.sort()).toEqual(['204', '409 LAST_SIGN_IN_METHOD']);
    await ok(user.post('/me/password', { newPassword: PASSWORD }));
    expect(
      await outcome(
        user.delete(`/me/social-accounts/${(await linkedTo(user))[0][0]}`, { password: PASSWORD }),
      ),
    ).toBe('204');
  });

  it('once undone, ends the sign-ins made that way, finished or not', async () => {
    const [user, who] = [await world.signUp(), person()];
    await link(user, 'kakao', who);
    const [finished, halfDone] = [await signedIn(await comeFrom('kakao', who)), await comeFrom('kakao', who)];

    await ok(user.delete('/me/social-accounts/kakao', { password: PASSWORD }));

    expect([
      (await world.stranger.post('/auth/refresh', finished.account)).status,
      (await exchange(halfDone)).status,
    ]).toEqual([401, 401]);
    expect((await ok(user.get('/me/sign-ins'))).items).toMatchObject([{ method: 'password' }]);
  });

  it('and other grave changes need a fresh sign-in where there is no password', async () => {
    const user = await register('kakao');
    await world.sql(
      `UPDATE identity.sign_ins SET created_at = created_at - interval '10 minutes' WHERE user_id = $1`,
      [user.id],
    );

    for (const request of [
      user.post('/me/social-accounts/google'),
      user.post('/me/password', { newPassword: PASSWORD }),
      user.delete('/me'),
    ]) {
      expect(await outcome(request)).toBe('403 RECENT_SIGN_IN_REQUIRED');
    }
  });
});
