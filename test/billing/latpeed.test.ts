import { createHmac } from 'node:crypto';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { calls, usageCalls } from '../support/metering.js';
import { NOTHING } from '../support/saas-answers.js';
import { saasCalls } from '../support/saas.js';
import {
  CANCELLED,
  deliveries,
  fate,
  FOR_EVER,
  replay,
  STORE_SETTINGS,
  storeService,
} from '../support/stores.js';
import { DAY, later, newEmail, PASSWORD, unique, useWorld } from '../support/world.js';

const SIGNING = 'latpeed-signing-secret';
const world = useWorld({ ...STORE_SETTINGS, LATPEED_SIGNING_SECRET: SIGNING });

let regular;
beforeAll(async () => {
  regular = await world.signUp();
});

function signed(body, stamp = Date.now()) {
  const digest = createHmac('sha256', SIGNING).update(`${stamp}.${body}`).digest('hex');
  return { 'x-latpeed-timestamp': String(stamp), 'x-latpeed-signature': `sha256=${digest}` };
}

function post(query, event, sign = signed) {
  const body = JSON.stringify(event);
  const path = `//api/webhooks/latpeed?secret=${STORE_SETTINGS.LATPEED_WEBHOOK_SECRET}&${query}`;
  return world.stranger.post(path, body, sign(body));
}

const skip = (days) => world.advance(days * DAY, { runJobs: false });

async function shop(user = regular) {
  const store = await storeService(world, user);
  const query = `service=${store.service.code.toUpperCase()}`;
  const older =
    (type) =>
    (status, payment = {}, extra = '') =>
      post(query + extra, { type, payment: { email: user.email, status, ...payment } });
  const subscription = { subscriptionId: unique('sub') };
  const newer = (subtype, rest = {}) =>
    post(query, {
      ...{ type: 'MEMBERSHIP_PAYMENT', subtype, eventId: unique('event'), date: world.now },
      ...{ subscriber: { email: user.email }, subscription, ...rest },
    });
  return { ...store, query, sale: older('NORMAL_PAYMENT'), membership: older('MEMBERSHIP_PAYMENT'), newer };
}

describe('who may deliver', () => {
  it('needs the secret and a fresh signature, stamped in milliseconds', async () => {
    const { query, access } = await shop();
    const event = { type: 'NORMAL_PAYMENT', payment: { email: regular.email, status: 'SUCCESS' } };

    for (const client of [world.stranger, regular])
      expect(await outcome(client.post(`//api/webhooks/latpeed?${query}`, event))).toBe('401 UNAUTHORIZED');
    for (const sign of [
      () => ({}),
      (body) => signed(`${body} `),
      (body) => signed(body, Date.now() - 600_000),
      (body) => signed(body, Math.floor(Date.now() / 1000)),
    ])
      expect(await outcome(post(query, event, sign))).toBe('401 BAD_SIGNATURE');
    expect(await access()).toEqual(NOTHING);

    expect([await fate(post(query, event)), await access()]).toEqual(['APPLIED', FOR_EVER]);
  });
});

