import { randomUUID } from 'node:crypto';
import { expect, it } from '@jest/globals';
import { chunk, countBy } from 'es-toolkit';
import { Client, ok } from '../support/client.js';
import { promotion } from '../support/money.js';
import { shopper } from '../support/shop.js';
import { STORE_SETTINGS } from '../support/stores.js';
import { useWorld } from '../support/world.js';
import { BAD_BODIES, BAD_IN_URLS, BadValues } from './support/bad-values.js';

const world = useWorld(STORE_SETTINGS);
/** `npm test` sends every seventh of a route's requests. */
const EVERY = globalThis.AT_FULL_SIZE ? 1 : 7;

/** An administrator who is also a customer, and the ids of what they have, by field and by path. */
async function furnish() {
  const shop = await shopper(world, { plan: { limits: [{ metric: 'runs', limit: 1000, per: 'MONTH' }] } });
  const { orderId, licenseId, subscriptionId, invoiceId } = await shop.buy();
  await ok(shop.validate('pc'));
  await ok(world.admin.post(`/admin/users/${shop.user.id}/role`, { role: 'admin', reason: 'Test' }));
  const scopes = ['usage:write'];
  const { key } = await ok(world.admin.post('/admin/api-keys', { name: 'Meter', scopes }));
  const organization = await ok(shop.user.post('/organizations', { name: 'Lab' }));
  const [other, coupon, { plan, product, id: priceId }] = [
    await world.signUp(),
    await promotion(world),
    shop.price,
  ];
  const fields = {
    ...{
      orderId,
      licenseId,
      subscriptionId,
      priceId,
      planId: plan.id,
      licensePlanId: plan.id,
      productId: product.id,
    },
    ...{
      productCode: product.code,
      deviceFingerprint: 'pc',
      metric: 'runs',
      userId: other.id,
      ownerId: other.id,
    },
    ...{ ownerType: 'USER', provider: 'kakao', currency: 'KRW' },
  };
  const byPath = {
    ...{
      licenses: licenseId,
      subscriptions: subscriptionId,
      invoices: invoiceId,
      prices: priceId,
      orders: orderId,
    },
    ...{ 'license-plans': plan.id, products: product.id, users: other.id, organizations: organization.id },
    promotions: coupon.id,
  };
  return { token: shop.user.account.accessToken, key, fields, byPath };
}

function requestsFor({ path, parameters, requestBody }, values, byPath) {
  const urlWith = (name, bad) =>
    path.replace(/([\w-]+)\/\{(\w+)\}/g, (_, parent, parameter) => {
      const good = (parameter === 'id' ? byPath[parent] : values.known[parameter]) ?? randomUUID();
      return `${parent}/${parameter === name ? bad : good}`;
    });
  const required = parameters.filter((parameter) => parameter.in === 'query' && parameter.required);
  const query = required.map(({ name, schema }) => [name, values.valid(schema, name)]);
  const queryWithout = (left) => new URLSearchParams(query.filter(([name]) => name !== left));
  const url = `${urlWith()}?${queryWithout()}`;

  const [type = 'application/json', { schema } = {}] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  const isForm = type.includes('form');
  const write = (value) =>
    isForm ? new URLSearchParams(Object.entries(value ?? {})).toString() : JSON.stringify(value);
  const usual = { url, headers: { 'content-type': type }, body: requestBody && write(values.valid(schema)) };
  const wrongs = {
    path: (name, bad) => ({ url: `${urlWith(name, bad)}?${queryWithout()}` }),
    query: (name, bad) => ({ url: `${urlWith()}?${queryWithout(name)}&${name}=${bad}` }),
    header: (name, bad) => ({ headers: { ...usual.headers, [name]: bad } }),
  };
  return [
    ...parameters.flatMap(({ in: place, name }) => BAD_IN_URLS.map((bad) => wrongs[place](name, bad))),
    ...(requestBody ? values.bad(schema).map((value) => ({ body: write(value) })) : []),
    ...BAD_BODIES.map((body) => ({ body })),
  ].map((wrong) => ({ ...usual, ...wrong }));
}

function authorizationFor({ path, 'x-access': access }, { token, key }) {
  const store = /^\/api\/webhooks\/(\w+)/.exec(path)?.[1];
  if (store) return `Basic ${btoa(`store:${STORE_SETTINGS[`${store.toUpperCase()}_WEBHOOK_SECRET`]}`)}`;
  if (path.startsWith('/api/admin/')) return `Bearer ${STORE_SETTINGS.ADMIN_API_KEY}`;
  return `Bearer ${access === 'usage:write' ? key : token}`;
}

it('answers no bad request to any route with a 500', async () => {
  const { token, key, fields, byPath } = await furnish();
  const { document, operations } = world.contract;
  const values = new BadValues(document, fields);
  const client = new Client(world.stranger.baseUrl, undefined);
  // What ends a record comes last, so that the other routes still find it.
  const ends = ({ method, path }) =>
    Number(method === 'DELETE' || /revoke|refunds|cancel|transfer$|disable|suspend/.test(path));
  const [statuses, faults] = [[], []];

  for (const [index, operation] of operations.toSorted((a, b) => ends(a) - ends(b)).entries()) {
    const authorization = authorizationFor(operation, { token, key });
    const send = async ({ url, headers, body }) => {
      const { status } = await client.send(operation.method, `/${url}`, body, { authorization, ...headers });
      statuses.push(status);
      if (status >= 500) faults.push(`${operation.method} ${url.slice(0, 200)} ${body?.slice(0, 300)}`);
    };
    const requests = requestsFor(operation, values, byPath).filter(
      (_, n) => (n + index) % EVERY === 0 || n === 0,
    );
    for (const some of chunk(requests, 16)) await Promise.all(some.map(send));
  }
  const tally = countBy(statuses, String);
  process.stdout.write(
    `${statuses.length} bad requests to ${operations.length} routes: ${JSON.stringify(tally)}\n`,
  );

  expect(faults).toEqual([]);
  // The caller stayed signed in, and the odd values that are valid reached the use cases.
  expect(await ok(client.get('/admin/users', { authorization: `Bearer ${token}` }))).toHaveProperty('items');
  expect([400, 413, 409, 200, 201].filter((status) => !tally[status])).toEqual([]);
}, 600_000);
