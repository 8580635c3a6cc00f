import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { Desktop } from '../support/desktop.js';
import { addBankAccount, grantCredit, promotion } from '../support/money.js';
import { enableSecondFactor } from '../support/second-factor.js';
import { fault, loseWebhooks, newPrice } from '../support/shop.js';
import { until } from '../support/until.js';
import { deviceCalls, HOUR, newEmail, PASSWORD, useWorld } from '../support/world.js';
import { useVisitors } from './support/visitor.js';

const world = useWorld();
const visit = useVisitors(world);

const PAID = 'Thank you. Your order is paid';
const atToss = (visitor, outcome) => visitor.page.locator(`button[value=${outcome}]`).click();

async function atCheckout(details = {}) {
  const [user, price, visitor] = await Promise.all([world.signUp(), newPrice(world, details), visit()]);
  await visitor.signIn(user, `/checkout/${price.id}`);
  await visitor.sees('To pay');
  return { user, price, visitor };
}

async function survivesReload(visitor, title) {
  await visitor.isAt(title);
  await visitor.page.reload();
  await visitor.isAt(title);
}

describe('the store', () => {
  it('first loads less than 250 kB, all from the server itself, under a policy that runs no inline script', async () => {
    const visitor = await visit();
    const requests = [];
    visitor.page.on('requestfinished', (request) => requests.push(request));
    const response = await visitor.open('/');
    await visitor.sees('BULC Yearly');
    await visitor.page.waitForLoadState('networkidle');

    const sizes = await Promise.all(requests.map((request) => request.sizes()));
    const bytes = sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0);
    expect(bytes).toBeGreaterThan(100_000);
    expect(bytes).toBeLessThan(250_000);
    expect(requests.map((request) => new URL(request.url()).origin)).toEqual(
      requests.map(() => world.sandbox.info.serverUrl),
    );
    expect(response.headers()['content-security-policy']).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self' 'nonce-/,
    );
  });

  it('leads from the pricing page through sign-up and Toss to a licence that unlocks', async () => {
    const [visitor, email, coupon] = [
      await visit(),
      newEmail(),
      await promotion(world, { discountValue: 10 }),
    ];
    const { page } = visitor;
    await visitor.open('/');
    await visitor.sees('$3,299.00');
    await page.getByText('KRW', { exact: true }).click();
    await page.getByText('Monthly', { exact: true }).click();
    await visitor.inspect('pricing');
    await visitor.follow('Buy', page.getByRole('article', { name: 'BULC Monthly' }));

    await visitor.isAt('Sign in');
    await visitor.inspect('login');
    await visitor.follow('Create an account');
    await visitor.isAt('Create an account');
    await visitor.fill({ 'E-mail': ` ${email.toUpperCase()}` });
    await visitor.press('Send the code');
    await visitor.sees('We have written to');
    await page.reload();
    await visitor.fill({
      'Code from the mail': await world.lastCodeFor(email),
      Password: PASSWORD,
      Name: 'Min',
    });
    await visitor.inspect('sign-up');
    await visitor.press('Create an account');

    await visitor.isAt('Checkout');
    await visitor.fill({ Seats: '２', Coupon: coupon.code.toLowerCase() });
    await page.keyboard.press('Enter');
    await visitor.sees('₩792,000');
    await visitor.inspect('checkout');
    await visitor.press('Pay');
    await atToss(visitor, 'approve');
    await survivesReload(visitor, PAID);
    await visitor.inspect('order-paid');
    await visitor.follow('See my licence');
    await visitor.isAt('BULC Monthly');

    const user = world.stranger.as(
      await ok(world.stranger.post('/auth/login', { email, password: PASSWORD })),
    );
    const { licenseId } = await ok(deviceCalls(user, { code: 'BULC' }).validate('pc'));
    expect(visitor.path).toBe(`/account/licenses/${licenseId}`);
    expect((await ok(user.get('/orders'))).items).toMatchObject([
      { status: 'PAID', amount: 792_000, quantity: 2 },
    ]);
  });

  it('shows a refusal, then a payment of unknown outcome, and ends paid once', async () => {
    const { user, visitor } = await atCheckout();
    await visitor.press('Pay');
    await atToss(visitor, 'reject');
    await survivesReload(visitor, 'The payment did not go through');
    await visitor.inspect('order-failed');

    await loseWebhooks(world);
    await fault(world, 'confirm', 'drop-response', { times: 100 });
    await fault(world, 'lookup', 'error', { times: 100 });
    await visitor.press('Pay');
    await atToss(visitor, 'approve');
    await until(
      async () => (await ok(user.get('/orders'))).items[0].outcomeUnknown && !visitor.path.includes('?'),
    );
    await survivesReload(visitor, 'We are confirming your payment');
    await visitor.inspect('order-confirming');

    for (const operation of ['confirm', 'lookup']) await fault(world, operation, 'error', { times: 0 });
    await world.advance(HOUR / 10);
    await visitor.isAt(PAID);
    expect((await ok(user.get('/orders'))).items).toMatchObject([{ status: 'PAID' }]);
  });

  it("waits for a virtual account's deposit", async () => {
    const { user, visitor } = await atCheckout();
    await visitor.press('Pay');
    await visitor.page.locator('input[value=VIRTUAL_ACCOUNT]').check();
    await atToss(visitor, 'approve');
    await survivesReload(visitor, 'Waiting for your deposit');
    const [{ orderId, payment }] = (await ok(user.get('/orders'))).items;
    await visitor.sees(payment.virtualAccount.accountNumber);
    await visitor.sees(payment.virtualAccount.bankName.en);
    await visitor.inspect('order-deposit');

    await world.control('/toss/deposit', { orderId });
    await until(async () => (await ok(user.get(`/orders/${orderId}`))).status === 'PAID');
    await visitor.page.reload();
    await visitor.isAt(PAID);
  });

  it('takes a bank transfer, which staff approve', async () => {
    await addBankAccount(world);
    const { visitor } = await atCheckout();
    await visitor.page.getByRole('radio', { name: 'Bank transfer' }).click();
    await visitor.press('Get the invoice');
    await visitor.completes('I have sent it', { Reference: 'Min Kim' });
    await visitor.sees('We are checking your transfer');
    await visitor.inspect('order-transfer');

    const staff = await visit();
    await staff.signIn(world.sandbox.info.admin, '/admin/transfers?status=SUBMITTED');
    await staff.completes('Approve');
    await visitor.page.reload();
    await visitor.isAt(PAID);
  });

  it('saves a card on the way, and charges it what credit leaves, and never more than was shown', async () => {
    const { user, price, visitor } = await atCheckout();
    visitor.expectedStatuses = [409];
    await grantCredit(world, user, 20_000);
    await visitor.fill({ Seats: '2' });
    await visitor.sees('₩200,000');
    await visitor.press('Save a card');
    await atToss(visitor, 'approve');
    await visitor.sees('Use my credit of ₩20,000');
    await visitor.sees('₩200,000');
    await ok(world.admin.put(`/admin/prices/${price.id}`, { amount: 120_000 }));
    await visitor.press('Pay');
    await visitor.sees('The amount was out of date');
    // The line of the old bill came to ₩220,000 too.
    await visitor.sees('₩240,000');
    await visitor.press('Pay');

    await visitor.isAt(PAID);
    expect((await ok(user.get('/orders'))).items).toMatchObject([
      { channel: 'CARD', amount: 220_000, creditApplied: 20_000 },
    ]);

    // A top-up whose answer is lost is charged once, though its dialog is closed before the second try.
    visitor.expectedStatuses = [504];
    const loseAnswer = (route) => route.fetch().then(() => route.fulfill({ status: 504 }));
    await visitor.page.route('**/credits/top-ups', loseAnswer, { times: 1 });
    await visitor.go('/account/billing');
    await visitor.does('Top up', { Amount: '7,000' });
    await visitor.sees('Something went wrong', visitor.dialog);
    await visitor.press('Back', visitor.dialog);
    await visitor.does('Top up', { Amount: '7,000' });
    await visitor.isAt(PAID);
    const { items } = await ok(user.get('/orders'));
    expect(items.filter(({ kind }) => kind === 'TOP_UP')).toMatchObject([{ status: 'PAID', amount: 7000 }]);
  });

  it('says that a trial is free, and charges nothing for it', async () => {
    const { user, visitor } = await atCheckout({ trialDays: 14 });
    await visitor.sees('The first 14 days are free');
    await visitor.press('Start the trial');

    await visitor.sees('Trial ends');
    expect((await ok(user.get('/subscriptions'))).items).toMatchObject([{ status: 'TRIAL' }]);
  });
});