describe('the older format', () => {
  it("takes the plan from the option, or else from the URL, and refunds each order's own", async () => {
    const { sale, access } = await shop();

    await ok(sale('SUCCESS', { orderId: 'a' }, '&plan=basic'));
    expect(await access()).toEqual({ ...FOR_EVER, plan: 'BASIC' });
    await ok(sale('SUCCESS', { orderId: 'b', option: 'Pro 평생' }, '&plan=basic'));
    expect(await access()).toEqual(FOR_EVER);
    await ok(sale('CANCEL', { orderId: 'b', canceledReason: '단순 변심' }));
    expect(await access()).toEqual({ ...FOR_EVER, plan: 'BASIC' });
    await ok(sale('CANCEL', { orderId: 'a', email: newEmail() }));
    expect(await access()).toMatchObject(CANCELLED);
  });

  it.each([
    ['an order id', () => ({ orderId: 'o-1' })],
    ['only a date', () => ({ date: world.now })],
    ['neither', () => ({})],
  ])('with %s, counts parallel copies once and a refund that comes first', async (_name, identity) => {
    const [copied, overtaken] = [await shop(), await shop()];

    const fates = await Promise.all(
      Array.from({ length: 6 }, () => fate(copied.membership('SUCCESS', identity()))),
    );
    await ok(overtaken.sale('CANCEL', identity()));
    await ok(overtaken.sale('SUCCESS', identity()));

    expect(fates.sort()).toEqual(['APPLIED', ...Array(5).fill('IGNORED DUPLICATE')]);
    expect(await copied.licenses()).toMatchObject([{ validUntil: later(world.now, 30 * DAY) }]);
    expect([await overtaken.access(), await overtaken.licenses()]).toMatchObject([CANCELLED, []]);
  });

  it('renews a membership by an identical body a month later, and then lets it expire', async () => {
    const { membership, access, licenses } = await shop();
    const expiresAt = later(world.now, 60 * DAY);
    await ok(membership('SUCCESS'));
    const [{ id }] = await licenses();

    await skip(29);
    await ok(membership('SUCCESS'));
    expect(await licenses()).toMatchObject([{ id, validUntil: expiresAt }]);
    await skip(31);

    expect(await access()).toEqual({ ...CANCELLED, status: 'EXPIRED', expiresAt });
  });

  it('lets a buyer without order ids cancel and buy again', async () => {
    const { sale, access } = await shop();

    await ok(sale('SUCCESS', { option: 'basic' }));
    await ok(sale('CANCEL'));
    await ok(sale('CANCEL'));
    expect(await access()).toMatchObject(CANCELLED);
    await ok(sale('SUCCESS', { option: 'basic' }));

    expect(await access()).toEqual({ ...FOR_EVER, plan: 'BASIC' });
  });

  it('keeps a delivery to a mistyped URL, for a replay that mends it', async () => {
    const { service, access } = await shop();
    const event = {
      type: 'NORMAL_PAYMENT',
      payment: { email: regular.email, status: 'SUCCESS', orderId: 'o' },
    };

    expect((await post('', event)).body.message).toBe('The query parameter service must be given.');
    expect(await outcome(post(`service=${service.code}&plan=gold`, event))).toBe('400 VALIDATION_ERROR');
    const { id, reason } = await ok(post('service=mistyped%00', event));
    expect([reason, await access()]).toEqual(['UNKNOWN_PRODUCT', NOTHING]);

    expect([await fate(replay(world, id, { service: service.code })), await access()]).toEqual([
      'APPLIED',
      FOR_EVER,
    ]);
    expect(await outcome(replay(world, id, { service: 'BULC' }))).toBe('409 DELIVERY_APPLIED');
    expect(await outcome(replay(world, service.id))).toBe('404 DELIVERY_NOT_FOUND');
  });
});

describe('the newer format', () => {
  it('renews once without a payment, runs on when cancelled, and stops when finished', async () => {
    const { newer, access, licenses } = await shop();
    const renewed = { plan: 'BASIC', status: 'ACTIVE', expiresAt: later(world.now, 60 * DAY) };
    await ok(newer('PAYMENT_SUCCESS', { payment: { orderId: 'm-1', option: 'Basic' } }));
    await skip(30);

    expect(await fate(newer('SUBSCRIPTION_RENEWAL_FAILED'))).toBe('IGNORED NO_EFFECT');
    for (const expected of ['APPLIED', 'IGNORED DUPLICATE'])
      expect(await fate(newer('SUBSCRIPTION_RENEWED', { eventId: 'e-2' }))).toBe(expected);
    expect(await access()).toMatchObject(renewed);
    await ok(newer('PAYMENT_SUCCESS', { payment: { orderId: 'm-2', option: 'Basic' } }));
    expect(await fate(newer('SUBSCRIPTION_CANCELED'))).toBe('IGNORED NO_EFFECT');
    expect([await access(), (await licenses()).length]).toMatchObject([renewed, 1]);

    await ok(newer('SUBSCRIPTION_FINISHED'));
    expect(await access()).toMatchObject(CANCELLED);
  });
});

describe('a quota per period', () => {
  it('gives one allowance for the term that follows a lapse', async () => {
    const { service, membership } = await shop();
    const { consume } = usageCalls(regular, service);
    const plans = await ok(world.admin.get(`/admin/license-plans?productId=${service.id}`));
    for (const { id } of plans.items)
      await ok(world.admin.put(`/admin/license-plans/${id}`, { limits: [calls(5, 'PERIOD')] }));
    await ok(membership('SUCCESS', { orderId: 'q-1' }));

    await skip(59);
    await ok(membership('SUCCESS', { orderId: 'q-2' }));
    expect(await ok(consume(5))).toMatchObject({ resetsAt: later(world.now, 30 * DAY) });
    await skip(2);
    expect(await outcome(consume())).toBe('403 QUOTA_EXCEEDED');
  });
});

describe('beside the other ways to get access', () => {
  it('leaves an activation alone on a refund, and is ended by a deactivation', async () => {
    const [first, second] = [await shop(), await shop()];
    await ok(first.activate());
    await ok(first.sale('SUCCESS', { orderId: 'o' }));
    await ok(first.sale('CANCEL', { orderId: 'o' }));
    expect(await first.access()).toEqual(FOR_EVER);

    await ok(second.membership('SUCCESS', { orderId: 'o-1' }));
    await ok(second.deactivate());
    await ok(second.deactivate());
    await ok(second.membership('SUCCESS', { orderId: 'o-1' }));
    expect(await second.access()).toMatchObject(CANCELLED);
    await skip(30);
    await ok(second.membership('SUCCESS', { orderId: 'o-2' }));
    expect(await second.access()).toMatchObject({ status: 'ACTIVE', expiresAt: later(world.now, 30 * DAY) });
  });
});

