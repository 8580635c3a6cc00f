import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { shopper } from '../support/shop.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

/** Opening a route to strangers takes a line here as well as its decorator. */
const PUBLIC = [
  'GET /.well-known/jwks.json',
  'GET /.well-known/license-keys.json',
  'GET /api/v1/catalog',
  'GET /api/v1/countries',
  'GET /health/live',
  'GET /health/ready',
  'POST /api/v1/auth/login',
  'POST /api/v1/auth/logout',
  'POST /api/v1/auth/refresh',
  'POST /api/v1/auth/send-verification',
  'POST /api/v1/auth/signup',
  'POST /api/v1/webhooks/toss',
];

const nameOf = ({ method, path }) => `${method} ${path}`;
const adminRoutes = () => world.contract.operations.filter(({ path }) => path.includes('/admin/'));

/** The routes among `operations` that do not turn `client` away with `refusal`. */
async function reachable(client, operations, refusal) {
  const names = [];
  for (const { method, path } of operations) {
    const { status } = await client.send(
      method,
      `/${path.replace(/\{\w+\}/g, randomUUID())}`,
      method === 'GET' ? undefined : {},
    );
    if (status !== refusal) names.push(nameOf({ method, path }));
  }
  return names.sort();
}

describe('every route in OpenAPI', () => {
  it('turns a stranger away unless it is declared public', async () => {
    const { operations } = world.contract;

    expect(await reachable(world.stranger, operations, 401)).toEqual(PUBLIC.toSorted());
    expect(
      operations
        .filter(({ security }) => security.length === 0)
        .map(nameOf)
        .sort(),
    ).toEqual(PUBLIC.toSorted());
  });

  it.each([
    ['user', /^$/],
    ['manager', /^GET \S+admin\/(?!audit)|admin\/licenses/],
    ['admin', /./],
  ])('under /admin lets the role %s do its own work and no more', async (role, allowed) => {
    const expected = adminRoutes()
      .map(nameOf)
      .filter((name) => allowed.test(name));

    expect(await reachable(await world.staff(role), adminRoutes(), 403)).toEqual(expected.sort());
  });

  it.each(['user', 'manager', 'admin'])(
    "that names a customer's record denies it to another %s",
    async (role) => {
      const owner = await shopper(world);
      const { orderId, licenseId, subscriptionId, amount, payment } = await owner.buy();
      await ok(owner.validate('pc'));
      const [{ id: activationId }] = (await owner.licenseNow({ licenseId })).activations;
      const other = await world.staff(role);
      const ids = { licenses: licenseId, orders: orderId, subscriptions: subscriptionId };
      const body = {
        licenseId,
        orderId,
        amount,
        paymentKey: payment.paymentKey,
        deviceFingerprint: 'pc',
        deactivateActivationIds: [activationId],
      };
      const routes = world.contract.operations.filter(({ method, path }) =>
        path.includes('{')
          ? !path.includes('/admin/')
          : method === 'POST' && /v1\/(licenses|payments)\//.test(path),
      );

      expect(routes.length).toBeGreaterThanOrEqual(10);
      for (const { method, path } of routes) {
        const url = path.replace('{deviceFingerprint}', 'pc').replace(/\{\w+\}/, ids[path.split('/')[3]]);
        const answer = await outcome(other.send(method, `/${url}`, method === 'POST' ? body : undefined));
        expect(`${method} ${path}: ${answer}`).toBe(`${method} ${path}: 403 ACCESS_DENIED`);
      }
      expect(await outcome(owner.heartbeat('pc'))).toBe('200');
      expect(
        await outcome(
          other.post('/licenses/heartbeat', { productId: owner.price.product.id, deviceFingerprint: 'pc' }),
        ),
      ).toBe('404 LICENSE_NOT_FOUND');
      for (const list of ['/orders', '/subscriptions'])
        expect((await ok(other.get(`${list}?userId=${owner.user.id}`))).items).toEqual([]);
    },
  );
});
