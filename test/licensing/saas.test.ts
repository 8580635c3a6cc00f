import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { calls, usageCalls } from '../support/metering.js';
import { ADMIN_API_KEY, automate, saasCalls, throughClient, visitor } from '../support/saas.js';
import { active, ended, NOTHING, UNAUTHORIZED, wire } from '../support/saas-answers.js';
import { stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, later, unique, useWorld } from '../support/world.js';

const world = useWorld({ ADMIN_API_KEY });
stopRenewalsAfterEach(world);

const inDays = (days) => later(world.now, days * DAY);
const staffDo = (action, { id }, body = {}) =>
  ok(world.admin.post(`/admin/licenses/${id}/${action}`, { reason: 'Test', ...body }));
const plansOf = async ({ id }) => (await ok(world.admin.get(`/admin/license-plans?productId=${id}`))).items;
const planOf = async (service, name) => (await plansOf(service)).find((plan) => plan.name === name);

describe('a service', () => {
  it('is a product with a BASIC and a PRO plan, listed for anyone', async () => {
    const details = { code: unique('ppop'), name: 'Link', description: '링크', gumroadProductId: 'aB==' };

    const [status, body] = await wire(automate(world, 'services', details));
    const bare = (await ok(automate(world, 'services', { code: unique('ppop'), name: 'Bare' }))).service;

    const service = { id: expect.any(String), ...details, createdAt: world.now };
    const listed = { ...service, updatedAt: world.now };
    expect([status, body]).toEqual([201, { success: true, service }]);
    expect(Object.keys(bare)).toEqual(['id', 'code', 'name', 'createdAt']);
    expect((await ok(world.stranger.get('//api/services'))).services).toContainEqual(listed);
    expect((await plansOf(body.service)).map(({ code }) => code).sort()).toEqual([
      `${details.code}-BASIC`,
      `${details.code}-PRO`,
    ]);
  });

  it('is created once, and wholly or not at all', async () => {
    const [code, clashing] = [unique('ppop'), unique('ppop')];
    const create = (code) => automate(world, 'services', { code, name: 'Once' });
    await world.plan({ code: `${clashing}-PRO` });

    expect(await race(5, () => create(code))).toEqual({ 201: 1, '409 PRODUCT_CODE_TAKEN': 4 });
    expect(await outcome(create(clashing))).toBe('409 PLAN_CODE_TAKEN');
    expect(JSON.stringify(await ok(world.stranger.get('//api/services')))).not.toContain(clashing);
  });
});

