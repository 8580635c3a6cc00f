import { describe, expect, it } from '@jest/globals';
import { Browser, person } from '../support/browser.js';
import { ok, outcome, race } from '../support/client.js';
import { enableSecondFactor } from '../support/second-factor.js';
import { shopper } from '../support/shop.js';
import { DAY, deviceCalls, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
const NEW_PASSWORD = 'a brand new password';
const login = (email, password = PASSWORD, extra = {}) =>
  world.stranger.post('/auth/login', { email, password, ...extra });
const refreshes = async ({ refreshToken }) =>
  (await world.stranger.post('/auth/refresh', { refreshToken })).status === 200;
const remove = (user) => user.delete('/me', { password: PASSWORD });

async function resetCodeFor(email) {
  await ok(world.stranger.post('/auth/forgot-password', { email }));
  return /\d{10}/.exec(
    (await world.mailsTo(email)).find(({ subject }) => subject.includes('재설정')).text,
  )[0];
}
const reset = (email, code) =>
  world.stranger.post('/auth/reset-password', { email, code, newPassword: NEW_PASSWORD });

async function changeEmail(user, email) {
  await ok(user.post('/me/email', { email, password: PASSWORD }));
  return user.post('/me/email/confirm', { email, code: await world.lastCodeFor(email) });
}

describe('the profile', () => {
  it('logs old and new values of what really changed, and takes no other field', async () => {
    const user = await world.signUp({ name: '김민', phone: '010-1234-5678' });

    const edited = await ok(
      user.put('/me', {
        name: '김민',
        phone: null,
        countryCode: 'jp',
        marketingMail: true,
        role: 'admin',
        email: newEmail(),
      }),
    );

    expect(edited).toMatchObject({
      name: '김민',
      phone: null,
      countryCode: 'JP',
      marketingMail: true,
      role: 'user',
      email: user.email,
    });
    const { category, actorId, before, after } = (await world.history(user.id)).at(-1);
    expect({ category, actorId, before, after }).toEqual({
      category: 'USER_CHANGE',
      actorId: user.id,
      before: { phone: '010-1234-5678', countryCode: 'KR', marketingMail: false },
      after: { phone: null, countryCode: 'JP', marketingMail: true },
    });
    expect(await outcome(user.put('/me', { countryCode: 'XX' }))).toBe('400 VALIDATION_ERROR');
  });
});

describe('the password', () => {
  it('is changed with the current one, which ends the other sign-ins and is told by mail', async () => {
    const user = await world.signUp();
    const elsewhere = await ok(login(user.email));
    const change = (password) => outcome(user.post('/me/password', { password, newPassword: NEW_PASSWORD }));

    expect([await change(undefined), await change('wrong'), await change(PASSWORD)]).toEqual([
      '400 VALIDATION_ERROR',
      '403 WRONG_PASSWORD',
      '204',
    ]);

    expect([await refreshes(user.account), await refreshes(elsewhere)]).toEqual([true, false]);
    expect([(await login(user.email)).status, (await login(user.email, NEW_PASSWORD)).status]).toEqual([
      401, 200,
    ]);
    expect((await world.mailsTo(user.email))[0].subject).toBe('비밀번호가 변경되었습니다');
  });

  it('is reset once with a mailed code, which ends every sign-in', async () => {
    const user = await world.signUp();
    const code = await resetCodeFor(user.email);

    expect(await race(5, () => reset(user.email, code))).toEqual({
      204: 1,
      '400 INVALID_VERIFICATION_CODE': 4,
    });

    expect([await refreshes(user.account), await outcome(user.get('/me/sign-ins'))]).toEqual([
      false,
      '401 UNAUTHORIZED',
    ]);
    expect(await outcome(login(user.email, NEW_PASSWORD))).toBe('200');
  });

  it('reset answers alike for an address without an account, and mails it nothing', async () => {
    const [known, unknown] = [(await world.signUp()).email, newEmail()];
    const probe = async (email) =>
      [await world.stranger.post('/auth/forgot-password', { email }), await reset(email, '0'.repeat(10))].map(
        ({ status, body }) => [status, body.message],
      );

    expect(await probe(known)).toEqual(await probe(unknown));
    expect(await world.mailsTo(unknown)).toEqual([]);
  });
});

describe('the e-mail address', () => {
  it('moves once the new one is proved, and the old one is told', async () => {
    const [user, email] = [await world.signUp(), newEmail()];
    const resetCode = await resetCodeFor(user.email);

    expect((await ok(changeEmail(user, email))).email).toBe(email);

    expect([(await login(user.email)).status, (await login(email)).status]).toEqual([401, 200]);
    expect((await world.mailsTo(user.email))[0].subject).toContain('이메일 주소가 변경');
    expect(
      (await world.history(user.id)).find(({ action }) => action === 'user.email-changed'),
    ).toMatchObject({ before: { email: user.email }, after: { email } });
    await world.signUp({ email: user.email });
    expect(await outcome(reset(user.email, resetCode))).toBe('400 INVALID_VERIFICATION_CODE');
  });

  it("does not move to one that is taken, nor with another user's or another purpose's code", async () => {
    const [user, other, email] = [await world.signUp(), await world.signUp(), newEmail()];
    expect(await outcome(user.post('/me/email', { email: other.email, password: PASSWORD }))).toBe('202');
    expect((await world.mailsTo(other.email))[0].text).not.toMatch(/\d{6}/);
    await ok(other.post('/me/email', { email, password: PASSWORD }));

    for (const code of [await world.lastCodeFor(email), await world.codeFor(email)]) {
      expect(await outcome(user.post('/me/email/confirm', { email, code }))).toBe(
        '400 INVALID_VERIFICATION_CODE',
      );
    }
  });
});

describe('sign-ins', () => {
  it('are listed, and ended one at a time or all but this one', async () => {
    const user = await world.signUp();
    const second = await ok(
      world.stranger.post(
        '/auth/login',
        { email: user.email, password: PASSWORD },
        { 'user-agent': 'Phone' },
      ),
    );
    const third = await ok(login(user.email));
    const { items } = await ok(user.get('/me/sign-ins'));
    expect(items).toMatchObject([
      { current: false },
      { current: false, userAgent: 'Phone', ip: '127.0.0.1', method: 'password' },
      { current: true },
    ]);

    await ok(user.delete(`/me/sign-ins/${items[1].id}`));
    expect([await refreshes(second), (await ok(user.get('/me/sign-ins'))).items.length]).toEqual([false, 2]);
    await ok(user.delete('/me/sign-ins'));
    expect([await refreshes(third), await refreshes(user.account)]).toEqual([false, true]);
  });
});

describe('the second factor', () => {
  it('counts only once confirmed, ends other sign-ins, and is then asked for at every login', async () => {
    const user = await world.signUp();
    const { uri } = await ok(user.post('/me/second-factor', { password: PASSWORD }));
    const earlier = await ok(login(user.email));
    expect(uri).toMatch(/^otpauth:\/\/totp\//);

    const { secret, used, nextOtp, recoveryCodes } = await enableSecondFactor(user);

    expect([await refreshes(earlier), await outcome(login(user.email))]).toEqual([
      false,
      '401 SECOND_FACTOR_REQUIRED',
    ]);
    expect(await outcome(login(user.email, PASSWORD, { otp: used }))).toBe('401 INVALID_SECOND_FACTOR');
    expect(await outcome(login(user.email, 'wrong', { otp: nextOtp }))).toBe('401 INVALID_CREDENTIALS');
    expect(await race(5, () => login(user.email, PASSWORD, { otp: nextOtp.replace(/^.../, '$& ') }))).toEqual(
      { 200: 1, '401 INVALID_SECOND_FACTOR': 4 },
    );
    expect(JSON.stringify(await world.sql('SELECT * FROM identity.second_factors'))).not.toMatch(
      new RegExp(`${secret}|${recoveryCodes[0].replaceAll('-', '')}`),
    );
  });

  it('has recovery codes that work once each, until they are replaced', async () => {
    const user = await world.signUp();
    const { recoveryCodes: codes } = await enableSecondFactor(user);
    const withCode = (otp) => login(user.email, PASSWORD, { otp });

    expect(await race(3, () => withCode(codes[0].toLowerCase()))).toEqual({
      200: 1,
      '401 INVALID_SECOND_FACTOR': 2,
    });
    const { recoveryCodes: fresh } = await ok(
      user.post('/me/second-factor/recovery-codes', { otp: codes[1] }),
    );
    expect([(await withCode(codes[2])).status, (await withCode(fresh[0])).status]).toEqual([401, 200]);
  });

  it('survives a password reset and a second enrolment, and goes only with password and code', async () => {
    const user = await world.signUp();
    const { recoveryCodes } = await enableSecondFactor(user);
    expect(await outcome(user.post('/me/second-factor', { password: PASSWORD }))).toBe(
      '409 INVALID_SECOND_FACTOR_STATE',
    );
    await ok(reset(user.email, await resetCodeFor(user.email)));
    expect(await outcome(login(user.email, NEW_PASSWORD))).toBe('401 SECOND_FACTOR_REQUIRED');
    const again = world.stranger.as(await ok(login(user.email, NEW_PASSWORD, { otp: recoveryCodes[0] })));

    expect(await outcome(again.delete('/me/second-factor', { password: NEW_PASSWORD, otp: 'AAAA' }))).toBe(
      '403 INVALID_SECOND_FACTOR',
    );
    await ok(again.delete('/me/second-factor', { password: NEW_PASSWORD, otp: recoveryCodes[1] }));
    expect(await outcome(login(user.email, NEW_PASSWORD))).toBe('200');
  });
});

describe('the export', () => {
  it("holds the user's data from every module, and no secret or staff note", async () => {
    const { user, buy, validate } = await shopper(world, { plan: { allowOfflineDays: 3 } });
    const order = await buy();
    const { offlineToken } = await ok(validate('my-pc'));
    await ok(user.post('/organizations', { name: 'Lab' }));
    await ok(
      world.admin.post(`/admin/licenses/${order.licenseId}/suspend`, { reason: 'Suspected of fraud' }),
    );

    const { data } = await ok(user.get('/me/export'));

    expect(data).toMatchObject({
      profile: { email: user.email },
      signIns: [{ ip: '127.0.0.1' }],
      organizations: [{ name: 'Lab', role: 'owner' }],
      licenses: { length: 2 },
      devices: [{ deviceFingerprint: 'my-pc' }],
      orders: [{ orderId: order.orderId }],
      subscriptions: [{ id: order.subscriptionId }],
    });
    expect(data.activity.map(({ action }) => action)).toEqual(
      expect.arrayContaining(['user.signed-up', 'order.paid', 'license.suspended']),
    );
    for (const hidden of ['argon2', offlineToken, 'fraud', world.admin.id])
      expect(JSON.stringify(data)).not.toContain(hidden);
  });
});

describe('deleting the account', () => {
  async function everythingStored() {
    const tables = await world.sql(
      `SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname !~ '^(pg_|information)'`,
    );
    const rows = tables.map(({ name }) => `SELECT to_json(t) AS row FROM ${name} t`);
    return JSON.stringify(await world.sql(rows.join(' UNION ALL ')));
  }

  it('leaves no personal detail in any table, ends the subscription, and keeps the payment', async () => {
    const { user, buy, validate, heartbeat } = await shopper(world, { plan: { allowOfflineDays: 3 } });
    const [who, email, browser] = [person({ id: '777000111222' }), newEmail(), new Browser(world)];
    await ok(
      user.send(
        'PUT',
        '/me',
        { name: '탈퇴할 사람', phone: '010-9999-0000' },
        { 'user-agent': 'Leaver/1.0' },
      ),
    );
    const order = await buy();
    await ok(validate('leaver-pc', { deviceDisplayName: '탈퇴자 노트북' }));
    await (
      await browser.open(
        (await ok(browser.api('/me/social-accounts/kakao', { password: PASSWORD }, user))).url,
      )
    ).press('Agree', who);
    await ok(changeEmail(user, email));
    await ok(user.post('/organizations', { name: 'Solo', billingEmail: email }));
    const team = await world.organization();
    await team.join(user.as({ ...user.account, user: { id: user.id, email } }));
    await ok(team.owner.put(team.path, { billingEmail: user.email }));
    await ok(team.owner.post(`${team.path}/invitations`, { email: user.email }));
    const pool = await world.plan();
    await world.issue(team, pool, { ownerType: 'ORG' });
    await ok(deviceCalls(user, pool.product).validate('leaver-work-pc'));
    const details = [
      user.email,
      email,
      '탈퇴할 사람',
      '010-9999-0000',
      'leaver-pc',
      'leaver-work-pc',
      '탈퇴자 노트북',
      who.id,
      'Leaver/1.0',
    ];
    const before = await everythingStored();
    expect(details.filter((detail) => !before.includes(detail))).toEqual([]);

    expect(await outcome(remove(user))).toBe('204');

    const after = await everythingStored();
    expect(details.filter((detail) => after.includes(detail))).toEqual([]);
    expect(await ok(world.admin.get(`/admin/orders/${order.orderId}`))).toMatchObject({
      status: 'PAID',
      amount: 110_000,
      buyerEmail: null,
      payment: order.payment,
    });
    expect(
      await world.sql('SELECT status FROM billing.subscriptions WHERE id = $1', [order.subscriptionId]),
    ).toEqual([{ status: 'CANCELED' }]);
    expect(await world.history(user.id)).toContainEqual(
      expect.objectContaining({ action: 'user.profile-changed', after: {}, ip: null, redactedAt: world.now }),
    );
    expect([
      await outcome(user.get('/me')),
      await outcome(heartbeat('leaver-pc')),
      await outcome(login(email)),
      await refreshes(user.account),
    ]).toEqual(['401 UNAUTHORIZED', '403 LICENSE_REVOKED', '401 INVALID_CREDENTIALS', false]);
  });

  it('leaves no name on an order that is placed at the same moment', async () => {
    const { user, order } = await shopper(world);
    let deleted = false;
    const keepOrdering = async () => {
      while (!deleted) await order();
    };

    await Promise.all([keepOrdering(), keepOrdering(), ok(remove(user)).finally(() => (deleted = true))]);

    expect(
      await world.sql('SELECT DISTINCT buyer_email FROM billing.orders WHERE placed_by = $1', [user.id]),
    ).toEqual([{ buyer_email: null }]);
  });

  it('frees both the first and the last address, but not for a second trial', async () => {
    const [user, email] = [await world.signUp(), newEmail()];
    await ok(changeEmail(user, email));
    await ok(remove(user));

    for (const address of [user.email, email]) {
      expect((await ok((await world.signUp({ email: address })).get('/me/licenses'))).licenses).toEqual([]);
    }
  });

  it('is refused, and changes nothing, for a wrong password, an owner with members, an open payment or the last administrator', async () => {
    const [{ owner }, payer] = [await world.organization(), await shopper(world)];
    await payer.buy({ method: 'VIRTUAL_ACCOUNT' });

    expect(await outcome(owner.delete('/me', { password: 'wrong' }))).toBe('403 WRONG_PASSWORD');
    expect(await outcome(remove(owner))).toBe('409 OWNER_MUST_TRANSFER');
    expect(await outcome(remove(payer.user))).toBe('409 PAYMENT_IN_PROGRESS');
    expect(await outcome(world.admin.delete('/me', world.sandbox.info.admin))).toBe('409 LAST_ADMIN');
    expect((await ok(payer.user.get('/me/licenses'))).licenses).toMatchObject([{ status: 'ACTIVE' }]);
    await world.advance(8 * DAY);
    expect(await outcome(remove(payer.user))).toBe('204');
  });
});
