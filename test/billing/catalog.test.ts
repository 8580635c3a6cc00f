import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { catalogCalls } from '../support/catalog.js';
import { ok, outcome, race } from '../support/client.js';
import { newPrice, shopper } from '../support/shop.js';
import { stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, deviceCalls, unique, useWorld } from '../support/world.js';

const world = useWorld();
const { beside, addPrice, shown } = catalogCalls(world);
stopRenewalsAfterEach(world);

const YEARLY = { unit: 'YEAR', count: 1 };
const NOTES = { internalNotes: 'Staff eyes only', metadata: { crmId: 'staff-eyes-7' } };
const pathOf = (plan) => `/admin/license-plans/${plan.id}`;
const edit = (plan, changes) => world.admin.put(pathOf(plan), changes);
const act = (plan, action, body = {}) => world.admin.post(`${pathOf(plan)}/${action}`, body);
const search = async (filter) =>
  (await ok(world.admin.get(`/admin/license-plans?${new URLSearchParams(filter)}`))).items;

describe('versions', () => {
  it('of a plan say what each was, since when, and how many licences are on it', async () => {
    const { user, plan } = await world.licensed({ maxActivations: 3 });
    const created = world.now;
    await world.advance(40 * DAY);
    await ok(edit(plan, { maxActivations: 5 }));
    const edited = world.now;
    await world.advance(DAY);
    await ok(edit(plan, { name: 'Renamed', features: [{ name: 'Fast' }], isRecommended: true, ...NOTES }));
    await Promise.all([world.issue(user, plan), world.issue(user, plan)]);

    expect((await ok(world.admin.get(`${pathOf(plan)}/versions`))).versions).toMatchObject([
      { version: 2, since: edited, maxActivations: 5, licenseCount: 2, usableLicenseCount: 2 },
      { version: 1, since: created, maxActivations: 3, licenseCount: 1, usableLicenseCount: 0 },
    ]);
    expect(await search({ productId: plan.productId })).toMatchObject([
      { licenseCount: 3, usableLicenseCount: 2 },
    ]);
  });

  it('of a price say what each cost and how many subscriptions are on it', async () => {
    const { price, buy } = await shopper(world, { amount: 1000 });
    const path = `/admin/prices/${price.id}`;
    await buy();
    await world.advance(40 * DAY);
    await ok(world.admin.put(path, { amount: 9000, interval: YEARLY }));
    await ok(world.admin.put(path, { listAmount: 12_000, translations: { ko: { name: '연간' } } }));
    await buy({}, { additional: true });

    expect((await ok(world.admin.get(`${path}/versions`))).versions).toMatchObject([
      {
        version: 2,
        since: world.now,
        amount: 9000,
        interval: YEARLY,
        subscriptionCount: 1,
        openSubscriptionCount: 1,
      },
      { version: 1, since: price.createdAt, amount: 1000, subscriptionCount: 1, openSubscriptionCount: 0 },
    ]);
    expect(await outcome(world.admin.get(`/admin/prices/${randomUUID()}/versions`))).toBe(
      '404 PRICE_NOT_FOUND',
    );
  });
});

