import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { fault, newPrice } from '../support/shop.js';
import {
  cardholder,
  cardRedirect,
  saveCard,
  stopRenewalsAfterEach,
  subscriber,
} from '../support/subscriber.js';
import { until } from '../support/until.js';
import { DAY, later, MINUTE, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const cardsOf = async (user) => (await ok(user.get('/me/billing'))).paymentMethods;
const defaultsOf = async (user) =>
  (await cardsOf(user)).filter(({ isDefault }) => isDefault).map(({ id }) => id);
const atToss = async (customerKey) =>
  (await world.control('/toss/cards')).items.filter((card) => card.customerKey === customerKey);

describe('a saved card', () => {
  it('is listed by brand and last digits, and its key is in no answer, table or log', async () => {
    const { user, card } = await subscriber(world);
    const billing = await ok(user.get('/me/billing'));
    const [{ billingKey }] = await atToss(billing.customerKey);

    expect(billing.paymentMethods).toEqual([card]);
    expect(card).toMatchObject({
      isDefault: true,
      brand: expect.any(String),
      lastDigits: expect.stringMatching(/^[\d*]{4}$/),
    });
    const tables = ['billing.saved_cards', 'billing.orders', 'platform.audit_entries'];
    const seen = JSON.stringify([
      billing,
      world.logs,
      await Promise.all(tables.map((table) => world.sql(`SELECT * FROM ${table}`))),
    ]);
    for (const spelling of [billingKey, encodeURIComponent(billingKey)]) expect(seen).not.toContain(spelling);
  });

  it('is saved once however often its redirect is sent, and never from a wrong one', async () => {
    const [user, other] = [await world.signUp(), await world.signUp()];
    const redirect = await cardRedirect(world, user);
    expect(await outcome(other.post('/payment-methods', redirect))).toBe('403 ACCESS_DENIED');
    expect(await outcome(user.post('/payment-methods', { ...redirect, authKey: 'made-up' }))).toBe(
      '402 CARD_REJECTED',
    );

    await race(5, () => user.post('/payment-methods', redirect));
    const { id } = await ok(user.post('/payment-methods', redirect));

    expect((await cardsOf(user)).map((card) => card.id)).toEqual([id]);
  });

  it('stops at ten, with one default, when many are saved at once', async () => {
    const user = await world.signUp();
    const redirects = await Promise.all(Array.from({ length: 13 }, () => cardRedirect(world, user)));

    expect(await race(13, (n) => user.post('/payment-methods', redirects[n]))).toEqual({
      201: 10,
      '409 TOO_MANY_CARDS': 3,
    });
    expect(await defaultsOf(user)).toHaveLength(1);
  });

  it('can be made the default and removed by its owner or staff, and is then deleted at Toss', async () => {
    const user = await world.signUp();
    const [first, second] = [await saveCard(world, user), await saveCard(world, user)];
    expect(await defaultsOf(user)).toEqual([second.id]);
    await ok(user.post(`/payment-methods/${first.id}/default`));
    expect(await defaultsOf(user)).toEqual([first.id]);
    await ok(world.admin.post(`/admin/payment-methods/${second.id}/default`));
    await ok(world.admin.delete(`/admin/payment-methods/${second.id}`));
    expect((await ok(world.admin.get(`/admin/payment-methods?ownerId=${user.id}`))).items).toEqual([first]);

    await ok(user.delete(`/payment-methods/${first.id}`));

    expect(await outcome(user.delete(`/payment-methods/${first.id}`))).toBe('404 PAYMENT_METHOD_NOT_FOUND');
    const { customerKey } = await ok(user.get('/me/billing'));
    await until(async () => (await atToss(customerKey)).every(({ deleted }) => deleted));
  });

  it("goes with its owner's account, as does what they said on cancelling", async () => {
    const { user, act, first, charged } = await subscriber(world);
    const { customerKey } = await ok(user.get('/me/billing'));
    await ok(act('cancel', { reason: 'Moving to Busan', feedback: 'Call me in Busan' }));
    expect(JSON.stringify(await ok(user.get('/me/export')))).toMatch(/lastDigits.*Busan|Busan.*lastDigits/);
    expect(await charged()).toHaveLength(1);

    await ok(user.send('DELETE', '/me', { password: PASSWORD }));

    await until(async () => (await atToss(customerKey))[0].deleted);
    const left = [
      await ok(world.admin.get(`/admin/subscriptions/${first.id}`)),
      await world.history(first.id),
    ];
    expect(left[0].status).toBe('CANCELED');
    expect(JSON.stringify(left)).not.toContain('Busan');
  });
});

describe('a card that staff save', () => {
  const keysOf = (ownerId) => world.admin.post('/admin/payment-methods/keys', { ownerId });
  const save = async ({ customerKey }) =>
    world.admin.post('/admin/payment-methods', await world.control('/toss/card', { customerKey }));

  it("rescues the owner's overdue renewal, which names the owner and not staff as the buyer", async () => {
    const { user, end, current, orders } = await subscriber(world);
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);
    await world.advance(MINUTE);
    const keys = await ok(keysOf(user.id));
    expect(await ok(user.get('/me/billing'))).toMatchObject(keys);

    const card = await ok(save(keys));

    expect([await defaultsOf(user), (await current()).status]).toEqual([[card.id], 'ACTIVE']);
    expect(await ok(world.admin.get(`/admin/orders/${(await orders())[0].orderId}`))).toMatchObject({
      paymentMethodId: card.id,
      placedBy: user.id,
      buyerEmail: user.email,
    });
    expect(await world.history(card.id)).toMatchObject([{ actorId: world.admin.id, userId: user.id }]);
  });

  it('pays for an organization that had never asked for its keys', async () => {
    const [{ id, owner }, price] = [await world.organization(), await newPrice(world)];
    const card = await ok(save(await ok(keysOf(id))));

    const { currentPeriodEnd } = await ok(
      owner.post('/subscriptions', { priceId: price.id, organizationId: id }),
    );
    await world.moveTo(currentPeriodEnd);

    const paid = { status: 'PAID', paymentMethodId: card.id, placedBy: owner.id };
    expect((await ok(world.admin.get(`/admin/orders?ownerId=${id}`))).items).toMatchObject([paid, paid]);
  });

  it('needs an owner who is still there', async () => {
    const user = await world.signUp();
    const keys = await ok(keysOf(user.id));
    await ok(user.delete('/me', { password: PASSWORD }));

    for (const request of [
      keysOf(randomUUID()),
      keysOf(user.id),
      save(keys),
      save({ customerKey: randomUUID() }),
    ])
      expect(await outcome(request)).toBe('404 CUSTOMER_NOT_FOUND');
    expect(await atToss(keys.customerKey)).toEqual([]);
  });
});

