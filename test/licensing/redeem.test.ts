import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { DAY, deviceCalls, later, PASSWORD, unique, useWorld } from '../support/world.js';

const world = useWorld();
const redeem = (user, code, headers = {}) => user.post('/redeem', { code }, headers);
const people = (count) => Promise.all(Array.from({ length: count }, () => world.signUp()));

async function campaign(details = {}, codes = { maxUses: null }) {
  const plan = await world.plan({ durationDays: 180 });
  const { id } = await ok(
    world.admin.post('/admin/redeem-campaigns', { name: '소방학과 2027', planId: plan.id, ...details }),
  );
  const path = `/admin/redeem-campaigns/${id}`;
  const { items } = await ok(world.admin.post(`${path}/codes`, codes));
  return { id, path, plan, items, code: items[0].code };
}

describe('a redeem code', () => {
  it("gives a working licence of the campaign's plan and category, and is stored only as a hash", async () => {
    const [{ id, path, plan, code }, user] = [
      await campaign({ usageCategory: 'EDUCATION' }),
      await world.signUp(),
    ];

    const claimed = await ok(redeem(user, code));

    expect(claimed).toMatchObject({
      planId: plan.id,
      usageCategory: 'EDUCATION',
      validUntil: later(world.now, 180 * DAY),
    });
    expect((await ok(deviceCalls(user, plan.product).validate('pc'))).licenseId).toBe(claimed.licenseId);
    expect((await ok(world.admin.get(`${path}/claims`))).items).toMatchObject([
      { userId: user.id, licenseId: claimed.licenseId },
    ]);
    const stored = [
      await world.sql('SELECT * FROM licensing.redeem_codes'),
      await world.history(id),
      await ok(world.admin.get(`${path}/codes`)),
    ];
    expect(JSON.stringify(stored)).not.toMatch(new RegExp(code.replaceAll('-', '-?')));
  });

  it('is accepted in any case, spacing or width, and is unique in the same sense', async () => {
    const [{ path }, user] = [
      await campaign({ perUserLimit: 9 }, { code: 'FIRE-EXPO-2027 대구', maxUses: null }),
      await world.signUp(),
    ];

    for (const typed of [
      'fireexpo2027대구',
      ' Fire Expo\u30002027 대구\n',
      'ＦＩＲＥ－ＥＸＰＯ－２０２７대구',
      'F1RE–EXP0\u200b–2O27 대구'.normalize('NFD'),
    ]) {
      expect([typed, await outcome(redeem(user, typed))]).toEqual([typed, '201']);
    }
    expect(await outcome(redeem(user, 'FIRE-EXPO-2028 대구'))).toBe('404 REDEEM_CODE_NOT_FOUND');
    expect(await outcome(world.admin.post(`${path}/codes`, { code: 'fire expo 2027 대구' }))).toBe(
      '409 REDEEM_CODE_TAKEN',
    );
    expect(await outcome(world.admin.post(`${path}/codes`, { code: 'A-B-C-D-E' }))).toBe(
      '400 VALIDATION_ERROR',
    );
  });

  it('works between its dates only, and not once withdrawn or stopped', async () => {
    const validFrom = later(world.now, DAY);
    const { path, items, code } = await campaign(
      { validFrom, validUntil: later(validFrom, DAY), perUserLimit: 9 },
      { count: 2, maxUses: null },
    );
    const user = await world.signUp();
    expect(await outcome(redeem(user, code))).toBe('409 REDEEM_NOT_STARTED');
    await world.advance(DAY);
    await ok(world.admin.delete(`${path}/codes/${items[1].id}`));

    expect([await outcome(redeem(user, code)), await outcome(redeem(user, items[1].code))]).toEqual([
      '201',
      '404 REDEEM_CODE_NOT_FOUND',
    ]);
    await world.advance(DAY);
    expect(await outcome(redeem(user, code))).toBe('409 REDEEM_ENDED');
    await ok(world.admin.put(path, { validUntil: null, isActive: false }));
    expect(await outcome(redeem(user, code))).toBe('404 REDEEM_CODE_NOT_FOUND');
  });

  it.each([
    ['fire.ac.kr', '201'],
    ['student.fire.ac.kr', '201'],
    ['campfire.ac.kr', '403 REDEEM_WRONG_DOMAIN'],
    ['fire.ac.kr.example.com', '403 REDEEM_WRONG_DOMAIN'],
  ])('for fire.ac.kr answers an address at %s with %s', async (domain, expected) => {
    const { code } = await campaign({ emailDomain: ' @Fire.ac.kr' });

    expect(await outcome(redeem(await world.signUp({ email: `${unique('min')}@${domain}` }), code))).toBe(
      expected,
    );
  });

  it("counts a school mailbox's +tag aliases as one person", async () => {
    const [{ code }, name] = [await campaign({ emailDomain: 'school.example' }), unique('min')];
    const claimAs = async (tag) =>
      outcome(redeem(await world.signUp({ email: `${name}${tag}@school.example` }), code));

    expect([await claimAs('+1'), await claimAs(''), await claimAs('+2'), await claimAs('2')]).toEqual([
      '201',
      '409 REDEEM_ALREADY_CLAIMED',
      '409 REDEEM_ALREADY_CLAIMED',
      '201',
    ]);
  });

  it('is not used up by a claim that fails', async () => {
    const [{ plan, code }, user] = [await campaign({}, {}), await world.signUp()];
    const setActive = (isActive) => ok(world.admin.put(`/admin/license-plans/${plan.id}`, { isActive }));

    await setActive(false);
    expect(await outcome(redeem(user, code))).toBe('409 PLAN_NOT_AVAILABLE');
    await setActive(true);
    expect(await outcome(redeem(user, code))).toBe('201');
  });
});

describe('claims made at once', () => {
  it("stop exactly at the campaign's total, across its codes, and at a code's own uses", async () => {
    const [users, capped, single] = [
      await people(12),
      await campaign({ totalLimit: 5 }, { count: 3, maxUses: null }),
      await campaign({}, {}),
    ];

    expect(await race(12, (n) => redeem(users[n], capped.items[n % 3].code))).toEqual({
      201: 5,
      '409 REDEEM_USED_UP': 7,
    });
    expect(await race(12, (n) => redeem(users[n], single.code))).toEqual({
      201: 1,
      '409 REDEEM_USED_UP': 11,
    });
    expect((await ok(world.admin.get(`/admin/licenses?planId=${capped.plan.id}`))).items).toHaveLength(5);
    expect(await outcome(world.admin.put(capped.path, { totalLimit: 4 }))).toBe('400 VALIDATION_ERROR');
  });

  it("stop exactly at one person's cap, which a new account with the same address does not lift", async () => {
    const [{ items }, user] = [await campaign({ perUserLimit: 2 }, { count: 10 }), await world.signUp()];

    expect(await race(10, (n) => redeem(user, items[n].code))).toEqual({
      201: 2,
      '409 REDEEM_ALREADY_CLAIMED': 8,
    });
    await ok(user.delete('/me', { password: PASSWORD }));
    const again = await world.signUp({ email: user.email });
    expect(await race(10, (n) => redeem(again, items[n].code))).toEqual({ '409 REDEEM_ALREADY_CLAIMED': 10 });
  });

  it('count once under one Idempotency-Key', async () => {
    const [{ path, code }, user] = [await campaign({ perUserLimit: 9 }), await world.signUp()];

    expect(await race(5, () => redeem(user, code, { 'idempotency-key': 'click' }))).toEqual({ 201: 5 });
    expect((await ok(world.admin.get(path))).claimCount).toBe(1);
  });
});
