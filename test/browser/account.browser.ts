import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { TOTP } from 'otpauth';
import { ok, outcome } from '../support/client.js';
import { Desktop } from '../support/desktop.js';
import { newPrice, shopper } from '../support/shop.js';
import { subscriber } from '../support/subscriber.js';
import { DAY, PASSWORD, unique, useWorld } from '../support/world.js';
import { useVisitors } from './support/visitor.js';

const world = useWorld();
const visit = useVisitors(world);

async function signedIn(user, path) {
  const visitor = await visit();
  await visitor.signIn(user, path);
  return visitor;
}

describe('a customer', () => {
  it('upgrades for exactly what the preview said, then pauses, resumes and cancels', async () => {
    const { user, price, current, path } = await subscriber(world, {
      amount: 10_000,
      interval: { unit: 'DAY', count: 30 },
    });
    await newPrice(world, {
      name: 'Pro',
      amount: 30_000,
      interval: price.interval,
      plan: { product: price.product, tier: 2 },
    });
    await world.advance(10 * DAY);
    const visitor = await signedIn(user, `/account${path}`);

    await visitor.press('Change plan');
    await visitor.sees('₩13,333', visitor.dialog);
    await visitor.inspect('plan-change');
    await world.advance(600, { runJobs: false });
    await visitor.press('Change plan', visitor.dialog);
    await visitor.isAt('Pro');
    expect((await ok(user.get('/orders'))).items[0]).toMatchObject({
      kind: 'PLAN_CHANGE',
      status: 'PAID',
      amount: 13_333,
    });

    const resumeDay = new Date(Date.parse(world.now) + 20 * DAY * 1000).toISOString().slice(0, 10);
    await visitor.press('Pause');
    await visitor.fill({ 'Resume on': `${resumeDay}T09:00` });
    await visitor.page.keyboard.press('Enter');
    await visitor.sees('It resumes on');
    expect(await current()).toMatchObject({
      status: 'PAUSED',
      pause: { resumeAt: `${resumeDay}T00:00:00.000Z` },
    });
    await visitor.press('Resume');
    await visitor.completes('Cancel the subscription', { Reason: 'Too dear' });
    await visitor.sees('It is cancelled, and ends on');
    expect(await current()).toMatchObject({ status: 'ACTIVE', cancelAtPeriodEnd: true });

    await visitor.follow('Invoices', visitor.page);
    expect(readFileSync(await visitor.download('PDF'), 'latin1')).toMatch(/^%PDF/);
  });

  it('releases a device by keyboard, which frees its slot', async () => {
    const { user, license, validate, heartbeat } = await world.licensed({ maxActivations: 1 });
    await ok(validate('old/pc#1', { deviceDisplayName: 'Old laptop' }));
    const { page } = await signedIn(user, `/account/licenses/${license.id}`);

    await page.getByRole('button', { name: 'Release' }).press('Enter');
    await page.getByText('The application stops on Old laptop').waitFor();
    await page.getByRole('dialog').locator(':focus').waitFor();
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);

    await page.getByText('No device uses it yet').waitFor();
    expect(await outcome(heartbeat('old/pc#1'))).toBe('403 ACTIVATION_DEACTIVATED');
    expect(await outcome(validate('new pc'))).toBe('200');
  });

  it('activates a computer without a network, from a request that Windows saved again', async () => {
    const desktop = Object.assign(new Desktop(world), await world.licensed({ allowOfflineDays: 10 }));
    const request = desktop.file('request.json');
    await desktop.trustPublishedKeys();
    await desktop.start('bulc-lic', [
      'offline-request',
      '--product',
      desktop.plan.product.code,
      '--out',
      request,
    ]).finished;
    writeFileSync(request, `\ufeff${readFileSync(request, 'utf8')}`, 'utf16le');
    const visitor = await signedIn(desktop.user, '/account');

    await visitor.press('Activate offline');
    await visitor.dialog.locator('input[type=file]').setInputFiles(request);
    const grant = await visitor.download('Activate offline', visitor.dialog);

    expect(await desktop.start('bulc-lic', ['offline-import', grant]).finished).toMatchObject({ code: 0 });
  });

  it('turns the second factor on, and sees the recovery codes once', async () => {
    const user = await world.signUp();
    const visitor = await signedIn(user, '/account/security');

    await visitor.does('Turn on', { Password: PASSWORD });
    const secret = await visitor.dialog.locator('code').textContent();
    await visitor.fill({ 'Authenticator or recovery code': new TOTP({ secret }).generate() });
    await visitor.inspect('second-factor');
    await visitor.press('Confirm', visitor.dialog);

    expect(
      readFileSync(await visitor.download('Save as a file', visitor.dialog), 'utf8')
        .trim()
        .split('\n'),
    ).toHaveLength(10);
    await visitor.page.keyboard.press('Escape');
    await visitor.sees('On. Every sign-in asks for a code.');
  });

  it("gives a member one of the organization's named seats", async () => {
    const [{ id, owner, member }, plan] = await Promise.all([
      world.organization(),
      world.plan({ seating: 'NAMED' }),
    ]);
    const license = await world.issue({ id }, plan, { ownerType: 'ORG', seats: 2 });
    const visitor = await signedIn(owner, `/account/licenses/${license.id}`);

    await visitor.completes('Assign a seat', { User: { value: member.id } });

    await visitor.sees(member.email, visitor.page.getByRole('table'));
    expect(await ok(member.get(`/licenses/${license.id}`))).toMatchObject({ mySeat: 'MEMBER' });
  });

  it('is told in Korean what went wrong, and can try again', async () => {
    const [user, visitor] = await Promise.all([world.signUp(), visit({ locale: 'ko-KR' })]);
    visitor.expectedStatuses = [404, 503];
    await visitor.signIn(user, '/account');
    await visitor.does('리딤 코드 등록', { 코드: 'NOPE-NOPE' });
    await visitor.sees('없는 리딤 코드입니다.');

    await visitor.page.route('**/api/v1/me/billing', (route) =>
      route.fulfill({ status: 503, body: 'Bad gateway' }),
    );
    await visitor.go('/account/billing');
    await visitor.sees('서버에 문제가 생겼습니다');
    await visitor.page.unrouteAll();
    await visitor.press('다시 시도');
    await visitor.isAt('카드와 크레딧');
    await visitor.press('English', visitor.page);
    await visitor.isAt('Cards and credit');
    expect(await ok(user.get('/me'))).toMatchObject({ language: 'en' });
  });
});