describe('a billing key that Toss deletes', () => {
  const deleted = (billingKey) =>
    world.stranger.post('/webhooks/toss', { eventType: 'BILLING_DELETED', data: { billingKey } });
  async function deleteNewest(user) {
    const { billingKey } = (await atToss((await ok(user.get('/me/billing'))).customerKey)).at(-1);
    await world.control('/toss/delete-card', { billingKey });
    return billingKey;
  }

  it('removes its card once and no other, and stays out of the log', async () => {
    const { user, card, end, orders } = await subscriber(world);
    const doomed = await saveCard(world, user);
    for (const guess of ['made-up', '', '\u0000', doomed.id, null]) await ok(deleted(guess));
    expect(await cardsOf(user)).toHaveLength(2);

    const billingKey = await deleteNewest(user);

    expect(await cardsOf(user)).toEqual([card]);
    await ok(deleted(billingKey));
    expect(await world.actions(doomed.id)).toEqual(['payment-method.added', 'payment-method.removed']);
    await world.moveTo(end);
    expect((await orders())[0]).toMatchObject({ kind: 'RENEWAL', status: 'PAID', paymentMethodId: card.id });
    expect(JSON.stringify(world.logs)).not.toContain(billingKey);
  });

  it.each([
    ['took the money', 'drop-response', 'PAID', [110_000]],
    ['took nothing', 'error', 'FAILED', []],
  ])('lets an undecided charge that %s settle', async (_case, kind, status, amounts) => {
    const { user, subscribe, orderNow, charged } = await cardholder(world);
    await fault(world, 'charge', kind);
    await fault(world, 'lookup', 'error', { times: 100 });
    const order = await ok(subscribe());

    await deleteNewest(user);

    expect([await cardsOf(user), (await orderNow(order)).status]).toEqual([[], 'PENDING']);
    await fault(world, 'lookup', 'error', { times: 0 });
    await world.advance(MINUTE);
    expect([(await orderNow(order)).status, await charged()]).toEqual([status, amounts]);
  });
});

