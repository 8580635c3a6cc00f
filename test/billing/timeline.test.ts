import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { fault, loseWebhooks, newPrice, shopper } from '../support/shop.js';
import { saveCard, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, HOUR, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const MINE = '/me/billing/timeline';
const read = async (client, path, query = '') => (await ok(client.get(`${path}?${query}`))).items;
const actions = (entries) => entries.map(({ action }) => action);

describe("a subscription's timeline", () => {
  it('tells who did what and why, newest first, with its own orders and no others', async () => {
    const { user, path, act, first, end, buy } = await subscriber(world);
    const separate = await buy({}, { additional: true });
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);
    await world.advance(DAY);
    await ok(act('pause', { reason: 'On leave' }));

    const entries = await read(user, `${path}/timeline`);

    expect(entries[0]).toMatchObject({
      action: 'subscription.paused',
      targetId: first.id,
      actor: { kind: 'CUSTOMER', id: user.id },
      reason: 'On leave',
      before: { status: 'ACTIVE' },
      after: { status: 'PAUSED' },
      createdAt: world.now,
    });
    expect(entries.find(({ action }) => action === 'subscription.renewal-failed')).toMatchObject({
      actor: { kind: 'SYSTEM', id: null },
      reason: 'REJECT_CARD_PAYMENT',
    });
    expect(actions(entries).filter((action) => action === 'order.placed')).toHaveLength(3);
    expect(JSON.stringify(entries)).not.toContain(separate.orderId);
    expect(await read(world.admin, `/admin${path}/timeline`)).toEqual(entries);
  });

  it('is filtered by action, target type and date, and paged', async () => {
    const { user, path, act } = await subscriber(world);
    const timeline = `${path}/timeline`;
    const { now: pausedAt } = await world.advance(HOUR);
    await ok(act('pause'));
    const { now: resumedAt } = await world.advance(HOUR);
    await ok(act('resume'));

    expect(actions(await read(user, timeline, 'type=subscription.paused'))).toEqual(['subscription.paused']);
    expect(actions(await read(user, timeline, 'type=order'))).toEqual(['order.paid', 'order.placed']);
    expect(actions(await read(user, timeline, `from=${pausedAt}&to=${resumedAt}`))).toEqual([
      'subscription.paused',
    ]);
    const page = await ok(user.get(`${timeline}?limit=3`));
    expect(page.items).toHaveLength(3);
    expect([...page.items, ...(await read(user, timeline, `cursor=${page.nextCursor}`))]).toEqual(
      await read(user, timeline),
    );
    expect(await outcome(user.get(`${timeline}?from=yesterday`))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(world.admin.get(`/admin/subscriptions/${randomUUID()}/timeline`))).toBe(
      '404 SUBSCRIPTION_NOT_FOUND',
    );
  });

  it('begins at the transfer for a new owner, and is whole for staff', async () => {
    const { user, path, card, act, staffDo } = await subscriber(world);
    const heir = await world.signUp();
    await ok(user.put(path, { paymentMethodId: card.id }));
    await ok(act('cancel', { reason: 'Moving to Busan' }));
    await staffDo('transfer', { ownerType: 'USER', ownerId: heir.id });

    const entries = await read(heir, `${path}/timeline`);

    expect(entries).toMatchObject([
      { action: 'subscription.transferred', before: null, after: { ownerId: heir.id } },
    ]);
    expect(JSON.stringify(entries)).not.toMatch(new RegExp(`${user.id}|${card.id}|Busan`));
    expect(await outcome(user.get(`${path}/timeline`))).toBe('403 ACCESS_DENIED');
    expect(await read(user, MINE, 'type=subscription.cancellation-scheduled')).toMatchObject([
      { reason: 'Moving to Busan' },
    ]);
    expect(actions(await read(world.admin, `/admin${path}/timeline`))).toEqual(
      expect.arrayContaining(['order.placed', 'subscription.transferred']),
    );
  });
});