describe('a plan', () => {
  it('is copied with changes, hidden and without its prices or badge', async () => {
    const { plan } = await newPrice(world, { plan: { isRecommended: true, features: [{ name: 'Fast' }] } });
    await ok(edit(plan, { graceDays: 2 }));

    const copy = await ok(act(plan, 'copy', { code: unique('COPY'), maxActivations: 9 }));

    expect(copy).toMatchObject({
      maxActivations: 9,
      graceDays: 2,
      features: [{ name: 'Fast' }],
      version: 1,
      status: 'HIDDEN',
      isRecommended: false,
    });
    expect((await ok(world.admin.get(`/admin/prices?licensePlanId=${copy.id}`))).items).toEqual([]);
    expect(await outcome(act(plan, 'copy', { code: plan.code }))).toBe('409 PLAN_CODE_TAKEN');
    expect(await outcome(act(plan, 'copy', { code: unique('COPY'), maxDevices: 2 }))).toBe(
      '400 VALIDATION_ERROR',
    );
  });

  it("that is hidden is not listed, but is sold to whoever has the price's id", async () => {
    const { user, path, price, act: subscriptionDo } = await subscriber(world);
    const secret = await beside(price, { amount: 200_000 });
    const listed = async () => [
      (await shown(price)).prices.some(({ id }) => id === secret.id),
      (await ok(user.get(`${path}/available-plans`))).items.some(({ priceId }) => priceId === secret.id),
    ];

    await ok(act(secret.plan, 'hide'));
    expect((await ok(edit(secret.plan, { isActive: false }))).status).toBe('INACTIVE');
    expect((await ok(edit(secret.plan, { isActive: true }))).status).toBe('HIDDEN');

    expect(await listed()).toEqual([false, false]);
    expect(await outcome(subscriptionDo('change-plan/preview', { priceId: secret.id }))).toBe('200');
    expect(await outcome((await world.signUp()).post('/orders', { priceId: secret.id }))).toBe('201');
    await ok(act(secret.plan, 'activate'));
    expect(await listed()).toEqual([true, true]);
  });

  it('that is deprecated takes no new customer, while its own renew, buy again and add seats', async () => {
    const { price, end, buy, act: subscriptionDo, current } = await subscriber(world, { amount: 1000 });
    const newcomer = await world.signUp();

    await ok(act(price.plan, 'deprecate'));

    expect(await shown(price)).toBeUndefined();
    expect(await outcome(newcomer.post('/orders', { priceId: price.id }))).toBe('409 PLAN_NOT_AVAILABLE');
    await expect(world.issue(newcomer, price.plan)).rejects.toThrow(/deprecated/);
    await world.moveTo(end);
    await buy();
    await ok(subscriptionDo('change-plan', { quantity: 2 }));
    const { status, quantity, periods } = await current();
    expect([status, quantity, periods.length]).toEqual(['ACTIVE', 2, 3]);
  });

  it('that is free and deprecated stays with those who have it', async () => {
    const plan = await world.plan({ licenseType: 'PERPETUAL', isFreePlan: true });
    const [early, late] = (await Promise.all([world.signUp(), world.signUp()])).map((user) =>
      deviceCalls(user, plan.product),
    );
    await ok(early.validate('pc'));

    await ok(act(plan, 'deprecate'));

    expect([await outcome(early.validate('pc')), await outcome(late.validate('pc'))]).toEqual([
      '200',
      '404 LICENSE_NOT_FOUND',
    ]);
  });

  it('is retired by deleting it if it is in use, and is gone otherwise', async () => {
    const { price, end, current } = await subscriber(world);
    const unused = await world.plan({ product: price.product });

    await Promise.all([price.plan, unused].map((plan) => ok(world.admin.delete(pathOf(plan)))));

    expect(await ok(world.admin.get(pathOf(price.plan)))).toMatchObject({
      status: 'RETIRED',
      usableLicenseCount: 1,
    });
    expect(await search({ productId: price.product.id, status: 'RETIRED' })).toMatchObject([
      { id: price.plan.id },
    ]);
    expect(await outcome(world.admin.get(pathOf(unused)))).toBe('404 PLAN_NOT_FOUND');
    expect(await outcome(act(price.plan, 'activate'))).toBe('404 PLAN_NOT_FOUND');
    expect(await world.actions(unused.id)).toEqual(['plan.created', 'plan.deleted']);
    await world.moveTo(end);
    expect((await current()).periods).toHaveLength(2);
  });

  it('that is deleted while it is being priced is either retired or never priced', async () => {
    for (let round = 0; round < 5; round++) {
      const plan = await world.plan();
      const [priced] = await Promise.all([outcome(addPrice(plan)), ok(world.admin.delete(pathOf(plan)))]);

      expect([
        ['201', '200'],
        ['404 PLAN_NOT_FOUND', '404 PLAN_NOT_FOUND'],
      ]).toContainEqual([priced, await outcome(world.admin.get(pathOf(plan)))]);
    }
  });

  it('is found by status, type and text in any language', async () => {
    const { product } = await world.plan({ name: '100% off', translations: { ko: { name: '학생용' } } });
    await ok(act(await world.plan({ product, name: 'Forever', licenseType: 'PERPETUAL' }), 'hide'));
    await world.plan({ product, name: 'Old', isActive: false });
    const names = async (filter) =>
      (await search({ productId: product.id, ...filter })).map(({ name }) => name).join();

    const filters = [
      { status: 'active' },
      { status: 'HIDDEN' },
      { status: 'INACTIVE' },
      { licenseType: 'PERPETUAL' },
    ];
    expect(await Promise.all(filters.map(names))).toEqual(['100% off', 'Forever', 'Old', 'Forever']);
    expect(await Promise.all(['%', '학생', 'FOREV', 'name', "' OR ''='"].map((q) => names({ q })))).toEqual([
      '100% off',
      '100% off',
      'Forever',
      '',
      '',
    ]);
  });

  it('is recommended only if no other of its product is', async () => {
    const { product } = await world.plan();
    const plans = await Promise.all([1, 2, 3].map(() => world.plan({ product })));

    expect(await race(3, (n) => edit(plans[n], { isRecommended: true }))).toEqual({
      200: 1,
      '409 RECOMMENDED_PLAN_EXISTS': 2,
    });
  });

  it('for contacting sales is listed, but neither priced nor bought', async () => {
    const { price, order, user } = await shopper(world);

    await ok(edit(price.plan, { isContactSales: true }));

    expect(await shown(price)).toMatchObject({ prices: [], plans: [{ isContactSales: true, priceIds: [] }] });
    expect([await outcome(addPrice(price.plan)), await outcome(order())]).toEqual([
      '400 VALIDATION_ERROR',
      '409 PRICE_NOT_AVAILABLE',
    ]);
    expect((await world.issue(user, price.plan)).status).toBe('ACTIVE');
  });
});