describe('subscribing by card', () => {
  it('charges one period, issues the licence, and gives it a day of grace at least', async () => {
    const { first, end, charged, license, validate } = await subscriber(world, { plan: { graceDays: 0 } });

    expect(first).toMatchObject({ status: 'ACTIVE', autoRenew: true, amount: 110_000, nextChargeAt: end });
    expect(await license()).toMatchObject({ validUntil: end, graceUntil: later(end, DAY) });
    expect([await charged(), await outcome(validate('pc'))]).toEqual([[110_000], '200']);
  });

  it('grants nothing when the card is declined, and that order cannot be paid in the window', async () => {
    const { subscribe, licenses, orders, confirm } = await cardholder(world);
    await fault(world, 'charge', 'decline');

    expect(await outcome(subscribe())).toBe('402 PAYMENT_DECLINED');

    const [{ orderId, amount, toss }] = await orders();
    expect(await outcome(confirm({ orderId, amount, paymentKey: 'any' }))).toBe('402 PAYMENT_DECLINED');
    expect([toss, await licenses()]).toEqual([null, []]);
    expect(await outcome(subscribe())).toBe('201');
  });

  it('charges once under one Idempotency-Key', async () => {
    const { subscribe, charged } = await cardholder(world);
    const send = () => subscribe({}, { 'idempotency-key': 'once' });

    await race(6, send);

    expect([await outcome(send()), await charged()]).toEqual(['201', [110_000]]);
  });

  it('allows no second charge, and no removal of the card, while the first is unknown', async () => {
    const { user, card, subscribe, charged, orderNow, subscriptionNow } = await cardholder(world);
    await fault(world, 'charge', 'drop-response');
    await fault(world, 'lookup', 'error', { times: 100 });

    const { status, body: order } = await subscribe();
    expect([status, order.status]).toEqual([202, 'PENDING']);
    expect(await outcome(subscribe())).toBe('409 PAYMENT_IN_PROGRESS');
    expect(await outcome(user.delete(`/payment-methods/${card.id}`))).toBe('409 PAYMENT_IN_PROGRESS');

    await fault(world, 'lookup', 'error', { times: 0 });
    await world.advance(MINUTE);
    expect(await subscriptionNow(await orderNow(order))).toMatchObject({ status: 'ACTIVE', autoRenew: true });
    expect(await charged()).toEqual([110_000]);
  });

  it('says why it cannot be done, and charges nothing then', async () => {
    const { subscribe, charged, price } = await cardholder(world);
    const withPrice = async (details) => outcome(subscribe({ priceId: (await newPrice(world, details)).id }));
    const stranger = await cardholder(world);

    const inDollars = { priceId: (await newPrice(world, { currency: 'USD' })).id, channel: 'CARD' };
    expect(await outcome(subscribe(inDollars))).toBe('409 AUTO_RENEWAL_UNAVAILABLE');
    expect(await withPrice({ interval: null })).toBe('400 VALIDATION_ERROR');
    expect(await outcome(subscribe({ paymentMethodId: stranger.card.id }))).toBe(
      '404 PAYMENT_METHOD_NOT_FOUND',
    );
    expect(await outcome((await world.signUp()).post('/subscriptions', { priceId: price.id }))).toBe(
      '409 NO_PAYMENT_METHOD',
    );
    expect([await charged(), await stranger.charged()]).toEqual([[], []]);
  });

  it("uses an organization's own card, which only its managers can handle", async () => {
    const [{ id, owner, admin, member }, price] = [await world.organization(), await newPrice(world)];
    const query = `?organizationId=${id}`;
    const request = { priceId: price.id, organizationId: id };
    await saveCard(world, admin);
    expect(await outcome(admin.post('/subscriptions', request))).toBe('409 NO_PAYMENT_METHOD');
    expect(await outcome(member.get(`/me/billing${query}`))).toBe('403 ACCESS_DENIED');
    expect(await outcome(member.post('/payment-methods', await cardRedirect(world, owner, query)))).toBe(
      '403 ACCESS_DENIED',
    );

    await saveCard(world, owner, query);
    const subscription = await ok(admin.post('/subscriptions', request));
    await world.moveTo(subscription.currentPeriodEnd);

    expect((await ok(owner.get(`/orders${query}`))).items).toMatchObject([
      { kind: 'RENEWAL', status: 'PAID', ownerId: id },
      { kind: 'SUBSCRIBE', status: 'PAID', ownerId: id },
    ]);
  });

  it('takes over a subscription bought in the window, even one still behind after this period', async () => {
    const { buy, subscribe, charged } = await cardholder(world, { interval: { unit: 'DAY', count: 1 } });
    const { subscriptionId } = await buy();
    await world.advance(2.5 * DAY);

    expect(await ok(subscribe())).toMatchObject({ id: subscriptionId, autoRenew: true });
    await world.advance(0);
    expect(await charged()).toHaveLength(3);
  });
});
