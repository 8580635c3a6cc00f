import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { addPartner, addRule, earner, purchase, refund } from '../support/partners.js';
import { newPrice } from '../support/shop.js';
import { saveCard } from '../support/subscriber.js';
import { until } from '../support/until.js';
import { DAY, later, newEmail, PASSWORD, unique, useWorld } from '../support/world.js';

const world = useWorld({ BULC_RATE_LIMITS: 'on' });
const OWN_ROUTES = ['', '/customers', '/commissions', '/payouts'].map((end) => `/me/partner${end}`);
let buyer, price;

beforeAll(async () => {
  [buyer, price] = await Promise.all([world.signUp({ name: '김민수' }), newPrice(world)]);
});

const preview = (user, referralCode, request = {}) =>
  outcome(user.post('/orders/preview', { priceId: price.id, referralCode, ...request }));
const invitationsTo = (email, count) =>
  until(async () => {
    const mails = (await world.mailsTo(email)).filter(({ text }) => /추천 코드|referral code/.test(text));
    return mails.length >= count && mails;
  });
const rolesOf = ({ isPartner, isSalesStaff }) => [isPartner, isSalesStaff];

describe('a partner', () => {
  it('is invited in both languages, earns before signing up, and is known from the sign-up on', async () => {
    const email = newEmail();
    const { partner, path, referralCode } = await earner(world, { email: ` ${email.toUpperCase()} ` });
    const [mail] = await invitationsTo(email, 1);
    expect([partner.status, mail.subject]).toEqual(['INVITED', '파트너 초대 / You are invited as a partner']);
    expect(mail.text).toContain(referralCode);
    await purchase(world, buyer, await newPrice(world), { referralCode });

    const user = await world.signUp({ email, language: 'en' });

    expect(rolesOf(user.account.user)).toEqual([true, false]);
    expect(await ok(user.get('/me/partner'))).toMatchObject({
      ...{ id: partner.id, status: 'ACTIVE', email, customers: 1 },
      commission: [{ currency: 'KRW', pending: 10_000, paid: 0 }],
    });
    expect(await outcome(world.admin.put(path, { email: newEmail() }))).toBe('409 PARTNER_HAS_ACCOUNT');
    expect(await race(7, () => world.admin.post(`${path}/invite`))).toEqual({
      200: 5,
      '429 RATE_LIMITED': 2,
    });
    expect((await invitationsTo(email, 6))[0].subject).toBe('You are invited as a partner');

    const sales = await ok(addPartner(world, { email, kind: 'sales' }));
    expect(rolesOf(await ok(user.get('/me')))).toEqual([true, true]);
    expect(await ok(user.get('/me/partner?as=SALES'))).toMatchObject({ id: sales.id, customers: 0 });
    expect((await ok(user.get('/me/partner/commissions?as=SALES'))).items).toEqual([]);

    await ok(world.admin.post(`${path}/deactivate`, { reason: 'Contract ended' }));
    expect(rolesOf(await ok(user.get('/me')))).toEqual([false, true]);
    expect(await outcome(user.get('/me/partner?as=PARTNER'))).toBe('403 ACCESS_DENIED');
    expect(await preview(buyer, referralCode)).toBe('409 REFERRAL_CODE_INACTIVE');
    await ok(world.admin.post(`${path}/reactivate`));
    expect(await preview(buyer, referralCode)).toBe('200');
    expect([...new Set(await world.actions(partner.id))]).toEqual(
      ['created', 'invited', 'joined', 'deactivated', 'reactivated'].map((verb) => `partner.${verb}`),
    );
  });

  it('is made once for an address and once for a code, however that is typed', async () => {
    const email = newEmail();

    expect(await race(6, () => addPartner(world, { email }))).toEqual({ 201: 1, '409 PARTNER_EXISTS': 5 });
    expect(
      await race(4, (index) =>
        addPartner(world, { code: ['seoul-1', 'SEOUL1', 'ｓｅｏｕｌ１', 'SE0UL-I'][index] }),
      ),
    ).toEqual({ 201: 1, '409 REFERRAL_CODE_TAKEN': 3 });
    expect(await preview(buyer, ' ｓeoul 1 ')).toBe('200');
    expect((await ok(world.admin.get('/admin/partners?q=seoul%201&status=INVITED'))).items).toHaveLength(1);
    expect(await outcome(addPartner(world, { code: 'a--' }))).toBe('400 VALIDATION_ERROR');
  });

  it('can have a mistyped address and the code corrected', async () => {
    const [{ id, code: former }, email, code] = [
      await ok(addPartner(world)),
      newEmail(),
      unique('NEW').toUpperCase(),
    ];

    expect(await ok(world.admin.put(`/admin/partners/${id}`, { email, code, name: '한빛' }))).toMatchObject({
      email,
      code,
      name: '한빛',
    });

    expect((await invitationsTo(email, 1))[0].text).toContain(code);
    expect([await preview(buyer, former), await preview(buyer, code)]).toEqual([
      '404 REFERRAL_CODE_NOT_FOUND',
      '200',
    ]);
  });

  it('gets their records in the export, and is erased with the account while the ledger stays', async () => {
    const email = newEmail();
    const { path, referralCode, amounts, dashboard } = await earner(world, { email, name: '박파트너' });
    const user = await world.signUp({ email });
    await purchase(world, buyer, await newPrice(world), { referralCode });
    const { partnerships } = (await ok(user.get('/me/export'))).data;
    expect(partnerships).toMatchObject([
      { profile: { name: '박파트너' }, commissions: [{ amount: 10_000 }] },
    ]);
    expect(partnerships[0].commissions[0]).not.toHaveProperty('customer');

    await ok(user.delete('/me', { password: PASSWORD }));

    expect(await dashboard()).toMatchObject({ status: 'DEACTIVATED', name: null, email: null });
    expect(await amounts()).toEqual([10_000]);
    expect(await outcome(world.admin.post(`${path}/reactivate`))).toBe('409 ACCOUNT_DELETED');
    for (const table of ['partners.partners', 'platform.audit_entries'])
      expect(JSON.stringify(await world.sql(`SELECT * FROM ${table}`))).not.toMatch(
        new RegExp(`${email}|박파트너`),
      );
  });
});