describe('staff', () => {
  const asAdmin = (path) => signedIn(world.sandbox.info.admin, path);

  async function search(visitor, text) {
    await visitor.page.getByRole('searchbox').fill(text);
    await visitor.page.keyboard.press('Enter');
    await visitor.sees(text.trim());
  }

  it('find an order by its id and refund it, in part and then whole, with a reason', async () => {
    const { buy, validate } = await shopper(world, { amount: 1999, currency: 'USD' });
    const { orderId } = await buy();
    const visitor = await signedIn(await world.staff('finance'), '/admin');
    await search(visitor, ` ${orderId.toUpperCase()} `);
    await visitor.page.getByRole('table').getByRole('link').first().click();

    await visitor.does('Refund', { Amount: '4.35' });
    await visitor.inspect('admin-refund');
    expect(await ok(world.admin.get(`/admin/orders/${orderId}`))).toMatchObject({ refunds: [] });
    await visitor.fill({ Reason: 'Goodwill' }, visitor.dialog);
    await visitor.press('Refund', visitor.dialog);
    await visitor.sees('Partly refunded');
    await visitor.completes('Refund', { Reason: 'Bought by mistake' });

    const { status, refunds } = await ok(world.admin.get(`/admin/orders/${orderId}`));
    expect([status, refunds.map(({ amount }) => amount).sort()]).toEqual(['REFUNDED', [1564, 435]]);
    expect(await outcome(validate('pc'))).toBe('403 LICENSE_REVOKED');
  });

  it('see a name full of HTML as text, and why its owner cannot start', async () => {
    const name = '<img src=x onerror=alert(1)><script>alert(2)</script><b>"Kim" & \'Co\'</b>';
    const { user, license, validate } = await world.licensed({ maxActivations: 1 });
    await ok(user.put('/me', { name }));
    await ok(validate('pc', { deviceDisplayName: name }));
    const visitor = await asAdmin('/admin');

    await search(visitor, user.email);
    await visitor.sees(name);
    await visitor.follow(user.email);
    await visitor.isAt(name);
    await visitor.sees('ACTIVATION_LIMIT_EXCEEDED');
    await visitor.inspect('admin-customer-refused');
    expect(await visitor.page.locator('main img, main script').count()).toBe(0);
    await visitor.fill({ Device: { label: name } });
    await visitor.sees('Yes, it starts.');

    await search(visitor, license.licenseKey.toLowerCase());
    await visitor.follow('Standard');
    await visitor.completes('Release', { Reason: '노트북 분실' });
    expect((await world.history(license.id)).at(-1)).toMatchObject({
      action: 'license.device-deactivated',
      reason: '노트북 분실',
    });
  });

  it('get only the controls that their role allows', async () => {
    const [{ license }, support] = await Promise.all([world.licensed(), world.staff('support')]);
    const visitor = await signedIn(support, `/admin/licenses/${license.id}`);

    await visitor.sees(license.licenseKey);
    expect(await visitor.page.getByRole('main').getByRole('button').allTextContents()).toEqual([]);
    expect(await visitor.page.getByRole('link', { name: 'API keys and clients' }).count()).toBe(0);
    await ok(world.admin.post(`/admin/users/${support.id}/role`, { role: 'user', reason: 'Left the team' }));
    await visitor.page.reload();
    await visitor.isAt('For staff only');
  });

  it('put a new product on sale, with a quota, a price and a coupon', async () => {
    const [code, visitor] = [unique('EVAC').toUpperCase(), await asAdmin('/admin/catalogue')];
    await visitor.completes('New product', { Code: code, Name: 'Evacuation' });
    await visitor.press('New plan');
    await visitor.press('Add', visitor.dialog);
    await visitor.fill(
      {
        Product: { label: 'Evacuation' },
        Code: code,
        Name: 'Evacuation Pro',
        Devices: '4',
        Metric: 'runs',
        Limit: '1,000',
        Window: { label: 'Month' },
      },
      visitor.dialog,
    );
    await visitor.inspect('admin-new-plan');
    await visitor.press('New plan', visitor.dialog);
    await visitor.isAt('Evacuation Pro');
    await visitor.completes('New price', {
      Currency: { label: 'USD' },
      Amount: '1,299.99',
      Billing: { label: 'Year' },
    });
    await visitor.completes('Edit texts', { 'Name in Korean': '피난 프로' });
    await visitor.completes('Edit terms', { 'Days offline': '5' });
    await visitor.completes('Edit', { 'Trial days': '7' });
    await visitor.go('/admin/coupons');
    await visitor.completes('New coupon', {
      Code: code,
      Name: 'Launch',
      Discount: { label: 'Fixed amount' },
      Currency: { label: 'USD' },
      Amount: '100.5',
    });

    const { plans, prices } = (await ok(world.stranger.get('/catalog?language=ko'))).products.find(
      (product) => product.code === code,
    );
    expect(plans).toMatchObject([
      {
        name: '피난 프로',
        policy: {
          maxActivations: 4,
          allowOfflineDays: 5,
          limits: [{ metric: 'runs', limit: 1000, per: 'MONTH' }],
        },
      },
    ]);
    expect(prices).toMatchObject([
      { amount: 129_999, currency: 'USD', interval: { unit: 'YEAR', count: 1 }, trialDays: 7 },
    ]);
    expect((await ok(world.admin.get(`/admin/promotions?q=${code}`))).items).toMatchObject([
      { discountValue: 10_050, currency: 'USD' },
    ]);
  });

  it('import a spreadsheet after a dry run, page through it by the address, and export it', async () => {
    const [plan, visitor] = await Promise.all([world.plan(), asAdmin('/admin/import')]);
    const rows = Array.from(
      { length: 30 },
      (_, index) => `buyer${index}@example.com,${plan.code},2026-01-01,2099-12-31`,
    );
    const upload = async (lines) => {
      await visitor.press('Check a file');
      const buffer = Buffer.from(['email,planCode,validFrom,validUntil', ...lines].join('\r\n'));
      await visitor.dialog
        .locator('input[type=file]')
        .setInputFiles({ name: 'customers.csv', mimeType: 'application/vnd.ms-excel', buffer });
      await visitor.press('Check a file', visitor.dialog);
    };
    await upload(['nobody,NO_PLAN,,']);
    await visitor.sees('Nothing can be imported');
    await visitor.page.keyboard.press('Escape');
    await upload(rows);
    await visitor.sees('The first rows');
    await visitor.inspect('admin-import-dry-run');
    await visitor.press('Import licences', visitor.dialog);

    await visitor.press('Next page');
    await visitor.page.waitForURL(/cursor=/);
    await visitor.page.reload();
    await visitor.sees('First page');
    expect(await visitor.page.locator('tbody tr').count()).toBe(5);
    expect(readFileSync(await visitor.download('Audit trail'), 'utf8')).toContain('import.completed');
  });
});
