import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { Client, ok, outcome } from '../support/client.js';
import { newPrice } from '../support/shop.js';
import { saveCard } from '../support/subscriber.js';
import { deviceCalls, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();

/** Opening a route to strangers takes a line here as well as its decorator. */
const PUBLIC = [
  ...['jwks.json', 'license-keys.json', 'oauth-authorization-server'].map(
    (name) => `GET /.well-known/${name}`,
  ),
  ...['live', 'ready'].map((name) => `GET /health/${name}`),
  ...['catalog', 'countries', 'auth/social', 'auth/social/{provider}', 'auth/social/{provider}/callback'].map(
    (name) => `GET /api/v1/${name}`,
  ),
  ...[
    'login',
    'logout',
    'refresh',
    'send-verification',
    'signup',
    'forgot-password',
    'reset-password',
    'social/exchange',
  ].map((name) => `POST /api/v1/auth/${name}`),
  'GET /api/v1/site',
  ...['POST /api/v1/auth/session', 'POST /api/v1/auth/session/resume', 'DELETE /api/v1/auth/session'],
  'GET /api/services',
  'POST /api/v1/webhooks/toss',
  ...['authorize', 'device'].map((name) => `GET /oauth/${name}`),
  ...['token', 'revoke', 'device_authorization'].map((name) => `POST /oauth/${name}`),
  ...['GET /pay', 'POST /pay', 'GET /pay/order', 'GET /pay/return'],
  'GET /sign-in/{id}',
  ...['password', 'second-factor', 'email', 'code', 'link', 'skip-link', 'approve', 'deny'].map(
    (name) => `POST /sign-in/{id}/${name}`,
  ),
].sort();

/** No sign-in, but a secret in the URL. */
const STORE_HOOKS = ['gumroad', 'latpeed'].map((name) => `POST /api/webhooks/${name}`);

const READS = 'GET \\S+admin/(?!api-keys|oauth-clients|webhook-endpoints)';
const BILLING_READS =
  /^GET \S+admin\/(customers|invoices|orders|payment-methods|subscriptions|promotions|credits|bank-|reports|store-|partners|commission|notices|exports\/(payments|invoices))/;
const nameOf = ({ method, path }) => `${method} ${path}`;
const adminRoutes = () => world.contract.operations.filter(({ path }) => path.includes('/v1/admin/'));

/** The routes among `operations` that do not turn `client` away with `refusal`. */
async function reachable(client, operations, refusal) {
  const names = [];
  for (const { method, path } of operations) {
    const request = client.send(
      method,
      `/${path.replace(/\{\w+\}/g, randomUUID())}`,
      method === 'GET' ? undefined : {},
    );
    // The SaaS routes' 401 has a body of its own, without a code.
    const answer = (await outcome(request)).replace('401 undefined', '401 UNAUTHORIZED');
    if (answer !== refusal) names.push(nameOf({ method, path }));
  }
  return names.sort();
}

describe('every route in OpenAPI', () => {
  it('has a body of its own, because no two classes share a name', async () => {
    const { paths, components } = await ok(
      new Client(world.sandbox.info.serverUrl, undefined).get('//openapi.json'),
    );
    const fieldsOf = (end) => {
      const [, { post }] = Object.entries(paths).find(([path]) => path.endsWith(end));
      const name = post.requestBody.content['application/json'].schema.$ref.split('/').at(-1);
      return Object.keys(components.schemas[name].properties);
    };

    expect(world.logs.map(({ msg }) => msg).filter((msg) => /Duplicate DTO/.test(msg))).toEqual([]);
    expect(fieldsOf('/licenses/{id}/transfer')).toContain('reason');
  });

  it('turns a stranger away unless it is declared public', async () => {
    const { operations } = world.contract;

    expect(await reachable(world.stranger, operations, '401 UNAUTHORIZED')).toEqual(PUBLIC);
    expect(
      operations
        .filter(({ security }) => security.length === 0)
        .map(nameOf)
        .sort(),
    ).toEqual([...PUBLIC, ...STORE_HOOKS].sort());
  });

  it.each([
    ['user', '^$'],
    ['support', READS],
    [
      'finance',
      `${READS}|admin/(orders|prices|subscriptions|payment-methods|promotions|credits|bank-|invoices|add-ons|store-|partners|commission)`,
    ],
    ['manager', `${READS}|admin/(licenses|redeem|organizations|notices)|admin/users/\\S+/(dis|en)able`],
    ['admin', '^(?!POST \\S+admin/usage/)'],
  ])('under /admin lets the role %s do its own work and no more', async (role, allowed) => {
    const expected = adminRoutes()
      .map(nameOf)
      .filter((name) => new RegExp(allowed).test(name));

    expect(await reachable(await world.staff(role), adminRoutes(), '403 ACCESS_DENIED')).toEqual(
      expected.sort(),
    );
  });

  it('that is not public lets an API key through only within its scope', async () => {
    const { key } = await ok(
      world.admin.post('/admin/api-keys', { name: 'Books', scopes: ['billing:read'] }),
    );
    const closed = world.contract.operations.filter(({ security }) => security.length > 0);

    expect(await reachable(world.stranger.as({ accessToken: key }), closed, '403 ACCESS_DENIED')).toEqual(
      adminRoutes()
        .map(nameOf)
        .filter((name) => BILLING_READS.test(name))
        .sort(),
    );
  });

  describe.each(['USER', 'ORG'])('that names a record of a %s', (ownerType) => {
    it.each(['user', 'support', 'finance', 'manager', 'admin'])(
      'denies it to a %s who owns another organization',
      async (role) => {
        const [{ id: teamId, path: team, owner, member }, price] = [
          await world.organization(),
          await newPrice(world),
        ];
        const { orderId, amount } = await ok(
          owner.post('/orders', {
            priceId: price.id,
            organizationId: ownerType === 'ORG' ? teamId : undefined,
          }),
        );
        const redirect = await world.control('/toss/pay', { orderId, amount });
        const { licenseId, subscriptionId } = await ok(owner.post('/payments/confirm', redirect));
        await ok(deviceCalls(owner, price.product).validate('pc'));
        const invitation = await ok(owner.post(`${team}/invitations`, { email: newEmail() }));
        const ids = {
          licenses: licenseId,
          orders: orderId,
          invoices: (
            await ok(world.admin.get(`/admin/invoices?ownerId=${ownerType === 'ORG' ? teamId : owner.id}`))
          ).items[0].id,
          subscriptions: subscriptionId,
          'payment-methods': (
            await saveCard(world, owner, ownerType === 'ORG' ? `?organizationId=${teamId}` : '')
          ).id,
          organizations: teamId,
          invitations: invitation.id,
          'sign-ins': (await ok(owner.get('/me/sign-ins'))).items[0].id,
          notices: (await ok(owner.get('/me/notices'))).items[0].id,
          members: member.id,
          seats: member.id,
          activations: 'pc',
        };
        const deactivateActivationIds = (await ok(owner.get(`/licenses/${licenseId}`))).activations.map(
          ({ id }) => id,
        );
        const other = await world.staff(role);
        const own = await ok(other.post('/organizations', { name: 'Rival' }));
        const body = {
          ...redirect,
          licenseId,
          deviceFingerprint: 'pc',
          deactivateActivationIds,
          userId: other.id,
          password: PASSWORD,
          role: 'member',
          couponCode: 'SALE',
          productCode: price.product.code,
          reference: 'Sent',
          email: other.email,
        };
        const routes = world.contract.operations
          .filter(
            ({ path, security }) => security.length > 0 && !/admin|\{(provider|serviceCode)\}/.test(path),
          )
          .filter(({ path }) => path.includes('{') || /v1\/(licenses|payments)\//.test(path));

        expect(routes.length).toBeGreaterThanOrEqual(20);
        for (const { method, path } of routes) {
          const url = path.replace(/([\w-]+)\/\{\w+\}/g, (_all, kind) => `${kind}/${ids[kind]}`);
          const strict = path.includes('change-plan')
            ? { priceId: price.id }
            : path.endsWith('coupon')
              ? body
              : {};
          const fitting = path.includes('/subscriptions/') ? strict : body;
          const answer = await outcome(other.send(method, `/${url}`, method === 'GET' ? undefined : fitting));
          expect(`${method} ${path}: ${answer}`).toBe(`${method} ${path}: 403 ACCESS_DENIED`);
        }
        for (const list of ['/orders', '/subscriptions', '/invoices', '/credits/entries']) {
          expect(
            await outcome(other.get(`${list}?organizationId=${ownerType === 'ORG' ? teamId : owner.id}`)),
          ).toBe('403 ACCESS_DENIED');
          expect((await ok(other.get(`${list}?ownerId=${owner.id}`))).items).toEqual([]);
        }
        for (const path of [
          '/orders',
          '/orders/preview',
          '/subscriptions',
          '/subscriptions/preview',
          '/credits/top-ups',
        ]) {
          const request = { priceId: price.id, amount: 1000, organizationId: teamId };
          expect(await outcome(other.post(path, request))).toBe('403 ACCESS_DENIED');
        }
        expect(await outcome(other.delete(`/organizations/${own.id}/invitations/${invitation.id}`))).toBe(
          '404 INVITATION_NOT_FOUND',
        );
        expect(await outcome(deviceCalls(other, price.product).heartbeat('pc'))).toBe(
          '404 LICENSE_NOT_FOUND',
        );
        expect(await outcome(deviceCalls(owner, price.product).heartbeat('pc'))).toBe('200');
      },
    );
  });
});
