import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { launch } from '../support/command.js';
import { saveCard } from '../support/subscriber.js';
import { deviceCalls, unique, useWorld } from '../support/world.js';

const world = useWorld();
const example = (name) => `examples/catalogs/${name}.json`;
const newKey = async (scopes) =>
  (await ok(world.admin.post('/admin/api-keys', { name: 'Loader', scopes }))).key;
let key;

function load(file, BULC_API_KEY = key) {
  const environment = { BULC_SERVER_URL: world.sandbox.info.serverUrl, BULC_API_KEY };
  return launch(process.execPath, ['examples/catalogs/load.js', file], environment).finished;
}

async function loadContent(content) {
  const file = join(world.dataFolder, `${unique('catalog')}.json`);
  await writeFile(file, content);
  return load(file);
}

/** A product as a Korean visitor sees it. */
async function storefront(code) {
  const { products } = await ok(world.stranger.get('/catalog?country=KR&language=ko'));
  const product = products.find((listed) => listed.code === code);
  const priceOf = (planCode, unit) =>
    product.prices.find(({ policy, interval }) => policy.planCode === planCode && interval?.unit === unit);
  return { product, priceOf };
}

beforeAll(async () => {
  key = await newKey(['catalog:read', 'catalog:write', 'billing:write']);
  for (const name of ['desktop', 'team', 'saas']) {
    const { code, stderr } = await load(example(name));
    if (code !== 0) throw new Error(stderr);
  }
});

describe('the example catalogue', () => {
  it('for a desktop application gives a trial, then a licence for two computers', async () => {
    const { product, priceOf } = await storefront('DRAFTER');
    const user = await world.signUp();
    const { validate } = deviceCalls(user, product);
    expect(await ok(validate('desk'))).toMatchObject({ entitlements: ['draw'], offlineToken: null });

    const { orderId, amount } = await ok(user.post('/orders', { priceId: priceOf('DRAFTER_PERPETUAL').id }));
    const { licenseId } = await ok(
      user.post('/payments/confirm', await world.control('/toss/pay', { orderId, amount })),
    );

    expect(amount).toBe(990_000);
    for (const device of ['desk', 'laptop'])
      expect(await ok(validate(device))).toMatchObject({
        licenseId,
        validUntil: null,
        entitlements: ['draw', 'export', 'render'],
        offlineToken: expect.any(String),
      });
    expect(await outcome(validate('third', { licenseId }))).toBe('403 ACTIVATION_LIMIT_EXCEEDED');
  });

  it('for teams sells named seats by band, with guests and an add-on', async () => {
    const { product, priceOf } = await storefront('BOARDS');
    expect(product).toMatchObject({
      organizationTrial: { seats: 5 },
      plans: [{ name: '팀' }, { name: '엔터프라이즈', isContactSales: true }],
      addOns: [{ code: 'STORAGE', name: '100GB 추가' }],
    });
    expect(priceOf('BOARDS_TEAM', 'YEAR').yearlySaving).toMatchObject({ amount: 24_000, percent: 16 });
    const { id: organizationId, owner, admin, member } = await world.organization();
    await saveCard(world, owner, `?organizationId=${organizationId}`);

    const wish = { priceId: priceOf('BOARDS_TEAM', 'MONTH').id, quantity: 3, addOns: [{ code: 'STORAGE' }] };
    const { id, licenseId, amount } = await ok(owner.post('/subscriptions', { ...wish, organizationId }));
    await ok(owner.put(`/licenses/${licenseId}/seats/${admin.id}`, {}));
    await ok(owner.put(`/licenses/${licenseId}/seats/${member.id}`, { isGuest: true }));

    const verdict = async (user) => (await deviceCalls(user, product).validate(user.id)).body;
    expect(amount).toBe(3 * 12_000 + 5000);
    expect([await verdict(admin), await verdict(member), await verdict(owner)]).toMatchObject([
      { entitlements: ['view', 'edit'] },
      { entitlements: ['view'] },
      { errorCode: 'LICENSE_NOT_FOUND' },
    ]);
    await ok(owner.post(`/subscriptions/${id}/change-plan`, { quantity: 10 }));
    expect((await ok(owner.get(`/subscriptions/${id}`))).amount).toBe(10 * 10_000 + 5000);
    expect(await ok(owner.get(`/licenses/${licenseId}`))).toMatchObject({
      guestSeats: 20,
      limits: [{ metric: 'storage_gb', limit: 200 }],
    });
  });

  it('for a metered service starts on the free plan, and raises the limits with each tier', async () => {
    const { product, priceOf } = await storefront('FORMS');
    expect(product.plans.map(({ name }) => name)).toEqual(['무료', '프로', '비즈니스']);
    const user = await world.signUp();
    const allowance = async () => {
      const { licenseId, values } = await ok(deviceCalls(user, product).validate('browser'));
      const { limits } = await ok(user.get(`/licenses/${licenseId}`));
      return { ...values, ...Object.fromEntries(limits.map(({ metric, limit }) => [metric, limit])) };
    };
    expect(await allowance()).toMatchObject({ forms: 3, submissions: 100, maxUploadMb: 5 });
    const submit = (amount) =>
      user.post('/usage/consume', { productCode: 'FORMS', metric: 'submissions', amount });
    expect((await ok(submit(100))).remaining).toBe(0);
    expect((await submit(1)).body).toMatchObject({
      error: 'QUOTA_EXCEEDED',
      details: { suggestion: { planCode: 'FORMS_PRO' } },
    });

    await saveCard(world, user);
    const { id } = await ok(
      user.post('/subscriptions', { priceId: priceOf('FORMS_PRO', 'MONTH').id, trial: false }),
    );
    expect(await allowance()).toMatchObject({ forms: 50, submissions: 10_000, maxUploadMb: 100 });
    await ok(submit(10_000));
    expect((await submit(1)).body.details.suggestion.planCode).toBe('FORMS_BUSINESS');

    const upgrade = {
      priceId: priceOf('FORMS_BUSINESS', 'MONTH').id,
      addOns: [{ code: 'SUBMISSIONS', quantity: 2 }],
    };
    await ok(user.post(`/subscriptions/${id}/change-plan`, upgrade));
    expect(await allowance()).toMatchObject({ forms: null, submissions: 110_000, support: 'priority' });
    expect(await ok(submit(1))).toMatchObject({ used: 10_001, remaining: 99_999 });
  });
});