describe('a referral code', () => {
  it('that is unknown is refused before anything is ordered, and cannot be guessed at length', async () => {
    const user = await world.signUp();
    await saveCard(world, user);

    for (const path of ['/orders', '/subscriptions'])
      expect(await outcome(user.post(path, { priceId: price.id, referralCode: '없는코드' }))).toBe(
        '404 REFERRAL_CODE_NOT_FOUND',
      );

    expect((await ok(user.get('/orders'))).items).toEqual([]);
    expect(
      await race(60, () => user.post('/orders/preview', { priceId: price.id, referralCode: 'GUESS' })),
    ).toEqual({ '404 REFERRAL_CODE_NOT_FOUND': 58, '429 RATE_LIMITED': 2 });
    expect(await preview(user, ' ')).toBe('200');
  });

  it("earns nothing on its holder's own purchases, or on those of an organization that they run", async () => {
    const { id: organizationId, owner, admin, member } = await world.organization();
    const [own, colleague] = [
      await earner(world, { email: admin.email }),
      await earner(world, { email: member.email }),
    ];

    expect(await preview(admin, own.referralCode)).toBe('409 SELF_REFERRAL');
    expect(await preview(owner, own.referralCode, { organizationId })).toBe('409 SELF_REFERRAL');
    expect(await preview(owner, colleague.referralCode, { organizationId })).toBe('200');

    const { licenseId } = await purchase(world, owner, price, { referralCode: own.referralCode });
    await ok(
      world.admin.post(`/admin/licenses/${licenseId}/transfer`, {
        ownerType: 'USER',
        ownerId: admin.id,
        reason: 'Handed over',
      }),
    );
    expect((await purchase(world, admin, price)).licenseId).toBe(licenseId);
    expect(await own.amounts()).toEqual([10_000]);
  });
});