describe('activating and deactivating', () => {
  it('take a user from nothing to PRO for life and to CANCELLED, in the fixed format', async () => {
    const { user, service, activate, deactivate, access } = await visitor(world);
    const list = async () => (await ok(user.get('//api/subscriptions'))).subscriptions;
    const subject = `${user.email} on ${service.code}`;
    const listed = { serviceCode: service.code, serviceName: 'PPOP Editor', purchasedAt: world.now };
    expect(await access()).toEqual(NOTHING);
    expect(JSON.stringify(await list())).not.toContain(service.code);

    expect(await wire(activate())).toEqual([
      200,
      { success: true, message: `Subscription activated for ${subject}`, userId: user.id },
    ]);
    expect(await access()).toEqual(active('PRO', null));
    expect(await list()).toContainEqual({ ...listed, plan: 'PRO', status: 'ACTIVE', expiresAt: null });

    expect(await wire(deactivate())).toEqual([
      200,
      { success: true, message: `Subscription cancelled for ${subject}` },
    ]);
    expect(await access()).toEqual(ended('CANCELLED', world.now));
    expect(await list()).toContainEqual({
      ...listed,
      plan: 'NONE',
      status: 'CANCELLED',
      expiresAt: world.now,
    });
  });

  it('keep one licence through every change of plan and time', async () => {
    const { activate, deactivate, access, licenses } = await visitor(world);
    const set = async (plan, expiresInDays = undefined) => {
      await ok(activate({ plan, expiresInDays }));
      expect(await access()).toEqual(active(plan, expiresInDays ? inDays(expiresInDays) : null));
    };

    await set('PRO', 30);
    await set('PRO', 30);
    await set('PRO', 5);
    await set('BASIC');
    await set('PRO', 2);
    await world.advance(2 * DAY, { runJobs: false });
    expect(await access()).toEqual(ended('EXPIRED', world.now));
    await set('PRO');
    await ok(deactivate());
    await set('BASIC', 1);
    await world.advance(DAY);
    expect(await access()).toEqual(ended('EXPIRED', world.now));
    await set('BASIC');
    await ok(activate({ plan: 'NONE' }));

    expect(await access()).toEqual(ended('CANCELLED', world.now));
    expect(await licenses()).toMatchObject([{ planName: 'BASIC', licenseType: 'PERPETUAL' }]);
  });

  it('do their work once when raced, and leave it in the audit trail', async () => {
    const { activate, deactivate, licenses } = await visitor(world);

    expect(await race(12, () => activate({ expiresInDays: 30 }))).toEqual({ 200: 12 });
    expect(await race(12, deactivate)).toEqual({ 200: 12 });
    const history = await world.history((await licenses())[0].id);
    expect(await race(12, (index) => (index % 2 ? activate() : deactivate()))).toEqual({ 200: 12 });

    expect(history).toMatchObject(
      ['issued', 'shortened', 'cancelled'].map((verb) => ({
        action: `license.${verb}`,
        category: 'ADMIN',
        actorId: null,
      })),
    );
    expect(await licenses()).toHaveLength(1);
  });

  it('read addresses, codes and numbers as people type them', async () => {
    const { user, service, activate } = await visitor(world);
    const serviceCode = ` ${service.code.toUpperCase().replace('P', 'Ｐ')} `;

    await ok(
      activate({ email: ` ${user.email.toUpperCase()} `, serviceCode, plan: 'basic', expiresInDays: '７' }),
    );

    expect(await saasCalls(world, user, serviceCode.trim()).access()).toEqual(active('BASIC', inDays(7)));
  });

  it.each([null, ''])('take %j days as no end', async (expiresInDays) => {
    const { activate, access } = await visitor(world);

    await ok(activate({ expiresInDays }));

    expect(await access()).toEqual(active('PRO', null));
  });

  it('name what was not found, and refuse what would give the wrong time', async () => {
    const { user, activate, deactivate, access } = await visitor(world);
    const missing = (message) => [404, { success: false, message }];

    expect(await wire(activate({ email: 'nobody@example.com' }))).toEqual(
      missing('User not found: nobody@example.com'),
    );
    expect(await wire(activate({ serviceCode: 'nope' }))).toEqual(missing('Service not found: nope'));
    expect(await wire(user.get('//api/subscriptions/nope'))).toEqual(missing('Service not found: nope'));
    for (const details of [{ expiresInDays: 0 }, { expiresInDays: 1.5 }, { expireDays: 3 }, { plan: 'GOLD' }])
      expect(await outcome(activate(details))).toBe('400 VALIDATION_ERROR');
    expect([await outcome(deactivate()), await access()]).toEqual(['200', NOTHING]);
  });

  it('neither lift a suspension nor revive a revoked licence', async () => {
    const { activate, access, licenses } = await visitor(world);
    await ok(activate());
    const [license] = await licenses();

    await staffDo('suspend', license);
    await ok(activate());
    expect(await access()).toEqual(ended('CANCELLED'));
    await staffDo('revoke', license);
    await ok(activate());

    expect((await licenses()).map(({ status }) => status).sort()).toEqual(['ACTIVE', 'REVOKED']);
  });

  it('leave a licence alone once it has passed to someone else', async () => {
    const { service, activate, deactivate, licenses } = await visitor(world);
    const heir = await world.signUp();
    await ok(activate());
    await staffDo('transfer', (await licenses())[0], { ownerType: 'USER', ownerId: heir.id });

    await ok(deactivate());

    expect(await saasCalls(world, heir, service.code).access()).toEqual(active('PRO', null));
  });

  it("keep a running licence on its plan's version, and restart an ended one on the newest", async () => {
    const { service, activate, deactivate, licenses } = await visitor(world);
    await ok(activate());
    const { id } = await planOf(service, 'PRO');
    await ok(world.admin.put(`/admin/license-plans/${id}`, { entitlements: ['export'], graceDays: 3 }));

    await ok(activate());
    expect(await licenses()).toMatchObject([{ entitlements: [] }]);
    await ok(deactivate());
    await ok(activate({ expiresInDays: 1 }));

    expect(await licenses()).toMatchObject([{ entitlements: ['export'], graceUntil: inDays(4) }]);
  });

  it('give one allowance for one term, after another plan or a lapse, and none for a repeat', async () => {
    const { user, service, activate } = await visitor(world);
    const { consume } = usageCalls(user, service);
    const { id } = await planOf(service, 'PRO');
    await ok(world.admin.put(`/admin/license-plans/${id}`, { limits: [calls(5, 'PERIOD')] }));
    await ok(activate({ plan: 'BASIC' }));

    for (const days of [29, 59]) {
      await world.advance(days * DAY);
      await ok(activate({ expiresInDays: 30 }));
      expect(await ok(consume(5))).toMatchObject({ resetsAt: inDays(30) });
      await world.advance(DAY);
      await ok(activate({ expiresInDays: 30 }));
      expect(await outcome(consume())).toBe('403 QUOTA_EXCEEDED');
    }
  });

  it('do not guess among the plans of another product', async () => {
    const [user, { product }] = await Promise.all([world.signUp(), world.plan()]);
    const { activate } = saasCalls(world, user, product.code);
    await world.plan({ product });

    for (const plan of ['PRO', 'BASIC'])
      expect(await outcome(activate({ plan }))).toBe('409 PLAN_NOT_AVAILABLE');
    await world.plan({ product, code: `${product.code}_pro` });
    expect(await outcome(activate())).toBe('200');
  });

  it('never touch time that was paid for by card', async () => {
    const { user, price, end, current, license } = await subscriber(world);
    const { activate, deactivate, access } = saasCalls(world, user, price.product.code);
    const [paid, before] = [active('PRO', later(end, 7 * DAY)), [await current(), await license()]];

    expect([await outcome(deactivate()), await access()]).toEqual(['409 NOT_ACTIVATED_HERE', paid]);
    await ok(activate({ expiresInDays: 1 }));
    expect(await access()).toEqual(paid);
    await ok(activate());
    expect(await access()).toEqual(active('PRO', null));
    await ok(deactivate());

    expect([await access(), await current(), await license()]).toEqual([paid, ...before]);
  });
});