describe('the loader', () => {
  const small = (plan = {}) => ({
    product: { code: unique('OWN'), name: 'Own' },
    plans: [{ code: unique('PLAN'), name: 'Plan', licenseType: 'PERPETUAL', ...plan }],
  });
  const price = { name: 'Once', currency: 'KRW', amount: 1000 };

  it('changes nothing on a second run, also from a file that Windows saved as UTF-16', async () => {
    const text = (await readFile(example('team'), 'utf8')).replaceAll('\n', '\r\n');

    const { code, stdout } = await loadContent(Buffer.from(`\uFEFF${text}`, 'utf16le'));

    expect([code, stdout.match(/^\w+/gm)]).toEqual([0, Array(7).fill('unchanged')]);
  });

  it('makes a new version of a changed price, and moves the badge', async () => {
    const catalog = small({ prices: [price] });
    catalog.plans.push(...small({ isRecommended: true }).plans);
    await loadContent(JSON.stringify(catalog));
    Object.assign(catalog.plans[0], { isRecommended: true, prices: [{ ...price, amount: 2000 }] });
    catalog.plans[1].isRecommended = false;

    expect(await loadContent(JSON.stringify(catalog))).toMatchObject({ code: 0, stderr: '' });

    expect((await storefront(catalog.product.code)).product).toMatchObject({
      plans: [{ isRecommended: true }],
      prices: [{ amount: 2000, version: 2 }],
    });
  });

  it.each([
    [
      'a misspelt field',
      JSON.stringify(small({ maxActivation: 3 })),
      /plans\[0\]\.maxActivation is not a known field/,
    ],
    ['a repeated price', JSON.stringify(small({ prices: [price, price] })), /KRW once is given twice/],
    ['broken JSON', '{\n"product": {},\n}', /not valid JSON.*line 3/],
    ['a legacy code page', Buffer.from([0x22, 0xc7, 0xd1, 0x22]), /Save it as UTF-8/],
  ])('saves nothing from a file with %s', async (_what, content, message) => {
    expect(await loadContent(content)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('names the record that the server refuses, and the scopes that a key lacks', async () => {
    const refused = await loadContent(JSON.stringify(small({ prices: [{ ...price, amount: 19.99 }] })));
    const denied = await load(example('saas'), await newKey(['catalog:read']));

    expect([refused, denied]).toMatchObject([
      { code: 1, stderr: expect.stringMatching(/^price PLAN-\w+ KRW once: amount must be a whole number/) },
      { code: 1, stderr: expect.stringMatching(/ACCESS_DENIED.*catalog:write/) },
    ]);
  });
});
