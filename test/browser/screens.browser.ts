import { beforeAll, describe, expect, it } from '@jest/globals';
import { BULC_SECRET, runAudit } from '../support/audit.js';
import { ok } from '../support/client.js';
import { useWorld } from '../support/world.js';
import { PHONE, useVisitors } from './support/visitor.js';

const world = useWorld({ BULC_SECRET, BULC_WEBHOOK_PRIVATE_DESTINATIONS: 'allow' }, { sampleData: true });
const visit = useVisitors(world);

const KOREAN_PHONE = { ...PHONE, locale: 'ko-KR' };
let customer;

beforeAll(async () => {
  customer = world.stranger.as(
    await ok(world.stranger.post('/auth/login', world.sandbox.info.samples.customer)),
  );
});

const firstId = async (client, path) => (await ok(client.get(path))).items[0].id;

/** Each screen loads without an error, passes axe and fits the window. */
async function tour(visitor, prefix, paths) {
  for (const path of paths) {
    await visitor.go(path);

    await visitor.inspect(prefix + path.replace(/[\da-f-]{36}/, 'one').replace(/\W+/g, '-'));
    expect([path, await visitor.page.locator('[data-problem]').allTextContents()]).toEqual([path, []]);
    expect([path, await visitor.page.title()]).not.toEqual([
      path,
      expect.stringMatching(/No such page|찾을 수 없/),
    ]);
  }
}

describe('a year of sample data', () => {
  it('agrees with Toss and with itself', async () => {
    const { code, stdout } = await runAudit(world);

    expect([code, JSON.parse(stdout).differences]).toEqual([0, []]);
    expect(JSON.parse(stdout).checked.orders).toBeGreaterThan(100);
  });

  it.each([
    ['in English', 'desk', {}],
    ['in Korean on a phone', 'phone', KOREAN_PHONE],
  ])("fills a customer's screens %s", async (_how, prefix, device) => {
    const { licenses } = await ok(customer.get('/me/licenses'));
    const subscription = (await ok(customer.get('/subscriptions'))).items[0];
    const visitor = await visit(device);
    await visitor.signIn(world.sandbox.info.samples.customer);

    await tour(visitor, prefix, [
      ...[
        '/',
        `/checkout/${subscription.priceId}`,
        '/account',
        `/account/licenses/${licenses.find(({ id }) => id === subscription.licenseId).id}`,
      ],
      ...[
        'inbox',
        'subscriptions',
        `subscriptions/${subscription.id}`,
        'billing',
        'invoices',
        'orders',
        'organizations',
        'profile',
        'security',
      ].map((page) => `/account/${page}`),
      `/account/organizations/${await firstId(customer, '/organizations')}`,
    ]);
  });

  it("fills a partner's dashboard", async () => {
    const visitor = await visit();
    await visitor.signIn(world.sandbox.info.samples.partner);

    await tour(visitor, 'desk', ['/account/partner']);
  });

  it("fills staff's screens", async () => {
    const { admin } = world;
    const endpoint = await ok(
      admin.post('/admin/webhook-endpoints', { url: `${world.sandbox.info.sandboxUrl}/nowhere` }),
    );
    await ok(admin.post(`/admin/webhook-endpoints/${endpoint.id}/test`));
    const subscription = (await ok(customer.get('/subscriptions'))).items[0];
    const pages = [
      ...[
        'reports',
        'search?q=customer',
        'users',
        'organizations',
        'licenses',
        'subscriptions',
        'orders',
        'invoices',
        'transfers',
        'catalogue',
        'coupons',
        'campaigns',
      ],
      ...[
        'partners',
        'commissions',
        'commissions?tab=rules',
        'stores',
        'notices',
        'webhooks',
        `webhooks/${endpoint.id}`,
        'access',
        'import',
        'audit',
      ],
      ...['', '?tab=billing', '?tab=credit'].map((tab) => `users/${customer.id}${tab}`),
      `licenses/${subscription.licenseId}?tab=usage`,
      `subscriptions/${subscription.id}`,
      `orders/${subscription.periods[0].orderId}`,
      `catalogue/plans/${await firstId(admin, '/admin/license-plans')}`,
      `campaigns/${await firstId(admin, '/admin/redeem-campaigns')}`,
    ];
    for (const list of ['organizations', 'invoices', 'partners'])
      pages.push(`${list}/${await firstId(admin, `/admin/${list}`)}`);
    const [desk, phone] = [await visit(), await visit(KOREAN_PHONE)];
    for (const visitor of [desk, phone]) await visitor.signIn(world.sandbox.info.admin);

    await tour(desk, 'desk', ['/admin', ...pages.map((page) => `/admin/${page}`)]);
    await tour(phone, 'phone', ['/admin', '/admin/orders', `/admin/users/${customer.id}`]);
    await desk.go('/admin');
    await desk.follow('Bank transfers to approve');
    await desk.page.getByRole('button', { name: 'Approve' }).nth(1).waitFor();
  });
});
