import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { DAY, later, unique, useWorld } from '../support/world.js';

const world = useWorld();
const act = (license, action, extra = {}) =>
  world.admin.post(`/admin/licenses/${license.id}/${action}`, { reason: 'Ticket 42', ...extra });
const newPlan = (plan, changes = {}) =>
  world.admin.post('/admin/license-plans', { ...plan, code: unique('PLAN'), ...changes });

describe('products', () => {
  it('keep a code as it is typed, and give it out once in any case', async () => {
    const create = (code) => world.admin.post('/admin/products', { code, name: 'Editor' });

    expect((await ok(create('001'))).code).toBe('001');
    expect(await race(6, (n) => create(n % 2 ? 'Flow-Editor' : 'FLOW-EDITOR'))).toEqual({
      201: 1,
      '409 PRODUCT_CODE_TAKEN': 5,
    });
    expect(await outcome(create('app:offline'))).toBe('400 VALIDATION_ERROR');
  });
});

describe('plans', () => {
  it('can be edited, deactivated and deleted without touching a licence', async () => {
    const { user, plan, license, validate } = await world.licensed({
      maxActivations: 2,
      entitlements: ['core', 'export'],
    });
    const path = `/admin/license-plans/${plan.id}`;
    const issue = () =>
      outcome(world.admin.post('/admin/licenses', { ownerType: 'USER', ownerId: user.id, planId: plan.id }));

    const edited = await ok(world.admin.put(path, { maxActivations: 1, entitlements: [] }));
    expect(edited).toMatchObject({ maxActivations: 1, entitlements: [], graceDays: 7, name: 'Standard' });
    await ok(world.admin.put(path, { isActive: false }));
    expect(await issue()).toBe('409 PLAN_NOT_AVAILABLE');
    expect(await outcome(world.admin.delete(path))).toBe('204');
    expect(await issue()).toBe('404 PLAN_NOT_FOUND');

    expect((await ok(validate('pc'))).entitlements).toEqual(['core', 'export']);
    expect((await ok(user.get(`/licenses/${license.id}`))).policySnapshot).toEqual(license.policySnapshot);
    expect((await ok(world.admin.get(`/admin/license-plans?productId=${plan.productId}`))).items).toEqual([]);
    expect(await outcome(newPlan(plan, { code: plan.code }))).toBe('201');
    expect((await world.history(plan.id))[1]).toMatchObject({
      category: 'ADMIN',
      action: 'plan.edited',
      before: { maxActivations: 2, entitlements: ['core', 'export'] },
      after: { maxActivations: 1, entitlements: [] },
    });
  });

  it.each([
    [{ durationDays: 0 }, 'durationDays'],
    [{ maxActivations: 0 }, 'maxActivations'],
    [{ graceDays: 1.5 }, 'graceDays'],
    [{ entitlements: 'core' }, 'entitlements'],
    [{ isSignupTrial: true }, 'isSignupTrial'],
  ])('refuse %j when made and when edited', async (changes, field) => {
    const plan = await world.plan();

    for (const { body } of [
      await newPlan(plan, changes),
      await world.admin.put(`/admin/license-plans/${plan.id}`, changes),
    ]) {
      expect(body).toMatchObject({ error: 'VALIDATION_ERROR', details: [{ field }] });
    }
  });

  it('keep their product and type, and have unique codes and one sign-up trial per product', async () => {
    const plan = await world.plan({ licenseType: 'TRIAL' });
    const edit = (changes) => outcome(world.admin.put(`/admin/license-plans/${plan.id}`, changes));

    expect([
      await edit({ licenseType: 'PERPETUAL' }),
      await edit({ productId: randomUUID() }),
      await edit({ name: null }),
    ]).toEqual(Array(3).fill('400 VALIDATION_ERROR'));
    expect(await outcome(newPlan(plan, { code: plan.code.toLowerCase() }))).toBe('409 PLAN_CODE_TAKEN');
    expect(await race(5, () => newPlan(plan, { isSignupTrial: true, isActive: false }))).toEqual({
      201: 1,
      '409 SIGNUP_TRIAL_EXISTS': 4,
    });
  });
});