describe("a buyer's address", () => {
  it('waits for a verified change of address, and its term counts from the payment', async () => {
    const [user, email] = [await world.signUp(), newEmail()];
    const [running, over] = [await shop(user), await shop(user)];
    const pay = ({ service }) =>
      world.control('/latpeed/pay', { service: service.code, email, membership: true });
    await pay(over);
    await skip(20);
    await pay(running);
    await skip(20);

    await ok(user.post('/me/email', { email, password: PASSWORD }));
    expect(await running.access()).toEqual(NOTHING);
    await ok(user.post('/me/email/confirm', { email, code: await world.lastCodeFor(email) }));

    expect(await running.access()).toMatchObject({ status: 'ACTIVE', expiresAt: later(world.now, 10 * DAY) });
    expect([await over.access(), await over.licenses()]).toMatchObject([{ status: 'EXPIRED' }, []]);
  });

  it('that is deleted leaves a transferred licence to follow the payments and refunds', async () => {
    const buyer = await world.signUp();
    const { membership, licenses, purchases, service } = await shop(buyer);
    const heir = saasCalls(world, regular, service.code);
    await ok(membership('SUCCESS', { orderId: 'o-1' }));
    const [{ id, validUntil }] = await licenses();
    const transfer = { ownerType: 'USER', ownerId: regular.id, reason: 'Two accounts' };
    await ok(world.admin.post(`/admin/licenses/${id}/transfer`, transfer));
    await ok(buyer.delete('/me', { password: PASSWORD }));

    await ok(membership('SUCCESS', { orderId: 'o-2' }));
    expect(await heir.licenses()).toMatchObject([{ id, validUntil: later(validUntil, 30 * DAY) }]);
    expect(await purchases()).toMatchObject([{ status: 'GRANTED', licenseId: id }]);
    const returned = saasCalls(world, await world.signUp({ email: buyer.email }), service.code);
    expect(await returned.licenses()).toEqual([]);

    for (const orderId of ['o-1', 'o-2']) await ok(membership('CANCEL', { orderId }));
    expect(await heir.access()).toMatchObject({ hasAccess: false });
  });

  it('loses its body after 90 days unless it still needs staff, and the licence stays', async () => {
    const { membership, access } = await shop(await world.signUp());
    const { id } = await ok(membership('SUCCESS', { orderId: 'o-1' }));
    const failed = await ok(membership('SUCCESS', { orderId: 'o-2' }));
    await world.sql(`UPDATE billing.store_deliveries SET status = 'FAILED' WHERE id = $1`, [failed.id]);
    await world.sql(
      `UPDATE billing.store_deliveries SET updated_at = updated_at - interval '90 days' WHERE id = ANY($1)`,
      [[id, failed.id]],
    );
    const hasBody = async (delivery) =>
      (await ok(world.admin.get(`/admin/store-deliveries/${delivery}`))).body !== null;

    await world.advance(0);
    expect(await hasBody(id)).toBe(true);
    await world.advance(1);
    expect([await hasBody(id), await hasBody(failed.id), (await access()).hasAccess]).toEqual([
      false,
      true,
      true,
    ]);
  });

  it('is exported, then erased with the account, after which only a new payment grants', async () => {
    const user = await world.signUp();
    const { membership, purchases, service } = await shop(user);
    const { id } = await ok(membership('SUCCESS', { orderId: 'o-1', phoneNumber: '01099990000' }));
    await ok(membership('PAUSED'));
    expect((await ok(user.get('/me/export'))).data).toMatchObject({
      storePurchases: [{ saleId: 'o-1' }],
      storeDeliveries: Array(2).fill({ body: expect.stringContaining(user.email) }),
    });

    await ok(user.delete('/me', { password: PASSWORD }));

    const stored = await world.sql(
      `SELECT convert_from(body, 'UTF8') || coalesce(email, '') AS text FROM billing.store_deliveries
       UNION ALL SELECT f::text FROM billing.store_facts AS f
       UNION ALL SELECT p::text FROM billing.store_purchases AS p`,
    );
    expect(JSON.stringify(stored)).not.toMatch(new RegExp(`${user.email}|01099990000`));
    expect([await purchases(), await deliveries(world, { email: user.email })]).toMatchObject([
      [{ status: 'ERASED' }],
      [],
    ]);
    expect(await outcome(replay(world, id))).toBe('409 DELIVERY_ERASED');

    const { access } = saasCalls(world, await world.signUp({ email: user.email }), service.code);
    await ok(membership('SUCCESS', { orderId: 'o-1' }));
    expect(await access()).toEqual(NOTHING);
    await ok(membership('SUCCESS', { orderId: 'o-2' }));
    expect(await access()).toMatchObject({ status: 'ACTIVE' });
  });
});
