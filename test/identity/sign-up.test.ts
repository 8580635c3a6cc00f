import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { until } from '../support/until.js';
import { DAY, HOUR, later, MINUTE, newEmail, PASSWORD, unique, useWorld } from '../support/world.js';

const world = useWorld();
const send = (email, extra = {}) => world.stranger.post('/auth/send-verification', { email, ...extra });
const signUp = (email, code, extra = {}) =>
  world.stranger.post('/auth/signup', { email, code, password: PASSWORD, ...extra });
const wrong = (code) => (code === '000000' ? '000001' : '000000');
const REFUSED = '400 INVALID_VERIFICATION_CODE';

describe('signing up', () => {
  it('makes an ordinary user from a mailed code, whatever role is asked for', async () => {
    const email = newEmail();
    const { status, body } = await signUp(email, await world.codeFor(email), { name: '김민', role: 'admin' });

    expect(status).toBe(201);
    expect(await ok(world.stranger.as(body).get('/me'))).toMatchObject({
      email,
      name: '김민',
      role: 'user',
      countryCode: 'KR',
      language: 'ko',
      permissions: [],
    });
  });

  it('accepts capitals, stray spaces and full-width characters', async () => {
    const name = unique('min');
    await ok(send(`  ${name.toUpperCase()}＠Example.COM `));
    const code = await world.lastCodeFor(`${name}@example.com`);
    const fullWidth = code.replace(/\d/g, (digit) => String.fromCharCode(0xff10 + Number(digit)));

    const { user } = await ok(
      signUp(`${name}@EXAMPLE.com`, ` ${fullWidth.slice(0, 3)} ${fullWidth.slice(3)}`, { countryCode: 'us' }),
    );

    expect(user).toMatchObject({ email: `${name}@example.com`, countryCode: 'US', language: 'en' });
  });

  it('keeps the code good when something else in the request is wrong', async () => {
    const email = newEmail();
    const code = await world.codeFor(email);

    expect((await signUp(email, code, { password: 'short' })).body.details[0].field).toBe('password');
    expect((await signUp(email, code, { countryCode: 'XX' })).body.message).toMatch(
      /countryCode must be one of .*KR/,
    );
    expect(await outcome(signUp(email, code))).toBe('201');
  });

  it('makes one account from twenty sign-ups at once', async () => {
    const email = newEmail();
    const code = await world.codeFor(email);

    expect(await race(20, () => signUp(email, code))).toEqual({ 201: 1, [REFUSED]: 19 });
  });

  it('stores the password as argon2id, and the code and the refresh token not at all', async () => {
    const email = newEmail();
    const code = await world.codeFor(email);
    const stored = await world.sql(
      `SELECT code_digest AS text FROM identity.email_verifications UNION ALL SELECT data::text FROM pgboss.job`,
    );
    const { refreshToken } = await ok(signUp(email, code));

    expect(JSON.stringify(stored)).not.toMatch(new RegExp(`\\b${code}\\b|${email}`));
    expect(JSON.stringify(await world.sql('SELECT * FROM identity.refresh_tokens'))).not.toContain(
      refreshToken,
    );
    const [{ password_hash }] = await world.sql('SELECT password_hash FROM identity.users WHERE email = $1', [
      email,
    ]);
    expect(password_hash).toMatch(/^\$argon2id\$/);
  });

  it('lists countries with their currencies', async () => {
    const { items } = await ok(world.stranger.get('/countries'));

    expect(Object.fromEntries(items.map(({ code, currency }) => [code, currency]))).toEqual({
      KR: 'KRW',
      CN: 'USD',
      JP: 'USD',
      US: 'USD',
      EU: 'USD',
      RU: 'USD',
    });
  });
});