describe('internal notes and metadata', () => {
  it('are kept for staff, and reach no customer', async () => {
    const { user, price, path, first, act: subscriptionDo } = await subscriber(world, { plan: NOTES });

    await ok(world.admin.put(`/admin${path}/notes`, NOTES));
    await ok(edit(price.plan, { internalNotes: 'Staff eyes, again' }));
    await ok(subscriptionDo('cancel'));

    expect(await ok(world.admin.get(`/admin${path}`))).toMatchObject(NOTES);
    expect((await ok(world.admin.get(`/admin/subscriptions?ownerId=${user.id}`))).items).toMatchObject([
      NOTES,
    ]);
    expect(await ok(world.admin.get(pathOf(price.plan)))).toMatchObject({
      metadata: NOTES.metadata,
      version: 1,
    });
    expect(await world.actions(first.id)).toContain('subscription-notes.edited');
    const pages = [
      '/catalog',
      path,
      `${path}/timeline`,
      `${path}/timeline?type=subscription-notes`,
      `/licenses/${first.licenseId}`,
      '/orders',
      '/me/export',
    ];
    for (const page of pages)
      expect(JSON.stringify(await ok(user.get(page)))).not.toMatch(/staff.eyes|subscription-notes/i);
  });

  it('are edited one without the other, within their sizes', async () => {
    const { path } = await subscriber(world);
    const write = (notes) => world.admin.put(`/admin${path}/notes`, notes);
    await ok(write(NOTES));

    expect(await ok(write({ internalNotes: null }))).toMatchObject({
      internalNotes: null,
      metadata: NOTES.metadata,
    });
    for (const notes of [
      { internalNotes: 'x'.repeat(5001) },
      { metadata: { nested: {} } },
      { note: 'Misspelt' },
    ])
      expect(await outcome(write(notes))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(world.admin.put(`/admin/subscriptions/${randomUUID()}/notes`, NOTES))).toBe(
      '404 SUBSCRIPTION_NOT_FOUND',
    );
  });
});