describe('staff', () => {
  it("issue a licence for the plan's duration or for given dates", async () => {
    const { user, plan, license } = await world.licensed({ durationDays: 30 });
    const dates = { validFrom: '2031-03-01T00:00:00+09:00', validUntil: '2031-09-01T00:00:00+09:00' };
    const issue = (details) =>
      world.admin.post('/admin/licenses', {
        ownerType: 'USER',
        ownerId: user.id,
        planId: plan.id,
        ...details,
      });

    expect(license).toMatchObject({
      usageCategory: 'COMMERCIAL',
      validUntil: later(world.now, 30 * DAY),
      sourceOrderId: null,
    });
    expect(await ok(issue({ ...dates, usageCategory: 'education' }))).toMatchObject({
      status: 'PENDING',
      usageCategory: 'EDUCATION',
      validFrom: '2031-02-28T15:00:00.000Z',
      graceUntil: '2031-09-07T15:00:00.000Z',
    });
    expect(await outcome(issue({ ownerId: randomUUID() }))).toBe('404 USER_NOT_FOUND');
    for (const wrong of [
      { validFrom: dates.validUntil, validUntil: dates.validFrom },
      { validUntil: '2031-02-30T00:00:00Z' },
      { validUntil: '2031-03-01' },
      { validUntill: dates.validUntil },
    ]) {
      expect(await outcome(issue(wrong))).toBe('400 VALIDATION_ERROR');
    }
  });

  it('suspend and reinstate, which shows at the next heartbeat and in the audit trail', async () => {
    const { user, license, validate, heartbeat } = await world.licensed();
    await ok(validate('pc'));

    await ok(act(license, 'suspend'));
    expect(await outcome(heartbeat('pc'))).toBe('403 LICENSE_SUSPENDED');
    expect(await ok(user.get(`/licenses/${license.id}`))).not.toHaveProperty('statusReason');
    expect((await ok(act(license, 'extend', { days: 1 }))).status).toBe('SUSPENDED');
    await ok(act(license, 'reinstate'));
    expect(await outcome(heartbeat('pc'))).toBe('200');

    expect(
      (await world.history(license.id)).find(({ action }) => action === 'license.suspended'),
    ).toMatchObject({
      category: 'ADMIN',
      actorId: world.admin.id,
      userId: user.id,
      before: { status: 'ACTIVE' },
      after: { status: 'SUSPENDED' },
      reason: 'Ticket 42',
      ip: '127.0.0.1',
    });
  });

  it('cannot revive a revoked licence', async () => {
    const { license, validate } = await world.licensed();
    expect(await race(5, () => act(license, 'revoke'))).toEqual({ 200: 1, '409 INVALID_LICENSE_STATE': 4 });

    for (const request of [
      act(license, 'reinstate'),
      act(license, 'suspend'),
      act(license, 'extend', { days: 9 }),
    ]) {
      expect(await outcome(request)).toBe('409 INVALID_LICENSE_STATE');
    }
    expect(await outcome(validate('pc'))).toBe('403 LICENSE_REVOKED');
  });

  it('extend only forwards, and lose no days when extending at once', async () => {
    const { license } = await world.licensed();

    expect(await outcome(act(license, 'extend', { validUntil: later(license.validUntil, -1) }))).toBe(
      '400 VALIDATION_ERROR',
    );
    expect(await outcome(act(license, 'extend'))).toBe('400 VALIDATION_ERROR');
    await race(10, () => act(license, 'extend', { days: 1 }));
    expect((await ok(world.admin.get(`/admin/licenses/${license.id}`))).validUntil).toBe(
      later(license.validUntil, 10 * DAY),
    );
  });

  it('find a licence by address or by its key as a customer reads it out', async () => {
    const { user, plan, license } = await world.licensed();
    const ids = async (search) =>
      (await ok(world.admin.get(`/admin/licenses?${new URLSearchParams(search)}`))).items.map(({ id }) => id);
    const spoken = license.licenseKey.toLowerCase().replaceAll('-', ' ').replaceAll('0', 'o');

    expect(await ids({ licenseKey: spoken })).toEqual([license.id]);
    expect(await ids({ email: user.email.toUpperCase(), productCode: plan.product.code })).toEqual([
      license.id,
    ]);
    expect(await ids({ email: 'nobody@example.com' })).toEqual([]);
    expect(await ids({ planId: plan.id, status: 'REVOKED' })).toEqual([]);
  });

  it('page through licences made in the same millisecond without a gap or a repeat', async () => {
    const { user, plan, license } = await world.licensed();
    const all = [license, ...(await Promise.all(Array.from({ length: 6 }, () => world.issue(user, plan))))];

    const pages = [];
    for (let cursor = ''; cursor !== null; cursor = pages.at(-1).nextCursor) {
      pages.push(await ok(world.admin.get(`/admin/licenses?planId=${plan.id}&limit=3&cursor=${cursor}`)));
    }

    expect(pages.map(({ items }) => items.length)).toEqual([3, 3, 1]);
    expect(pages.flatMap(({ items }) => items.map(({ id }) => id)).sort()).toEqual(
      all.map(({ id }) => id).sort(),
    );
  });

  it('search users by text, not by pattern', async () => {
    const user = await world.signUp({ name: '100%_Kim' });
    const found = async (q) =>
      (await ok(world.admin.get(`/admin/users?q=${encodeURIComponent(q)}`))).items.map(({ id }) => id);

    expect([await found('%_kim'), await found('%'), await found("' OR 1=1 --")]).toEqual([
      [user.id],
      [user.id],
      [],
    ]);
  });
});
