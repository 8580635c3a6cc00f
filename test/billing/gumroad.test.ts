import { createHmac } from 'node:crypto';
import { afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import { auditLast, BULC_SECRET } from '../support/audit.js';
import { ok, outcome } from '../support/client.js';
import { NOTHING } from '../support/saas-answers.js';
import { saasCalls } from '../support/saas.js';
import { shopper } from '../support/shop.js';
import {
  CANCELLED,
  deliveries,
  fate,
  FOR_EVER,
  replay,
  STORE_SETTINGS,
  storeService,
} from '../support/stores.js';
import { DAY, HOUR, later, MINUTE, newEmail, PASSWORD, unique, useWorld } from '../support/world.js';

const SECRET = STORE_SETTINGS.GUMROAD_WEBHOOK_SECRET;
const SIGNING = 'gumroad-signing-secret';
const world = useWorld({
  ...STORE_SETTINGS,
  BULC_SECRET,
  GUMROAD_ACCESS_TOKEN: 'gumroad-token',
  GUMROAD_SIGNING_SECRET: SIGNING,
  GUMROAD_TIMEOUT_MS: '60000',
});

let user;
beforeAll(async () => {
  await world.moveTo('2090-01-10T00:00:00Z', { runJobs: false });
  user = await world.signUp();
});
afterEach(() => gumroad('api', { state: 'up' }));

const gumroad = (control, body = {}) => world.control(`/gumroad/${control}`, body);
const form = (fields) => new URLSearchParams(fields).toString();

function signed(body, { secret = SIGNING, ageSeconds = 0 } = {}) {
  const t = Math.floor(Date.now() / 1000) - ageSeconds;
  return {
    'x-gumroad-signature': `t=${t},v1=${createHmac('sha256', secret).update(`${t}.${body}`).digest('hex')}`,
  };
}

function ping(body, { headers = signed(body), query = `secret=${SECRET}`, client = world.stranger } = {}) {
  const type = { 'content-type': 'application/x-www-form-urlencoded' };
  return client.post(`//api/webhooks/gumroad?${query}`, body, { ...type, ...headers });
}

async function shop() {
  const store = await storeService(world, user);
  const buy = (details = {}) =>
    gumroad('sale', { productId: store.productId, email: user.email, ...details });
  return { ...store, buy };
}

describe('who may ping', () => {
  it('needs the secret, in the query or as the Basic password, and keeps nothing from a stranger', async () => {
    const { buy, access } = await shop();
    const { body } = await buy({ ping: false });

    for (const query of [
      '',
      'secret=',
      `secret=${SECRET}x`,
      `secret=${STORE_SETTINGS.LATPEED_WEBHOOK_SECRET}`,
    ])
      expect(await outcome(ping(body, { query }))).toBe('401 UNAUTHORIZED');
    expect(await outcome(ping(body, { query: '', client: user }))).toBe('401 UNAUTHORIZED');
    expect([await deliveries(world, {}), await access()]).toEqual([[], NOTHING]);

    const authorization = `Basic ${Buffer.from(`gumroad:${SECRET}`).toString('base64')}`;
    expect(await fate(ping(body, { query: '', headers: { ...signed(body), authorization } }))).toBe(
      'APPLIED',
    );
    expect(await access()).toEqual(FOR_EVER);
  });

  it('refuses a sale whose signature is missing, wrong or old, and keeps it for staff', async () => {
    const { buy, access } = await shop();
    const { body } = await buy({ ping: false });

    for (const headers of [
      {},
      signed(`${body}&`),
      signed(body, { secret: 'other' }),
      signed(body, { ageSeconds: 600 }),
    ])
      expect(await outcome(ping(body, { headers }))).toBe('401 BAD_SIGNATURE');
    expect(await access()).toEqual(NOTHING);

    const refused = await deliveries(world, { reason: 'BAD_SIGNATURE' });
    expect([refused.length, await fate(replay(world, refused[0].id))]).toEqual([4, 'APPLIED']);
  });

  it('keeps the raw body, and the secret nowhere', async () => {
    const { body, answer } = await (await shop()).buy();

    const path = `/admin/store-deliveries/${answer.body.id}`;
    expect(await ok(world.admin.get(path))).toMatchObject({ body, signature: 'VALID', email: user.email });
    expect(await outcome(user.get(path))).toBe('403 ACCESS_DENIED');
    expect(JSON.stringify([world.logs, await deliveries(world, {})])).not.toContain(SECRET);
  });
});

describe('a sale', () => {
  it('grants once, through both channels at the same time', async () => {
    const { buy, access, licenses } = await shop();
    const { body } = await buy({ ping: false });
    const bodies = [body, body.replace('&resource_name=sale', ''), `${body}&retry_count=1`];

    const fates = await Promise.all([...bodies, ...bodies, ...bodies].map((one) => fate(ping(one))));

    expect(fates.sort()).toEqual(['APPLIED', ...Array(8).fill('IGNORED DUPLICATE')]);
    expect([await access(), (await licenses()).length]).toEqual([FOR_EVER, 1]);
  });

  it('is not granted by the test ping, which does not use up its id', async () => {
    const { buy, access } = await shop();
    const { body } = await buy({ ping: false });

    expect([await fate(gumroad('test-ping')), await access()]).toEqual(['IGNORED TEST', NOTHING]);
    expect([await fate(ping(body)), await access()]).toEqual(['APPLIED', FOR_EVER]);
  });

  it('grants nothing for a preorder that is only authorized', async () => {
    const { buy, access } = await shop();

    expect([await fate(buy({ preorder: true })), await access()]).toEqual(['IGNORED PREORDER', NOTHING]);
  });

  it('gives a gift to its receiver alone, also when the sales list is read', async () => {
    const { buy, access, purchases } = await shop();

    await buy({ email: newEmail(), giftTo: user.email });
    await world.advance(HOUR);

    expect([await access(), await purchases()]).toMatchObject([FOR_EVER, [{ email: user.email }]]);
  });

  it("believes the lookup, whatever the ping or the buyer's custom fields say", async () => {
    const [{ buy, access }, other] = [await shop(), await shop()];
    const customFields = { email: newEmail(), product_id: other.productId, refunded: 'true', test: 'true' };
    const { saleId } = await buy({ customFields });

    expect([await access(), await other.purchases()]).toEqual([FOR_EVER, []]);
    const claim = { email: user.email, product_id: other.productId };
    expect(await fate(ping(form({ ...claim, sale_id: saleId, refunded: true })))).toBe('IGNORED DUPLICATE');
    expect(await fate(ping(form({ ...claim, sale_id: 'made/up==' })))).toBe('FAILED SALE_NOT_FOUND');
    expect([await access(), await other.access()]).toEqual([FOR_EVER, NOTHING]);
  });

  it.each(['down', 'silent'])(
    'is accepted while the API is %s, and granted when it is back',
    async (state) => {
      const { buy, access } = await shop();
      const impatient = () => world.sandbox.addServer(undefined, { GUMROAD_TIMEOUT_MS: '100' });
      const client = state === 'silent' ? world.stranger.at(await impatient()) : world.stranger;
      await gumroad('api', { state });

      const answer = await ping((await buy({ ping: false })).body, { client });
      expect([await fate(answer), await access()]).toEqual(['PENDING LOOKUP_FAILED', NOTHING]);
      await gumroad('api', { state: 'up' });
      await world.advance(MINUTE);

      expect(await access()).toEqual(FOR_EVER);
      expect(await ok(world.admin.get(`/admin/store-deliveries/${answer.body.id}`))).toMatchObject({
        status: 'APPLIED',
        attempts: 2,
        nextAttemptAt: null,
      });
    },
  );

  it('of an unknown product is kept, and granted by a replay once the product is linked', async () => {
    const { buy, access, service, licenses } = await shop();
    const gumroadProductId = unique('new');
    const { answer } = await buy({ productId: gumroadProductId });
    expect(answer).toMatchObject({ status: 200, body: { success: false, reason: 'UNKNOWN_PRODUCT' } });
    expect(answer.body.message).toContain(gumroadProductId);

    const rival = await ok(
      world.admin.post('/admin/products', { code: unique('APP'), name: 'A', gumroadProductId }),
    );
    expect(await fate(replay(world, answer.body.id))).toBe('FAILED PLAN_NOT_AVAILABLE');
    await ok(world.admin.put(`/admin/products/${service.id}`, { gumroadProductId }));
    expect(await fate(replay(world, answer.body.id))).toBe('FAILED AMBIGUOUS_PRODUCT');
    await ok(world.admin.put(`/admin/products/${rival.id}`, { gumroadProductId: null }));
    const fates = await Promise.all([1, 2, 3].map(() => fate(replay(world, answer.body.id))));

    expect([fates, await access(), (await licenses()).length]).toEqual([
      Array(3).fill('APPLIED'),
      FOR_EVER,
      1,
    ]);
    expect(await world.actions(answer.body.id)).toEqual(Array(5).fill('store-delivery.replayed'));
  });

  it('and a refund whose pings were lost are found in the sales list, beyond its first page', async () => {
    const [lost, refunded] = [await shop(), await shop()];
    const { saleId } = await refunded.buy();
    await world.advance(10 * DAY);
    await lost.buy({ ping: false });
    await gumroad('refund', { saleId, ping: false });
    const email = newEmail();
    for (let count = 0; count < 10; count++)
      await gumroad('sale', { productId: 'e-book', email, ping: false });

    await world.advance(DAY);

    expect([await lost.access(), await refunded.access()]).toMatchObject([FOR_EVER, CANCELLED]);
    expect(await deliveries(world, { email })).toEqual([]);
  });
});

describe('money that goes back', () => {
  it('withdraws on a full refund only, even unsigned, and a late copy of the sale changes nothing', async () => {
    const { buy, access } = await shop();
    const { saleId, body } = await buy();

    expect(await fate(gumroad('refund', { saleId, partial: true }))).toBe('IGNORED PARTIAL_REFUND');
    expect(await access()).toEqual(FOR_EVER);
    await ok(ping((await gumroad('refund', { saleId, ping: false })).body, { headers: {} }));
    await ok(ping(body));

    expect(await access()).toEqual({ ...CANCELLED, expiresAt: world.now });
  });

  it('withdraws on a dispute, and gives the same licence back when it is won', async () => {
    const { buy, access, licenses } = await shop();
    const { saleId } = await buy();
    const [{ id }] = await licenses();

    await gumroad('dispute', { saleId });
    expect(await access()).toMatchObject(CANCELLED);
    await gumroad('dispute-won', { saleId });

    expect([await access(), await licenses()]).toMatchObject([FOR_EVER, [{ id, status: 'ACTIVE' }]]);
  });

  it('takes nothing that another sale or a Toss order gave', async () => {
    const toss = await shopper(world);
    const [order, productId] = [await toss.buy(), unique('gum')];
    await ok(world.admin.put(`/admin/products/${toss.price.product.id}`, { gumroadProductId: productId }));
    const { access } = saasCalls(world, toss.user, toss.price.product.code);
    const [paidAtToss, license] = [await access(), await toss.licenseNow(order)];
    const buy = () => gumroad('sale', { productId, email: toss.user.email });
    const [first, second] = [await buy(), await buy()];

    await gumroad('refund', { saleId: first.saleId });
    expect(await access()).toEqual(FOR_EVER);
    await gumroad('refund', { saleId: second.saleId });

    expect([await access(), await toss.licenseNow(order)]).toEqual([paidAtToss, license]);
  });

  it('leaves the days that staff added', async () => {
    const { buy, access, licenses } = await shop();
    const { saleId } = await buy({ recurrence: 'monthly' });
    const [{ id }] = await licenses();
    await ok(world.admin.post(`/admin/licenses/${id}/extend`, { days: 5, reason: 'Outage' }));

    await gumroad('refund', { saleId });

    expect([await access(), await licenses()]).toMatchObject([
      { status: 'ACTIVE' },
      [{ validUntil: later(world.now, 5 * DAY) }],
    ]);
  });

  it('does not revive a licence that staff revoked; only a new payment brings another', async () => {
    const { buy, access, licenses } = await shop();
    const { saleId, subscriptionId, answer } = await buy({ recurrence: 'monthly' });
    const [{ id }] = await licenses();
    await ok(world.admin.post(`/admin/licenses/${id}/revoke`, { reason: 'Abuse' }));

    await gumroad('dispute', { saleId });
    await gumroad('dispute-won', { saleId });
    await ok(replay(world, answer.body.id));
    expect([await access(), (await licenses()).length]).toEqual([CANCELLED, 1]);

    await gumroad('renew', { subscriptionId });
    expect((await licenses()).map((held) => [held.id === id, held.status]).sort()).toEqual([
      [false, 'ACTIVE'],
      [true, 'REVOKED'],
    ]);
  });
});

describe('a subscription', () => {
  it('extends one licence, runs on after a cancellation, and stops when it ends', async () => {
    await world.moveTo('2090-03-01T00:00:00Z', { runJobs: false });
    const { buy, access, licenses } = await shop();
    const { subscriptionId } = await buy({ recurrence: 'quarterly' });
    const [{ id, validUntil }] = await licenses();
    expect(validUntil).toBe('2090-06-01T00:00:00.000Z');

    await world.moveTo('2090-06-01T02:00:00Z', { runJobs: false });
    expect(await access()).toMatchObject({ status: 'ACTIVE' });
    await gumroad('renew', { subscriptionId });
    expect(await fate(gumroad('cancel', { subscriptionId }))).toBe('IGNORED NO_EFFECT');
    const renewed = [{ id, status: 'ACTIVE', validUntil: '2090-09-01T02:00:00.000Z' }];
    expect(await licenses()).toMatchObject(renewed);

    await gumroad('end', { subscriptionId });
    expect(await access()).toMatchObject(CANCELLED);
    await world.advance(MINUTE, { runJobs: false });
    await gumroad('restart', { subscriptionId });
    expect(await licenses()).toMatchObject(renewed);
  });

  it('loses only the period that is refunded, and its grace', async () => {
    const { buy, licenses } = await shop();
    const { subscriptionId } = await buy({ recurrence: 'yearly' });
    const [first] = await licenses();
    await world.advance(MINUTE, { runJobs: false });

    const { saleId } = await gumroad('renew', { subscriptionId });
    expect((await licenses())[0].validUntil.slice(0, 10)).toBe('2092-06-01');
    await gumroad('refund', { saleId });

    expect(await licenses()).toEqual([{ ...first, graceUntil: first.validUntil }]);
  });
});

describe('an address without an account', () => {
  it('gets at sign-up what still stands, even if the product has left the catalogue', async () => {
    const [kept, refunded, email] = [await shop(), await shop(), newEmail()];
    await kept.buy({ email: ` ${email.toUpperCase()}` });
    await gumroad('refund', { saleId: (await refunded.buy({ email })).saleId });
    expect(await kept.purchases('&status=WAITING')).toMatchObject([{ email, userId: null, licenseId: null }]);
    await ok(world.admin.put(`/admin/products/${kept.service.id}`, { isActive: false }));

    const buyer = await world.signUp({ email });

    const accessTo = ({ service }) => saasCalls(world, buyer, service.code).access();
    expect([await accessTo(kept), await accessTo(refunded)]).toMatchObject([FOR_EVER, CANCELLED]);
    expect(await kept.purchases()).toMatchObject([{ status: 'GRANTED', userId: buyer.id }]);
  });

  it('gets every sale that races with its sign-up, once', async () => {
    const [{ buy, purchases }, email] = [await shop(), newEmail()];
    const sales = await Promise.all(Array.from({ length: 6 }, () => buy({ email, ping: false })));
    const signUp = { email, code: await world.codeFor(email), password: PASSWORD };

    await Promise.all([
      ok(world.stranger.post('/auth/signup', signUp)),
      ...sales.map(({ body }) => ok(ping(body))),
    ]);
    await world.advance(MINUTE);

    const granted = await purchases('&status=GRANTED');
    expect(new Set(granted.map(({ licenseId }) => licenseId)).size).toBe(6);
  });
});

describe('the books', () => auditLast(world));

describe('without an access token', () => {
  let client;
  beforeAll(async () => {
    const settings = { GUMROAD_ACCESS_TOKEN: '', LATPEED_WEBHOOK_SECRET: '' };
    client = world.stranger.at(await world.sandbox.addServer(undefined, settings));
  });

  async function pings() {
    const store = await shop();
    const sale = {
      product_id: store.productId,
      email: user.email,
      sale_id: unique('sale'),
      refunded: 'false',
    };
    return {
      ...store,
      sale,
      send: (fields, options = {}) => ping(form({ ...sale, ...fields }), { client, ...options }),
    };
  }

  it('takes JSON, and withdraws when it says refunded', async () => {
    const { sale, access } = await pings();
    const send = (refunded) => {
      const body = JSON.stringify({ ...sale, sale_timestamp: '2024-01-01T00:00:00Z', refunded });
      return ok(ping(body, { client, headers: { ...signed(body), 'content-type': 'application/json' } }));
    };

    await send('false');
    expect(await access()).toEqual(FOR_EVER);
    await send('true');
    expect(await access()).toMatchObject(CANCELLED);
  });

  it('never issues a licence for a sale that its refund overtook', async () => {
    const { send, access, licenses, service } = await pings();

    await ok(send({ resource_name: 'refund', refunded: 'true' }));
    await ok(send({ resource_name: 'sale' }));

    expect([await access(), await licenses()]).toMatchObject([CANCELLED, []]);
    expect((await ok(user.get('//api/subscriptions'))).subscriptions).toContainEqual(
      expect.objectContaining({ serviceCode: service.code, status: 'CANCELLED' }),
    );
  });

  it('remembers the refund of a sale whose product was not linked yet', async () => {
    const { send, access, service } = await pings();
    const unlinked = { product_id: unique('new') };
    expect(await fate(send({ ...unlinked, refunded: 'true' }))).toBe('FAILED UNKNOWN_PRODUCT');
    await ok(world.admin.put(`/admin/products/${service.id}`, { gumroadProductId: unlinked.product_id }));

    await ok(send(unlinked));

    expect(await access()).toMatchObject(CANCELLED);
  });

  it('ends withdrawn when a sale and its refund race', async () => {
    const { send, access } = await pings();

    await Promise.all([0, 1, 0, 1, 0, 1].map((isRefund) => ok(send({ refunded: String(isRefund === 1) }))));

    expect(await access()).toMatchObject(CANCELLED);
  });

  it('lets an unsigned ping withdraw, but never pay', async () => {
    const { send, access } = await pings();

    expect(await fate(send({ resource_name: 'refund' }, { headers: {} }))).toBe('IGNORED UNSIGNED');
    expect(await access()).toEqual(NOTHING);
    await ok(send({}));
    await ok(send({ resource_name: 'dispute' }, { headers: {} }));
    expect(await access()).toMatchObject(CANCELLED);
  });

  it('holds a sale whose product a custom field replaced', async () => {
    const { send, access, productId } = await pings();

    expect(await fate(send({ 'custom_fields[product_id]': productId }))).toBe('FAILED SHADOWED_FIELD');
    expect(await access()).toEqual(NOTHING);
  });

  it('names what it cannot read, and keeps it', async () => {
    const { send } = await pings();

    expect((await send({ email: 'nobody\0' })).body.message).toBe('email must be an e-mail address.');
    for (const body of ['', '{"sale_id":', '\0%zz'])
      expect(await outcome(ping(body, { client }))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(ping('x'.repeat(1024 * 1024 + 1), { client }))).toBe('413 PAYLOAD_TOO_LARGE');
    expect(await deliveries(world, { reason: 'UNREADABLE' })).toHaveLength(4);
  });

  it('refuses everything on a route whose secret is unset', async () => {
    for (const secret of ['', 'undefined', STORE_SETTINGS.LATPEED_WEBHOOK_SECRET])
      expect(await outcome(client.post(`//api/webhooks/latpeed?secret=${secret}`))).toBe('401 UNAUTHORIZED');
  });
});