describe('a verification code', () => {
  it('works until ten minutes have passed, and not then', async () => {
    const [early, late] = [newEmail(), newEmail()];
    const [earlyCode, lateCode] = [await world.codeFor(early), await world.codeFor(late)];

    await world.advance(10 * MINUTE - 0.001);
    expect(await outcome(signUp(early, earlyCode))).toBe('201');
    await world.advance(0.001);
    expect(await outcome(signUp(late, lateCode))).toBe(REFUSED);
  });

  it.each([
    [4, '201'],
    [5, REFUSED],
  ])('after %i wrong tries answers %s', async (tries, expected) => {
    const email = newEmail();
    const code = await world.codeFor(email);
    for (let count = 0; count < tries; count++)
      expect(await outcome(signUp(email, wrong(code)))).toBe(REFUSED);

    expect(await outcome(signUp(email, code))).toBe(expected);
  });

  it('is compared only five times when thirty guesses come at once', async () => {
    const email = newEmail();
    const code = await world.codeFor(email);

    const answers = await Promise.all(Array.from({ length: 30 }, () => signUp(email, wrong(code))));

    expect(answers.filter(({ body }) => body.message.startsWith('The code is wrong'))).toHaveLength(5);
  });

  it('is good for its own address only, and only until another is sent', async () => {
    const [email, other] = [newEmail(), newEmail()];
    const first = await world.codeFor(email);
    let second = await world.codeFor(email);
    if (second === first) second = await world.codeFor(email);

    expect(await outcome(signUp(other, second))).toBe(REFUSED);
    expect(await outcome(signUp(email, first))).toBe(REFUSED);
    expect(await outcome(signUp(email, second))).toBe('201');
  });

  it('is sent five times an hour at most, even when asked for at once', async () => {
    const email = newEmail();

    expect(await race(12, () => send(email))).toEqual({ 202: 5, '429 RATE_LIMITED': 7 });
    expect((await send(email)).headers.get('retry-after')).toBe('3600');
    expect(await world.mailsTo(email)).toHaveLength(5);
    await world.advance(HOUR);
    expect(await outcome(send(email))).toBe('202');
  });

  it('comes in the language asked for, or else in both', async () => {
    const [english, unknown] = [newEmail(), newEmail()];
    await ok(send(english, { language: 'EN' }));
    await ok(send(unknown));

    expect((await world.mailsTo(english))[0].subject).toBe('Your verification code');
    expect((await world.mailsTo(unknown))[0].subject).toBe('이메일 인증 코드 / Your verification code');
  });

  it('is delayed, not lost, while the mail server is away', async () => {
    const email = newEmail();
    world.expectedErrors.push('job failed');
    await world.control('/smtp', { enabled: false });

    expect(await outcome(send(email))).toBe('202');
    expect(await world.mailsTo(email)).toEqual([]);
    await until(() => world.logs.some(({ msg }) => msg === 'job failed'));
    await world.control('/smtp', { enabled: true });
    await until(async () => (await world.mailsTo(email)).length === 1);
    expect(await outcome(signUp(email, await world.lastCodeFor(email)))).toBe('201');
  });

  it.each([
    'a@example.com\r\nBcc: b@example.com',
    'a@example.com, b@example.com',
    '"a b"@example.com',
    'nobody',
  ])('is not sent to %j', async (email) => {
    expect(await outcome(send(email))).toBe('400 VALIDATION_ERROR');
  });
});

describe('whether an address has an account', () => {
  it('shows in no answer, only in the mail to its owner', async () => {
    const known = (await world.signUp()).email;
    const probe = async (email) =>
      [
        await send(email),
        await signUp(email, '000000'),
        await world.stranger.post('/auth/login', { email, password: 'not the password' }),
      ].map(({ status, body }) => [status, { ...body, timestamp: undefined }]);

    expect(await probe(known)).toEqual(await probe(newEmail()));
    const [mail] = await world.mailsTo(known);
    expect(mail.subject).toBe('이미 가입된 이메일입니다');
    expect(mail.text).not.toMatch(/\d{6}/);
  });
});

describe('the sign-up trial', () => {
  it('is granted with the account, for 14 days in the demo catalogue', async () => {
    const { licenses } = await ok((await world.signUp()).get('/me/licenses?productCode=bulc'));

    expect(licenses).toEqual([
      expect.objectContaining({
        licenseType: 'TRIAL',
        status: 'ACTIVE',
        validUntil: later(world.now, 14 * DAY),
      }),
    ]);
  });

  it('follows the plan that is marked, while it is active', async () => {
    const plan = await world.plan({ licenseType: 'TRIAL', isSignupTrial: true });
    const trialsOfNewUser = async () =>
      (await ok((await world.signUp()).get(`/me/licenses?productCode=${plan.product.code}`))).licenses;

    expect(await trialsOfNewUser()).toHaveLength(1);
    await ok(world.admin.put(`/admin/license-plans/${plan.id}`, { isActive: false }));
    expect(await trialsOfNewUser()).toHaveLength(0);
  });
});
