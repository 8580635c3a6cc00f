import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { calls, meteredLicense, usageCalls } from '../support/metering.js';
import { DAY, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();

const metered = (...limits) => meteredLicense(world, limits);

describe('staff', () => {
  it('reset one window or all, with a reason in the audit trail', async () => {
    const { consume, staffDo, path, license, alerts } = await metered(
      calls(5, 'DAY', { perResource: true }),
      calls(20, 'MONTH'),
    );
    const used = async () => (await ok(world.admin.get(`${path}/usage`))).limits.map((limit) => limit.used);
    await ok(consume(5, { resource: 'a' }));

    await staffDo('usage/reset', { metric: 'calls', per: 'DAY', reason: 'Our outage' });
    expect(await used()).toEqual([0, 5]);
    expect((await world.history(license.id)).at(-1)).toMatchObject({
      action: 'license.usage-reset',
      reason: 'Our outage',
      before: { used: 5 },
    });
    await ok(consume(4, { resource: 'a' }));
    await staffDo('usage/reset', { metric: 'calls' });

    expect([await used(), await alerts()]).toEqual([
      [0, 0],
      [80, 100, 80],
    ]);
    expect(await outcome(world.admin.post(`${path}/usage/reset`, { metric: 'typo', reason: 'Test' }))).toBe(
      '400 VALIDATION_ERROR',
    );
  });
});

describe('what is stored', () => {
  it("is shared by an organization, whose plain members see nobody else's events or resources", async () => {
    const team = await world.organization();
    const plan = await world.plan({ limits: [calls(10, 'DAY'), calls(9, 'DAY', { perResource: true })] });
    await world.issue(team, plan, { ownerType: 'ORG' });
    const [admin, member] = [team.admin, team.member].map((user) => usageCalls(user, plan.product));
    const users = async ({ read }) => (await read('/events')).items.map(({ userId }) => userId);
    await ok(admin.consume(7, { resource: 'merger' }));

    expect(await ok(member.consume(3, { resource: 'notes' }))).toMatchObject({ remaining: 0 });
    expect([await users(member), await users(admin)]).toEqual([
      [team.member.id],
      [team.member.id, team.admin.id],
    ]);
    expect((await member.read('')).limits[1]).toMatchObject({ used: 7, resource: null });
    expect((await admin.read('')).limits[1].resource).toBe('merger');
    const { nextCursor } = await admin.read('/events', 'limit=1');
    expect((await admin.read('/events', `cursor=${nextCursor}`)).items).toMatchObject([{ amount: 7 }]);

    await ok(team.member.delete('/me', { password: PASSWORD }));
    expect([await users(admin), await admin.used()]).toEqual([
      [null, team.admin.id],
      [10, 7],
    ]);
  });

  it('passes to a new owner as counts only', async () => {
    const { consume, staffDo, plan } = await metered(calls(5, 'DAY', { perResource: true }));
    const heir = await world.signUp();
    const { read } = usageCalls(heir, plan.product);
    await ok(consume(3, { resource: 'diary' }));

    await staffDo('transfer', { ownerType: 'USER', ownerId: heir.id });

    expect([await read(''), await read('/events'), await read('/history')]).toMatchObject([
      { limits: [{ used: 3, resource: null }] },
      { items: [] },
      { items: [] },
    ]);
  });

  it('is exported, and erased with the account', async () => {
    const { user, consume, path, license } = await metered(calls(5, 'DAY', { perResource: true }));
    await ok(consume(5, { resource: 'diary' }));
    expect((await ok(user.get('/me/export'))).data).toMatchObject({
      usageEvents: [{ resource: 'diary', amount: 5 }],
      usage: [{ current: { limits: [{ used: 5 }] }, history: { items: [{ sum: 5 }] } }],
    });

    await ok(user.delete('/me', { password: PASSWORD }));

    expect((await ok(world.admin.get(`${path}/usage`))).limits).toMatchObject([{ used: 0, resource: null }]);
    for (const part of ['events', 'history'])
      expect((await ok(world.admin.get(`${path}/usage/${part}`))).items).toEqual([]);
    expect(JSON.stringify(await world.history(license.id))).not.toContain('diary');
  });

  it('loses events after 90 days and history after 400, but never a total', async () => {
    const { consume, read, used, license } = await metered(calls(5, 'TOTAL'));
    const sizes = async () => [
      (await read('/events')).items.length,
      (await read('/history', 'from=2000-01-01')).items.length,
    ];
    await ok(consume(2));

    await world.advance(90 * DAY);
    expect(await sizes()).toEqual([1, 1]);
    await world.advance(1);
    expect(await sizes()).toEqual([0, 1]);
    await world.advance(350 * DAY);

    expect([await sizes(), await used()]).toEqual([[0, 0], [2]]);
    expect(
      await world.sql('SELECT per FROM licensing.usage_counters WHERE license_id = $1', [license.id]),
    ).toEqual([{ per: 'TOTAL' }]);
  });
});