describe('signing in', () => {
  it('works through Kakao', async () => {
    const [visitor, email] = [await visit(), newEmail()];
    await visitor.open('/login?next=/account/profile');
    await visitor.follow('Continue with Kakao');
    await visitor.page.locator('input[name=email]').fill(email);
    await visitor.page.locator('button[name=outcome]').first().click();

    await survivesReload(visitor, 'Profile');
    await visitor.sees(email);
  });

  it('works from the desktop command', async () => {
    const [desktop, visitor] = [Object.assign(new Desktop(world), await world.licensed()), await visit()];
    await desktop.trustPublishedKeys();
    const login = desktop.start('bulc-auth', ['login', '--no-browser']);
    await visitor.page.goto((await until(() => /http:\S+(?=\n)/.exec(login.stderr)))[0]);
    await visitor.page.locator('input[name=email]').fill(desktop.user.email);
    await visitor.page.locator('input[name=password]').fill(PASSWORD);
    await visitor.inspect('desktop-sign-in');
    await visitor.press('Sign in');

    expect(await login.finished).toMatchObject({ code: 0 });
    expect(await desktop.outcome('validate')).toBe('0');
  });

  it('asks for the second factor, also after a reset, and goes nowhere off the site', async () => {
    const [user, visitor] = await Promise.all([world.signUp(), visit()]);
    const { recoveryCodes } = await enableSecondFactor(user);
    visitor.expectedStatuses = [401];
    await visitor.open('/reset?next=//example.com');
    await visitor.fill({ 'E-mail': user.email });
    await visitor.press('Send the code');
    await visitor.sees('a code is on its way');
    const [code] = /\d{10}/.exec((await world.mailsTo(user.email))[0].text);
    await visitor.fill({ 'Code from the mail': code, 'New password': 'another long password' });
    await visitor.inspect('reset');
    await visitor.press('Set a new password');

    await visitor.sees('Your password is changed');
    await visitor.fill({ 'E-mail': user.email, Password: 'another long password' });
    await visitor.press('Sign in');
    await visitor.fill({ 'Authenticator or recovery code': recoveryCodes[0] });
    await visitor.press('Sign in');
    await visitor.isAt('Licences');
    expect(visitor.path).toBe('/account');
  });

  it('holds in tabs that reload at once, is hidden from scripts, and ends in all of them together', async () => {
    const [user, first] = await Promise.all([world.signUp(), visit()]);
    await first.signIn(user);
    const tabs = [first, await visit({ beside: first }), await visit({ beside: first })];
    for (let round = 0; round < 2; round++) {
      await Promise.all(tabs.map((tab) => tab.open('/account').then(() => tab.isAt('Licences'))));
    }

    const [cookie] = await first.page.context().cookies();
    expect(cookie).toMatchObject({ httpOnly: true, sameSite: 'Strict' });
    expect(
      await first.page.evaluate('document.cookie + JSON.stringify([localStorage, sessionStorage])'),
    ).toBe('[{},{}]');
    await first.press('Sign out', first.page.getByRole('banner'));
    await Promise.all(tabs.slice(1).map((tab) => tab.isAt('Sign in')));
    expect(await outcome(world.stranger.post('/auth/refresh', { refreshToken: cookie.value }))).toBe(
      '401 INVALID_REFRESH_TOKEN',
    );
  });
});

describe("the sandbox's banner", () => {
  it('leads to the mailbox and the clock', async () => {
    const [user, visitor, before] = [await world.signUp(), await visit(), Date.parse(world.now)];
    await visitor.open('/');
    await visitor.page.goto(await visitor.page.getByRole('link', { name: /Sandbox/ }).getAttribute('href'));
    await visitor.sees(user.email);
    await visitor.inspect('sandbox');
    await visitor.press('Move 7 days ahead');

    await until(() => Date.parse(world.now) >= before + 7 * 24 * HOUR * 1000);
    await visitor.isAt('Sandbox');
  });
});