describe('rules', () => {
  it('of one scope never overlap, however many are sent at once, and may follow each other', async () => {
    const { id: partnerId } = await ok(addPartner(world));
    const day = (days) => later(world.now, days * DAY);
    const add = (from, end, details = {}) =>
      addRule(world, {
        partnerId,
        percent: 5,
        effectiveFrom: day(from),
        effectiveUntil: day(end),
        ...details,
      });

    expect(await race(8, (index) => add(index, 10))).toEqual({ 201: 1, '409 COMMISSION_RULE_OVERLAP': 7 });
    const next = await ok(add(10, 20));
    await ok(add(0, 20, { planId: price.plan.id }));
    const path = `/admin/commission-rules/${next.id}`;

    expect(await outcome(world.admin.put(path, { effectiveFrom: day(9) }))).toBe(
      '409 COMMISSION_RULE_OVERLAP',
    );
    expect(await ok(world.admin.put(path, { effectiveUntil: null }))).toMatchObject({
      percent: 5,
      effectiveUntil: null,
    });
    expect(
      (await ok(world.admin.get(`/admin/commission-rules?partnerId=${partnerId}&effectiveAt=${day(20)}`)))
        .items,
    ).toMatchObject([{ id: next.id }]);
    await expect(
      world.sql('UPDATE partners.commission_rules SET effective_from = $2 WHERE id = $1', [next.id, day(9)]),
    ).rejects.toThrow('commission_rules_no_overlap');
    await ok(world.admin.delete(path));
    expect(await world.actions(next.id)).toEqual(
      ['created', 'edited', 'deleted'].map((verb) => `commission-rule.${verb}`),
    );
  });

  it('name the field that is wrong', async () => {
    const { id: partnerId } = await ok(addPartner(world));
    const wrong = [
      ['percent', {}],
      ['percent', { percent: 10.005 }],
      ['amount', { percent: 10, amount: 5 }],
      ['currency', { type: 'FIXED', amount: 5 }],
      ['kind', { percent: 10, partnerId: undefined }],
      ['kind', { percent: 10, kind: 'SALES' }],
      ['effectiveUntil', { percent: 10, effectiveUntil: world.now }],
      ['plan', { percent: 10, plan: price.plan.id }],
    ];

    for (const [field, details] of wrong)
      expect((await addRule(world, { partnerId, ...details })).body.details).toMatchObject([{ field }]);
    expect(await outcome(addRule(world, { partnerId, percent: 1, planId: randomUUID() }))).toBe(
      '404 PLAN_NOT_FOUND',
    );
  });
});

describe('a dashboard', () => {
  it("counts its owner's customers by state, masks them, and shows nobody else's", async () => {
    const [user, rival] = [await world.signUp(), await world.signUp()];
    const { referralCode, partnerId, path, payOut } = await earner(world, { email: user.email });
    await earner(world, { email: rival.email });
    const days = (count) => newPrice(world, { interval: { unit: 'DAY', count } });
    const bought = [];
    for (const count of [90, 90, 90, 20, 1])
      bought.push(await purchase(world, buyer, await days(count), { referralCode }));
    await saveCard(world, rival);
    await ok(rival.post('/subscriptions', { priceId: (await days(20)).id, referralCode }));
    const payout = await ok(payOut(60_000));
    await refund(world, bought[0]);
    await ok(buyer.post(`/subscriptions/${bought[1].subscriptionId}/pause`));
    await world.advance(9 * DAY, { runJobs: false });

    const dashboard = await ok(user.get('/me/partner'));

    expect(dashboard).toMatchObject({
      customers: 2,
      licenses: 6,
      active: 2,
      expiring: 1,
      expired: 2,
      suspended: 1,
    });
    expect(dashboard.commission).toEqual([{ currency: 'KRW', pending: -10_000, paid: 60_000 }]);
    expect(await ok(world.admin.get(path))).toEqual(dashboard);
    const first = await ok(user.get('/me/partner/customers?status=EXPIRED&limit=1'));
    const second = await ok(
      user.get(`/me/partner/customers?status=EXPIRED&limit=1&cursor=${first.nextCursor}`),
    );
    const expired = (await ok(world.admin.get(`${path}/customers?status=EXPIRED`))).items;
    expect([...first.items, ...second.items, second.nextCursor]).toMatchObject([
      ...expired.map(({ id }) => ({ id, customer: { name: '김*수', email: 'us***@example.com' } })),
      null,
    ]);
    expect(expired.map(({ licenseId, customer }) => [licenseId, customer.email]).sort()).toEqual(
      [bought[0], bought[4]].map(({ licenseId }) => [licenseId, buyer.email]).sort(),
    );

    for (const route of OWN_ROUTES) {
      const shown = JSON.stringify(await ok(user.get(route)));
      for (const secret of [buyer.id, buyer.email, '김민수', bought[0].licenseId, bought[0].orderId])
        expect(shown).not.toContain(secret);
      expect([await outcome(world.stranger.get(route)), await outcome(buyer.get(route))]).toEqual([
        '401 UNAUTHORIZED',
        '403 ACCESS_DENIED',
      ]);
      expect(await ok(rival.get(`${route}?partnerId=${partnerId}&payoutId=${payout.id}`))).toMatchObject(
        route === '/me/partner' ? { customers: 0, commission: [] } : { items: [] },
      );
    }
    expect((await ok(user.get('/me/partner/payouts'))).items).toEqual([payout]);
    expect(await outcome(user.get(path))).toBe('403 ACCESS_DENIED');
  });
});