describe("any product's licences", () => {
  it('give access from their start to the end of their grace', async () => {
    const { user, plan } = await world.licensed({ durationDays: 2, graceDays: 1 }, { validFrom: inDays(1) });
    const [{ access }, end] = [saasCalls(world, user, plan.product.code), inDays(4)];

    expect(await access()).toEqual(NOTHING);
    await world.moveTo(later(end, -1), { runJobs: false });
    expect(await access()).toEqual(active('PRO', end));
    await world.moveTo(end, { runJobs: false });
    expect(await access()).toEqual(ended('EXPIRED', end));
  });

  it('fall back to the free plan as BASIC', async () => {
    const { service, activate, deactivate, access } = await visitor(world);
    const { id } = await planOf(service, 'BASIC');
    await ok(world.admin.put(`/admin/license-plans/${id}`, { isFreePlan: true }));

    await ok(activate());
    await ok(deactivate());

    expect(await access()).toEqual(active('BASIC', null));
  });

  it('show a trial as PRO, ahead of a free BASIC', async () => {
    const { user, service, activate, access } = await visitor(world);
    await ok(activate({ plan: 'BASIC' }));

    await world.issue(user, await world.plan({ product: service, licenseType: 'TRIAL', graceDays: 0 }));

    expect(await access()).toEqual(active('PRO', inDays(30)));
  });

  it("reach an organization's members through their seats only", async () => {
    const [team, plan] = await Promise.all([world.organization(), world.plan({ seating: 'NAMED' })]);
    const license = await world.issue(team, plan, { ownerType: 'ORG' });
    const { access } = saasCalls(world, team.member, plan.product.code);

    expect(await access()).toEqual(NOTHING);
    await ok(team.owner.put(`/licenses/${license.id}/seats/${team.member.id}`, {}));
    expect(await access()).toEqual(active('PRO', inDays(37)));
  });
});

describe('credentials', () => {
  const ADMIN_PATHS = ['subscriptions/activate', 'subscriptions/deactivate', 'services'];

  it("of a user, also through an OAuth client, read subscriptions; a stranger's get the fixed 401", async () => {
    const { user, service, activate } = await visitor(world);
    await ok(activate());
    const viaClient = await throughClient(world, user);

    for (const path of ['//api/subscriptions', `//api/subscriptions/${service.code}`]) {
      expect(await ok(viaClient.get(path))).toEqual(await ok(user.get(path)));
      for (const caller of [world.stranger, world.stranger.as({ accessToken: ADMIN_API_KEY })])
        expect(await wire(caller.get(path))).toEqual(UNAUTHORIZED);
    }
  });

  it('on the admin routes are keys only', async () => {
    for (const path of ADMIN_PATHS) {
      expect(await wire(world.admin.post(`//api/admin/${path}`))).toEqual(UNAUTHORIZED);
      for (const key of ['', ADMIN_API_KEY.slice(0, -1), `${ADMIN_API_KEY}x`])
        expect(await wire(automate(world, path, {}, key))).toEqual(UNAUTHORIZED);
    }
  });

  it('include ADMIN_API_KEY as a Bearer token, which opens no other route and is never recorded', async () => {
    const bearer = world.stranger.as({ accessToken: ADMIN_API_KEY });

    const { service } = await ok(bearer.post('//api/admin/services', { code: unique('ppop'), name: 'App' }));

    expect([
      await outcome(bearer.get('/admin/products')),
      await outcome(world.stranger.post('/admin/licenses', {}, { 'x-api-key': ADMIN_API_KEY })),
    ]).toEqual(['401 UNAUTHORIZED', '401 UNAUTHORIZED']);
    expect(JSON.stringify([world.logs, await world.history(service.id)])).not.toContain(ADMIN_API_KEY);
  });

  it('include a stored key within its scope, named in the audit trail', async () => {
    const { user, service, licenses } = await visitor(world);
    const { id, key } = await ok(
      world.admin.post('/admin/api-keys', { name: 'Make', scopes: ['licenses:write'] }),
    );
    const body = { email: user.email, serviceCode: service.code };

    const answers = ADMIN_PATHS.map((path) => outcome(automate(world, path, body, key)));

    expect(await Promise.all(answers)).toEqual(['200', '200', '403 ACCESS_DENIED']);
    expect((await world.history((await licenses())[0].id))[0]).toMatchObject({ apiKeyId: id });
  });
});