describe("an owner's timeline", () => {
  it('has their cards, orders and subscriptions, and nothing from outside billing', async () => {
    const { user } = await subscriber(world);

    const types = (await read(user, MINE)).map(({ targetType }) => targetType);

    expect(types).toEqual(expect.arrayContaining(['payment-method', 'order', 'subscription']));
    for (const type of ['license', 'user', 'license.issued']) {
      expect(await read(user, MINE, `type=${type}`)).toEqual([]);
      expect(await read(world.admin, `/admin/customers/${user.id}/timeline`, `type=${type}`)).toEqual([]);
    }
  });

  it("is an organization's for its managers only, and names the one who acted", async () => {
    const [{ id, owner, admin, member }, price] = [await world.organization(), await newPrice(world)];
    const query = `organizationId=${id}`;
    await saveCard(world, admin, `?${query}`);
    await ok(admin.post('/subscriptions', { priceId: price.id, organizationId: id }));

    const entries = await read(owner, MINE, query);

    expect(new Set(entries.map(({ actor }) => actor.id))).toEqual(new Set([admin.id]));
    expect(await read(world.admin, `/admin/customers/${id}/timeline`)).toEqual(entries);
    expect(await read(admin, MINE)).toEqual([]);
    expect(await outcome(member.get(`${MINE}?${query}`))).toBe('403 ACCESS_DENIED');
  });

  it('hides who on the staff acted and what they wrote, even when a job finishes their work', async () => {
    const { user, path, act, orders, refund } = await subscriber(world);
    await ok(world.admin.post(`/admin${path}/pause`, { reason: 'Internal: pause' }));
    await ok(world.admin.post(`/admin${path}/resume`));
    await ok(world.admin.post(`/admin${path}/cancel`, { reason: 'Internal: cancel' }));
    await ok(act('reactivate'));
    await loseWebhooks(world);
    await fault(world, 'cancel', 'drop-response');
    await fault(world, 'lookup', 'error');
    await ok(refund((await orders())[0], { amount: 1000, reason: 'Internal: refund' }));
    await world.advance(HOUR);

    const [own, staff] = [
      await read(user, MINE),
      await read(world.admin, `/admin/customers/${user.id}/timeline`),
    ];

    expect(actions(own)).toEqual(actions(staff));
    expect(JSON.stringify(own)).not.toMatch(
      new RegExp(`Internal|${world.admin.id}|127\\.0\\.0\\.1|userAgent`),
    );
    expect(own.find(({ action }) => action === 'subscription.paused').actor).toEqual({
      kind: 'STAFF',
      id: null,
    });
    const byStaff = { kind: 'STAFF', id: world.admin.id };
    expect(staff).toEqual(
      expect.arrayContaining(
        [
          { action: 'subscription.paused', actor: byStaff, reason: 'Internal: pause' },
          { action: 'subscription.cancellation-scheduled', actor: byStaff, reason: 'Internal: cancel' },
          { action: 'order.refunded', actor: { kind: 'SYSTEM', id: null }, reason: 'Internal: refund' },
        ].map((entry) => expect.objectContaining(entry)),
      ),
    );
  });

  it('shows the review of an order to staff alone', async () => {
    const { user, pay, confirm } = await shopper(world, {
      interval: null,
      plan: { licenseType: 'PERPETUAL' },
    });
    const redirects = [await pay(), await pay()];
    for (const redirect of redirects) await ok(confirm(redirect));
    await ok(world.admin.post(`/admin/orders/${redirects[1].orderId}/review`, { reason: 'Wants both' }));
    const reviews = async (client, path) =>
      actions(await read(client, path)).filter((action) => /flagged|reviewed/.test(action));

    expect(await reviews(world.admin, `/admin/customers/${user.id}/timeline`)).toEqual([
      'order.reviewed',
      'order.flagged',
    ]);
    expect([await reviews(user, MINE), await read(user, MINE, 'type=order.flagged')]).toEqual([[], []]);
  });

  it('outlives the account, without what was said on cancelling', async () => {
    const { user, act } = await subscriber(world);
    await ok(act('cancel', { reason: 'Moving to Busan' }));
    await ok(user.delete('/me', { password: PASSWORD }));

    const entries = await read(world.admin, `/admin/customers/${user.id}/timeline`);

    expect(actions(entries)).toContain('subscription.cancellation-scheduled');
    expect(JSON.stringify(entries)).not.toContain('Busan');
  });
});
