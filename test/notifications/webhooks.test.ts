import { randomUUID } from 'node:crypto';
import { afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { calls, usageCalls } from '../support/metering.js';
import { grantCredit, payInWindow } from '../support/money.js';
import { fault, shopper } from '../support/shop.js';
import { cardholder, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { until } from '../support/until.js';
import { Receiver, verify } from '../support/webhook-receiver.js';
import { DAY, HOUR, later, MINUTE, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({ BULC_WEBHOOK_PRIVATE_DESTINATIONS: 'allow' });
const ENDPOINTS = '/admin/webhook-endpoints';
const receivers = [];
let customer, plan, eventTypes;

beforeAll(async () => {
  [customer, plan] = await Promise.all([world.signUp(), world.plan({ licenseType: 'PERPETUAL' })]);
  eventTypes = (await ok(world.admin.get('/admin/webhook-events'))).items;
});

stopRenewalsAfterEach(world);
afterEach(async () => {
  for (const { id } of (await ok(world.admin.get(ENDPOINTS))).items)
    await ok(world.admin.delete(`${ENDPOINTS}/${id}`));
  for (const receiver of receivers.splice(0)) receiver.stop();
});

async function listen(events = undefined, answer = 200) {
  const receiver = Object.assign(await new Receiver().start(), { answer });
  receivers.push(receiver);
  return receiver.register(world, { events });
}

const issue = () => world.issue(customer, plan);
const sendTest = ({ path }) => ok(world.admin.post(`${path}/test`));
const current = ({ path }) => ok(world.admin.get(path));
const deliveryNow = ({ id }) => ok(world.admin.get(`/admin/webhook-deliveries/${id}`));
const replay = ({ id }) => world.admin.post(`/admin/webhook-deliveries/${id}/replay`);
const logOf = async ({ endpoint }, query = '') =>
  (await ok(world.admin.get(`/admin/webhook-deliveries?endpointId=${endpoint.id}&${query}`))).items;
const attempted = (delivery, count) =>
  until(async () => {
    const now = await deliveryNow(delivery);
    return now.attemptCount >= count && now;
  });
const ofType = (events, type) => events.filter((event) => event.type === type).map(({ data }) => data);
const typesOf = (events, group = '') =>
  events.map(({ type }) => type).filter((type) => type.startsWith(group));

/** Everything that the endpoint is owed, verified, and each checked against its schema in OpenAPI. */
async function received(receiver) {
  await until(async () => (await current(receiver)).pendingDeliveries === 0);
  for (const { type, data } of receiver.events) {
    const { schema } = eventTypes.find((listed) => listed.type === type);
    const validate = world.contract.ajv.getSchema(`openapi#/components/schemas/${schema}`);
    expect([type, validate(data) || validate.errors]).toEqual([type, true]);
    expect(Object.keys(data).sort()).toEqual(Object.keys(validate.schema.properties).sort());
  }
  return receiver.events;
}

describe('an event', () => {
  it('arrives signed, with the state at that moment and nothing private', async () => {
    const receiver = await listen();
    const license = await issue();
    await ok(world.admin.post(`/admin/licenses/${license.id}/revoke`, { reason: 'Suspected of fraud' }));

    const [issued, revoked] = await received(receiver);

    expect(issued).toEqual({
      ...{
        id: expect.any(String),
        type: 'license.issued',
        timestamp: world.now,
        sequence: expect.any(Number),
      },
      data: {
        license: {
          ...{ id: license.id, ownerType: 'USER', ownerId: customer.id, status: 'ACTIVE', orderId: null },
          ...{
            productId: plan.productId,
            productCode: plan.product.code,
            planId: plan.id,
            planCode: plan.code,
          },
          ...{ validFrom: world.now, validUntil: null, graceUntil: null, licenseType: 'PERPETUAL' },
          ...{ isTrial: false, seats: 1, entitlements: ['core'], addOns: [] },
        },
      },
    });
    expect([revoked.type, revoked.data]).toEqual([
      'license.revoked',
      { license: { ...issued.data.license, status: 'REVOKED' } },
    ]);
    const [request] = receiver.requests;
    expect(request.headers['webhook-id']).toBe(JSON.parse(request.body).id);
    expect(() => verify({ ...request, body: `${request.body} ` }, receiver.endpoint.secret)).toThrow();
  });

  it('goes to each endpoint whose filters match, once and under one id', async () => {
    const [group, exact, other] = await Promise.all([
      listen([' License.* ', 'license.issued']),
      listen(['ｌｉｃｅｎｓｅ.key-replaced', 'license.issued']),
      listen(['credit.*']),
    ]);
    await ok(world.admin.post(`/admin/licenses/${(await issue()).id}/suspend`, { reason: 'Test' }));

    expect(exact.endpoint.events).toEqual(['license.key_replaced', 'license.issued']);
    expect(typesOf(await received(group))).toEqual(['license.issued', 'license.suspended']);
    expect(await received(exact)).toEqual([group.events[0]]);
    expect(await logOf(other)).toEqual([]);
  });

  it('is not sent for a change that is rolled back', async () => {
    const receiver = await listen();
    const before = await sendTest(receiver);
    await world.sql(`
      CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'refused at commit'; END $$;
      CREATE CONSTRAINT TRIGGER refuse AFTER INSERT ON licensing.licenses INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION refuse()`);
    world.expectedErrors.push('request failed');

    await expect(issue()).rejects.toThrow('got 500');
    await world.sql('DROP FUNCTION refuse CASCADE');
    const after = await sendTest(receiver);

    // The number that it used up shows that the event had been stored.
    expect(after.sequence).toBe(before.sequence + 2);
    expect(typesOf(await received(receiver))).toEqual(['webhook.test', 'webhook.test']);
  });

  it('tells of a subscription and its invoices, from purchase to write-off', async () => {
    const receiver = await listen();
    const { first, end, current: subscriptionNow } = await subscriber(world, { amount: 11_000 });
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);
    await world.advance(DAY);
    await fault(world, 'charge', 'decline', { times: 9 });
    await world.moveTo((await subscriptionNow()).currentPeriodEnd);
    await world.advance(8 * DAY);

    const events = await received(receiver);

    expect(typesOf(events, 'subscription.').map((type) => type.split('.')[1])).toEqual([
      ...['started', 'updated', 'renewal_failed', 'renewed', 'renewal_failed', 'renewal_failed', 'expired'],
    ]);
    expect(ofType(events, 'subscription.renewal_failed')[0]).toMatchObject({
      formerStatus: 'ACTIVE',
      subscription: { id: first.id, status: 'PAST_DUE', paidThrough: end, nextRetryAt: later(end, DAY) },
    });
    expect(
      events
        .filter(({ data }) => data.invoice)
        .map(({ type, data: { invoice } }) => [type, invoice.status, invoice.amountDue]),
    ).toEqual([
      ['invoice.issued', 'PAID', 0],
      ['invoice.paid', 'PAID', 0],
      ['invoice.issued', 'OPEN', 11_000],
      ['invoice.paid', 'PAID', 0],
      ['invoice.issued', 'OPEN', 11_000],
      ['invoice.written_off', 'UNCOLLECTIBLE', 11_000],
    ]);
    expect(typesOf(events)).toEqual(expect.arrayContaining(['license.renewed', 'license.expired']));
  });

  it('is numbered before the changes that follow from it, so the highest number has the present state', async () => {
    const shop = await subscriber(world, { plan: { graceDays: 0 } });
    const receiver = await listen(['license.*']);
    await shop.staffDo('transfer', { ownerType: 'USER', ownerId: customer.id });

    const events = await received(receiver);

    expect(events.map(({ type, data }) => [type, data.license.graceUntil])).toEqual([
      ['license.transferred', later(shop.end, DAY)],
      ['license.updated', shop.end],
    ]);
    expect(events[0].data).toMatchObject({ formerOwnerId: shop.user.id, license: { ownerId: customer.id } });
  });

  it('says that a licence has expired also if a payment was taken back, or a suspension outlasted it', async () => {
    const [{ buy }, short] = await Promise.all([
      shopper(world),
      world.plan({ durationDays: 1, graceDays: 0 }),
    ]);
    const { orderId } = await buy({ method: 'VIRTUAL_ACCOUNT' });
    const { id } = await world.issue(customer, short);
    await ok(world.admin.post(`/admin/licenses/${id}/suspend`, { reason: 'Test' }));
    await world.control('/toss/deposit', { orderId });
    await world.advance(DAY);
    const receiver = await listen(['license.*']);

    await world.control('/toss/reverse-deposit', { orderId });
    await until(() => receiver.events.length >= 2);
    await ok(world.admin.post(`/admin/licenses/${id}/reinstate`, { reason: 'Test' }));

    expect((await received(receiver)).map(({ type, data }) => `${type} ${data.license.status}`)).toEqual(
      ['shortened', 'expired', 'reinstated', 'expired'].map((type) => `license.${type} EXPIRED_HARD`),
    );
  });

  it('tells of credit, refunds and credit notes with their amounts', async () => {
    const receiver = await listen(['credit.*', 'refund.*', 'invoice.credited']);
    const { user, buy, refund } = await cardholder(world, { amount: 11_000, interval: null });
    await grantCredit(world, user, 1000, { expiresAt: later(world.now, HOUR) });
    const order = await buy();
    await fault(world, 'cancel', 'decline');
    await refund(order, { amount: 2000 });
    await ok(refund(order, { amount: 3000 }));
    await ok(refund(order));
    await ok(payInWindow(world, user, await ok(user.post('/credits/top-ups', { amount: 5000 }))));
    await world.advance(HOUR);

    const events = await received(receiver);
    const summary = (group, read) =>
      events.filter(({ type }) => type.startsWith(group)).map(({ type, data }) => [type, ...read(data)]);

    expect(summary('credit.', ({ amount, lot }) => [amount, lot.remaining])).toEqual([
      ['credit.granted', 1000, 1000],
      ['credit.spent', -1000, 0],
      ['credit.returned', 1000, 1000],
      ['credit.topped_up', 5000, 5000],
      ['credit.expired', -1000, 0],
    ]);
    expect(summary('refund.', (data) => [data.amount, data.credit, data.order.status])).toEqual([
      ['refund.requested', 2000, 0, 'PAID'],
      ['refund.failed', undefined, undefined, 'PAID'],
      ['refund.requested', 3000, 0, 'PAID'],
      ['refund.succeeded', 3000, 0, 'PARTIALLY_REFUNDED'],
      ['refund.requested', 7000, 1000, 'PARTIALLY_REFUNDED'],
      ['refund.succeeded', 7000, 1000, 'REFUNDED'],
    ]);
    expect(summary('invoice.', ({ creditNote, invoice }) => [creditNote.total, invoice.status])).toEqual([
      ['invoice.credited', 3000, 'PAID'],
      ['invoice.credited', 8000, 'REFUNDED'],
    ]);
  });

  it("tells of devices and usage, and the log forgets a deleted customer's own words", async () => {
    const receiver = await listen(['usage.*', 'license.device_activated']);
    const metered = await world.licensed({ limits: [calls(10, 'TOTAL', { perResource: true })] });
    await ok(metered.validate('private-fingerprint'));
    await ok(usageCalls(metered.user, metered.plan.product).consume(8, { resource: 'my-form' }));
    await ok(
      world.admin.post(`/admin/licenses/${metered.license.id}/usage/reset`, {
        metric: 'calls',
        reason: 'Test',
      }),
    );

    expect((await received(receiver)).map(({ type, data }) => ({ type, ...data }))).toMatchObject([
      { type: 'license.device_activated', userId: metered.user.id },
      { type: 'usage.threshold_crossed', threshold: 80, used: 8, limit: 10, resource: 'my-form' },
      { type: 'usage.reset', licenseId: metered.license.id, metric: 'calls', per: null },
    ]);
    expect(JSON.stringify(receiver.requests)).not.toContain('private-fingerprint');

    await ok(metered.user.delete('/me', { password: PASSWORD }));
    const [crossed] = await logOf(receiver, 'eventType=usage.threshold_crossed');
    expect(await deliveryNow(crossed)).toMatchObject({
      payload: { data: { resource: null, used: 8 } },
      attempts: [{ responseBody: null }],
    });
  });

  it('names the member who gets or loses a seat', async () => {
    const { id: ownerId } = await ok(customer.post('/organizations', { name: 'Lab' }));
    const { id } = await world.issue({ id: ownerId }, await world.plan({ seating: 'NAMED' }), {
      ownerType: 'ORG',
    });
    const receiver = await listen();
    await ok(customer.put(`/licenses/${id}/seats/${customer.id}`, {}));
    await ok(customer.delete(`/licenses/${id}/seats/${customer.id}`));

    expect((await received(receiver)).map(({ type, data }) => [type, data.userId, data.isGuest])).toEqual([
      ['license.seat_assigned', customer.id, false],
      ['license.seat_withdrawn', customer.id, false],
    ]);
  });
});

describe('a delivery', () => {
  it('is retried over three days under one id, then fails, and can be replayed', async () => {
    const receiver = await listen(undefined, 503);
    let delivery = await attempted(await sendTest(receiver), 1);
    await world.advance(4);
    expect(receiver.requests).toHaveLength(1);
    while (delivery.status === 'PENDING') {
      await world.moveTo(delivery.nextAttemptAt);
      delivery = await attempted(delivery, delivery.attemptCount + 1);
    }

    expect(delivery).toMatchObject({ status: 'FAILED', attemptCount: 10, lastResponseStatus: 503 });
    expect(delivery.attempts[0]).toMatchObject({
      ...{ responseStatus: 503, responseBody: 'thanks', error: null },
      createdAt: later(delivery.createdAt, 75 * HOUR + 35 * MINUTE + 5),
    });

    receiver.answer = 204;
    const replayFailed = (body) => ok(world.admin.post(`${receiver.path}/replay-failed`, body));
    expect(await replayFailed({ from: world.now })).toEqual({ replayed: 0 });
    expect(await replayFailed({})).toEqual({ replayed: 1 });
    expect((await attempted(delivery, 11)).status).toBe('DELIVERED');
    expect(receiver.events).toEqual(Array(11).fill(delivery.payload));
  });

  it('that is replayed many times at once is sent once more', async () => {
    const receiver = await listen();
    const delivery = await attempted(await sendTest(receiver), 1);
    receiver.answer = 'hold';

    expect(await race(5, () => replay(delivery))).toEqual({ 200: 5 });
    await until(() => receiver.held.length > 0);
    receiver.release();

    expect(await received(receiver)).toEqual([delivery.payload, delivery.payload]);
    expect(await world.actions(delivery.id)).toContain('webhook-delivery.replayed');
  });

  it('to an endpoint that hangs, with thousands waiting, delays no other endpoint and no mail', async () => {
    const [slow, quick] = [await listen(undefined, 'hold'), await listen()];
    const { id } = await sendTest(slow);
    await world.sql(
      `INSERT INTO notifications.webhook_deliveries
       SELECT (jsonb_populate_record(d, jsonb_build_object('id', gen_random_uuid(), 'event_id', gen_random_uuid(),
         'claimed_until', NULL))).*
       FROM notifications.webhook_deliveries AS d, generate_series(1, 3000) WHERE id = $1`,
      [id],
    );
    await issue();
    await until(() => slow.held.length >= 4);
    await issue();

    expect(typesOf(await received(quick))).toEqual(['license.issued', 'license.issued']);
    expect(await world.codeFor(newEmail())).toMatch(/^\d{6}$/);
    expect((await current(slow)).pendingDeliveries).toBe(3003);
    expect(slow.held.filter(({ destroyed }) => !destroyed).length).toBeLessThanOrEqual(4);
  });

  it('is not lost when the server is killed while sending it', async () => {
    const receiver = await listen(undefined, 'hold');
    const licenses = await Promise.all(Array.from({ length: 6 }, issue));
    await until(() => receiver.held.length >= 4);
    const { serverPid } = world.sandbox.info;

    process.kill(serverPid, 'SIGKILL');
    await until(() => world.sandbox.isReady && world.sandbox.info.serverPid !== serverPid);
    const cutShort = receiver.requests.splice(0).map(({ body }) => JSON.parse(body));
    receiver.answer = 200;
    await world.advance(30);

    const events = await received(receiver);
    expect(events.map(({ data }) => data.license.id).sort()).toEqual(licenses.map(({ id }) => id).sort());
    expect(events).toEqual(expect.arrayContaining(cutShort));
  });

  it('leaves the log 90 days after its last attempt', async () => {
    const delivery = await attempted(await sendTest(await listen()), 1);

    await world.advance(90 * DAY);
    expect((await deliveryNow(delivery)).status).toBe('DELIVERED');
    await world.advance(1);
    expect(await outcome(replay(delivery))).toBe('404 WEBHOOK_DELIVERY_NOT_FOUND');
  });

  it('is listed newest first, by page and by filter', async () => {
    const receiver = await listen();
    const [first, second] = [await issue(), await issue()];
    await sendTest(receiver);
    const list = `/admin/webhook-deliveries?endpointId=${receiver.endpoint.id}&ownerId=${customer.id}&limit=1`;

    const page = await ok(world.admin.get(list));
    const next = await ok(world.admin.get(`${list}&cursor=${page.nextCursor}`));

    expect([page.items[0].subjectId, next.items[0].subjectId, next.nextCursor]).toEqual([
      second.id,
      first.id,
      null,
    ]);
    expect(await logOf(receiver, `subjectId=${first.id}`)).toHaveLength(1);
    expect(await logOf(receiver, 'status=failed')).toEqual([]);
  });
});

describe('an endpoint', () => {
  it('shows its secret once, and neither that nor its path is stored in the audit trail or logged', async () => {
    const { endpoint, path, url } = await listen();
    await ok(world.admin.put(path, { url: `${url}/path-token`, description: 'CRM' }));
    const { secret } = await ok(world.admin.post(`${path}/rotate-secret`));
    const history = await world.history(endpoint.id);

    expect(history.map(({ action }) => action.split('.')[1])).toEqual([
      'created',
      'edited',
      'secret-rotated',
    ]);
    expect(JSON.stringify([history, world.logs])).not.toContain('path-token');
    const stored = await world.sql('SELECT * FROM notifications.webhook_endpoints');
    const everything = JSON.stringify([history, world.logs, stored, await current({ path })]);
    for (const shown of [endpoint.secret, secret])
      expect(everything).not.toContain(shown.slice('whsec_'.length));
  });

  it('signs with the old and the new secret until the overlap ends', async () => {
    const receiver = await listen();
    const rotated = await ok(world.admin.post(`${receiver.path}/rotate-secret`, { overlapHours: 2 }));
    await attempted(await sendTest(receiver), 1);
    await world.advance(2 * HOUR, { runJobs: false });
    await attempted(await sendTest(receiver), 1);

    const [during, after] = receiver.requests;
    expect(rotated.formerSecretsSignUntil).toBe(world.now);
    expect(verify(during, receiver.endpoint.secret)).toEqual(verify(during, rotated.secret));
    expect(verify(after, rotated.secret).type).toBe('webhook.test');
    expect(() => verify(after, receiver.endpoint.secret)).toThrow('No matching signature');
    expect(await race(6, () => world.admin.post(`${receiver.path}/rotate-secret`))).toEqual({
      200: 4,
      '409 TOO_MANY_WEBHOOK_SECRETS': 2,
    });
  });

  it('that answers 410 is disabled, gets nothing meanwhile, and resumes what was pending', async () => {
    const receiver = await listen(undefined, 500);
    const pending = await attempted(await sendTest(receiver), 1);
    receiver.answer = 410;
    const gone = await attempted(await sendTest(receiver), 1);
    receiver.answer = 200;
    await issue();
    await world.advance(HOUR);

    expect([gone.status, receiver.requests.length]).toEqual(['FAILED', 2]);
    expect(await current(receiver)).toMatchObject({
      isActive: false,
      disabledReason: 'GONE',
      pendingDeliveries: 1,
    });
    expect((await world.history(receiver.endpoint.id)).at(-1)).toMatchObject({
      action: 'webhook-endpoint.disabled',
      actorId: null,
    });
    expect(await outcome(replay(gone))).toBe('409 WEBHOOK_ENDPOINT_DISABLED');

    expect((await ok(world.admin.put(receiver.path, { isActive: true }))).disabledReason).toBeNull();
    expect((await attempted(pending, 2)).status).toBe('DELIVERED');
    expect(receiver.requests).toHaveLength(3);
  });

  it('that is deleted is sent nothing more, and keeps its log', async () => {
    const receiver = await listen(undefined, 500);
    const delivery = await attempted(await sendTest(receiver), 1);
    await ok(world.admin.delete(receiver.path));
    await world.advance(HOUR);

    expect([(await deliveryNow(delivery)).status, receiver.requests.length]).toEqual(['CANCELED', 1]);
    expect(await outcome(replay(delivery))).toBe('404 WEBHOOK_ENDPOINT_NOT_FOUND');
  });

  it('is refused with the field that is wrong', async () => {
    const { url, path } = await listen();
    const wrongField = async (request) => (await request).body.details?.[0].field;
    const create = (body) => wrongField(world.admin.post(ENDPOINTS, { url, ...body }));

    expect(await create({ url: url.replace('http://', '') })).toBe('url');
    for (const events of [[], ['license.isued'], ['order.*'], 'license.*', null])
      expect(await create({ events })).toBe('events');
    expect(await create({ event: ['license.*'] })).toBe('event');
    expect(await wrongField(world.admin.put(path, { url: ' ' }))).toBe('url');
    expect(await wrongField(world.admin.post(`${path}/rotate-secret`, { overlapHours: 169 }))).toBe(
      'overlapHours',
    );
    expect(await outcome(world.admin.put(`${ENDPOINTS}/${randomUUID()}`, {}))).toBe(
      '404 WEBHOOK_ENDPOINT_NOT_FOUND',
    );
  });

  it('is one of at most 20, however many are added at once', async () => {
    const { url } = await listen();

    expect(await race(22, () => world.admin.post(ENDPOINTS, { url }))).toEqual({
      201: 19,
      '409 TOO_MANY_WEBHOOK_ENDPOINTS': 3,
    });
  });
});

describe('two instances', () => {
  it('send each of the deliveries that fall due together once', async () => {
    await world.sandbox.addServer();
    const receiver = await listen(undefined, 500);
    await Promise.all(Array.from({ length: 30 }, async () => attempted(await sendTest(receiver), 1)));
    const ids = receiver.events.map(({ id }) => id);
    Object.assign(receiver, { requests: [], answer: 200 });

    await world.advance(5);

    expect((await received(receiver)).map(({ id }) => id)).toEqual(ids);
  });
});
