import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { calls, meteredLicense } from '../support/metering.js';
import { addBankAccount, grantCredit } from '../support/money.js';
import { noticeCalls } from '../support/notices.js';
import { USD } from '../support/payment-link.js';
import { fault, newPrice, shopper, webhook } from '../support/shop.js';
import { STORE_SETTINGS, storeService } from '../support/stores.js';
import { cardholder, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { until } from '../support/until.js';
import { DAY, later, MINUTE, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld(STORE_SETTINGS);
stopRenewalsAfterEach(world);
const { inbox, news, kinds, subjects } = noticeCalls(world);
const BOUGHT = ['LICENSE_ISSUED', 'RECEIPT'];
const after = async (user, known) => (await kinds(user)).slice(known.length);

async function duringOutage(work) {
  await world.control('/smtp', { enabled: false });
  try {
    await work();
    await until(async () => {
      const untried = `SELECT FROM notifications.notices WHERE mail_status = 'PENDING' AND retry_at IS NULL`;
      return (await world.sql(untried)).length === 0;
    });
  } finally {
    await world.control('/smtp', { enabled: true });
  }
}

describe('a purchase', () => {
  it('is told once by mail and in the inbox, however often it is confirmed', async () => {
    const { user, pay, confirm } = await shopper(world, { name: 'Monthly <b>' });
    await grantCredit(world, user, 11_000);
    const redirect = await pay();

    await race(6, (index) => (index % 2 ? confirm(redirect) : webhook(world.stranger, redirect)));

    const [[issued, receipt, ...rest], [invoice]] = [
      await news(user),
      (await ok(user.get('/invoices'))).items,
    ];
    expect(rest).toEqual([]);
    expect(issued).toMatchObject({
      kind: 'LICENSE_ISSUED',
      mailStatus: 'SENT',
      mailedAt: world.now,
      readAt: null,
    });
    expect(receipt).toMatchObject({
      orderId: redirect.orderId,
      invoiceId: invoice.id,
      licenseId: issued.licenseId,
    });
    for (const part of [
      'Monthly <b>',
      '-₩11,000',
      'Amount paid: ₩99,000',
      'VAT included: ₩10,000',
      invoice.number,
    ])
      expect(receipt.text).toContain(part);
    expect(await subjects(user)).toEqual([
      '라이선스가 발급되었습니다: Smoke Modeller Standard',
      expect.stringMatching(/^결제 영수증: .*Monthly <b>/),
    ]);
  });

  it('says on its receipt what a reduction is for', async () => {
    const { user, price, act } = await subscriber(world);
    const larger = await newPrice(world, {
      name: 'Large',
      amount: 220_000,
      plan: { product: price.product },
    });

    await ok(act('change-plan', { priceId: larger.id }));

    expect((await news(user)).at(-1).text).toMatch(/Large: ₩220,000\n- Unused time \(.*Monthly\): -₩110,000/);
  });

  it('tells of each refund', async () => {
    const { user, buy, refund } = await shopper(world);
    const order = await buy();
    await inbox(user);

    await ok(refund(order, { amount: 10_000 }));
    await ok(refund(order));

    const told = (await news(user)).slice(2);
    expect(told.map(({ kind }) => kind).sort()).toEqual(['CANCELLATION', 'REFUND', 'REFUND']);
    expect(told.flatMap(({ text }) => /Refunded: (.*)/.exec(text)?.[1] ?? [])).toEqual([
      '₩10,000',
      '₩100,000',
    ]);
  });

  it('gives the virtual account, and again if the deposit is reversed', async () => {
    const { user, buy } = await shopper(world);
    const { orderId, payment } = await buy({ method: 'VIRTUAL_ACCOUNT' });
    const [{ text }] = await news(user);
    expect(text).toMatch(`Bank: Woori Bank\nAccount number: ${payment.virtualAccount.accountNumber}`);

    for (const step of ['deposit', 'reverse-deposit', 'deposit']) {
      await world.control(`/toss/${step}`, { orderId });
      await inbox(user);
    }

    expect((await kinds(user)).filter((kind) => /DEPOSIT|RECEIPT/.test(kind))).toEqual([
      ...['DEPOSIT_INSTRUCTIONS', 'RECEIPT', 'DEPOSIT_INSTRUCTIONS', 'RECEIPT'],
    ]);
  });

  it("gives the company's accounts for a bank transfer", async () => {
    await addBankAccount(world);
    const { user, order } = await shopper(world);

    await ok(order({ channel: 'BANK_TRANSFER' }));

    expect(await news(user)).toMatchObject([
      { kind: 'DEPOSIT_INSTRUCTIONS', text: expect.stringMatching(/₩110,000.*국민은행.*123456-01-234567/s) },
    ]);
  });
});

describe('a licence that runs out', () => {
  it('is announced 30, 7 and 1 days ahead, at its grace and at its end, once each on two servers', async () => {
    const other = await world.sandbox.addServer();
    const { user, license } = await world.licensed({ durationDays: 90 });
    const told = [];

    for (const days of [-31, -30, -29, -7, -2, -1, 0, 3, 7, 8]) {
      await world.moveTo(later(license.validUntil, days * DAY));
      for (const { subject } of (await news(user.at(other))).slice(told.length + 1))
        told.push([days, subject.split(':')[0]]);
    }

    expect(told).toEqual([
      [-30, 'Your licence expires in 30 days'],
      [-7, 'Your licence expires in 7 days'],
      [-1, 'Your licence expires in 1 day'],
      [0, 'Your grace period has begun'],
      [7, 'Your licence has expired'],
    ]);
    expect(await subjects(user)).toHaveLength(6);
  });

  it('gets only what is true after the server was away, and begins anew once extended', async () => {
    const { user, license } = await world.licensed({ durationDays: 90 });
    await inbox(user);

    await world.moveTo(later(license.validUntil, -3 * DAY));
    const validUntil = later(license.validUntil, 40 * DAY);
    await ok(world.admin.post(`/admin/licenses/${license.id}/extend`, { validUntil, reason: 'Goodwill' }));
    await world.moveTo(later(validUntil, -19 * DAY));
    await world.moveTo(later(validUntil, 30 * DAY));

    expect((await news(user)).slice(1).map(({ subject }) => subject.split(':')[0])).toEqual([
      'Your licence expires in 3 days',
      'Your licence expires in 19 days',
      'Your licence has expired',
    ]);
  });

  it('is announced to each of more owners than one batch holds', async () => {
    const [user, plan] = await Promise.all([world.signUp(), world.plan({ durationDays: 10 })]);
    await ok(user.put('/me', { expiryReminders: false }));
    const { id } = await world.issue(user, plan);
    await world.sql(
      `INSERT INTO licensing.licenses SELECT (jsonb_populate_record(l, jsonb_build_object(
         'id', gen_random_uuid(), 'license_key', 'COPY-' || n))).* FROM licensing.licenses l, generate_series(1, 120) n
       WHERE id = $1`,
      [id],
    );

    await world.advance(3 * DAY);

    expect(await inbox(user, 'kind=LICENSE_EXPIRING')).toHaveLength(121);
    await ok(user.delete('/me', { password: PASSWORD }));
  });

  it('is not announced if it is a trial that its owner has bought their way out of', async () => {
    const { user, price, buy } = await shopper(world);
    const trial = await world.plan({
      product: price.product,
      licenseType: 'TRIAL',
      durationDays: 14,
      graceDays: 0,
    });
    const undecided = await world.signUp();
    for (const owner of [user, undecided]) await world.issue(owner, trial);
    await buy();

    for (const days of [7, 6, 1]) await world.advance(days * DAY);

    expect(await kinds(user)).toEqual(['LICENSE_ISSUED', ...BOUGHT]);
    expect(await kinds(undecided)).toEqual([
      'LICENSE_ISSUED',
      'TRIAL_ENDING',
      'TRIAL_ENDING',
      'LICENSE_EXPIRED',
    ]);
  });

  it('is announced no further once its owner has bought one that gives as much', async () => {
    const { user, price, buy } = await shopper(world);
    const richer = await world.plan({ product: price.product, entitlements: ['core', 'export'] });
    const validUntil = later(world.now, 10 * DAY);
    const [same, better] = [
      await world.issue(user, price.plan, { validUntil }),
      await world.issue(user, richer, { validUntil }),
    ];
    await world.advance(3 * DAY);
    await inbox(user);

    await buy();
    for (const days of [-1, 0, 7]) await world.moveTo(later(validUntil, days * DAY));

    const told = await news(user);
    const about = ({ id }) => told.filter(({ licenseId }) => licenseId === id).map(({ kind }) => kind);
    expect(about(same)).toEqual(['LICENSE_ISSUED', 'LICENSE_EXPIRING']);
    expect(about(better)).toEqual([...about(same), 'LICENSE_EXPIRING', 'GRACE_BEGAN', 'LICENSE_EXPIRED']);
  });

  it("is not announced while a store's subscription pays for it, only told once it has stopped working", async () => {
    const user = await world.signUp();
    const { productId, licenses } = await storeService(world, user);
    await world.control('/gumroad/sale', { productId, email: user.email, recurrence: 'monthly' });
    const [{ validUntil }] = await licenses();
    await inbox(user);

    for (const days of [-7, 0, 1]) await world.moveTo(later(validUntil, days * DAY));

    expect(await kinds(user)).toEqual(['LICENSE_ISSUED', 'LICENSE_EXPIRED']);
  });
});

describe('a subscription', () => {
  it('that renews is told the amount ahead and gets a receipt, but no word of expiry, even after an outage', async () => {
    const { user, end, current } = await subscriber(world);

    for (const days of [-7, -1, 0]) await world.moveTo(later(end, days * DAY));
    await world.moveTo(later((await current()).currentPeriodEnd, 20 * DAY));

    expect(await after(user, BOUGHT)).toEqual(['RENEWAL_DUE', 'RECEIPT', 'RECEIPT']);
    expect((await news(user))[2].text).toMatch(/₩110,000.*saved card/);
  });

  it('whose card is declined is told each next try, its grace, and that it has ended', async () => {
    const { user, end } = await subscriber(world);
    await fault(world, 'charge', 'decline', { times: 4 });

    for (const days of [0, 1, 3, 5, 7]) await world.moveTo(later(end, days * DAY));

    const told = (await news(user)).slice(2);
    const dayOf = (days) =>
      new Date(later(end, days * DAY)).toLocaleDateString('en', {
        dateStyle: 'long',
        timeZone: 'Asia/Seoul',
      });
    expect(told.map(({ kind }) => kind).sort()).toEqual([
      ...['GRACE_BEGAN', 'LICENSE_EXPIRED', 'PAYMENT_FAILED', 'PAYMENT_FAILED', 'PAYMENT_FAILED'],
      'SUBSCRIPTION_UNPAID',
    ]);
    expect(told.flatMap(({ text }) => /try again on (.*?) at /.exec(text)?.[1] ?? [])).toEqual(
      [1, 3, 5].map(dayOf),
    );
  });

  it('without a card is told that a link will come, and not that a payment failed', async () => {
    const { user, price, confirm } = await shopper(world, USD);
    const { orderId, currency, toss } = await ok(user.post('/subscriptions', { priceId: price.id }));
    const { subscriptionId } = await ok(
      confirm(await world.control('/toss/pay', { orderId, currency, ...toss })),
    );
    const { currentPeriodEnd } = await ok(user.get(`/subscriptions/${subscriptionId}`));

    for (const days of [-7, 0]) await world.moveTo(later(currentPeriodEnd, days * DAY));

    expect((await after(user, BOUGHT)).sort()).toEqual(['GRACE_BEGAN', 'PAYMENT_REQUESTED', 'RENEWAL_DUE']);
    expect((await news(user))[2].text).toMatch(/\$19\.99.*a link/);
  });

  it("warns of a trial's first charge whatever the preference", async () => {
    const { user, subscribe } = await cardholder(world, { trialDays: 14 });
    await ok(user.put('/me', { expiryReminders: false }));
    await ok(subscribe());

    await world.advance(7 * DAY);

    expect((await news(user)).at(-1)).toMatchObject({
      ...{ kind: 'TRIAL_ENDING', mailStatus: 'SENT' },
      text: expect.stringContaining('₩110,000'),
    });
  });

  it('confirms each cancellation once, and then announces the end', async () => {
    const { user, act, end } = await subscriber(world);

    for (const action of ['cancel', 'cancel', 'reactivate', 'cancel']) {
      await ok(act(action));
      await inbox(user);
    }
    for (const days of [-1, 0]) await world.moveTo(later(end, days * DAY));

    expect(await after(user, BOUGHT)).toEqual([
      'CANCELLATION',
      'CANCELLATION',
      'LICENSE_EXPIRING',
      'LICENSE_EXPIRED',
    ]);
  });

  it('warns of what a downgrade takes away, and announces the renewal at the new price', async () => {
    const plan = { entitlements: ['core', 'export'], limits: [calls(100, 'MONTH')] };
    const { user, price, act, end } = await subscriber(world, { plan });
    const smaller = { product: price.product, maxActivations: 1, limits: [calls(10, 'MONTH')] };
    const { id: priceId } = await newPrice(world, { name: 'Lite', amount: 33_000, plan: smaller });

    await race(3, () => act('change-plan', { priceId }));
    await world.moveTo(later(end, -7 * DAY));

    expect((await news(user)).slice(2)).toMatchObject([
      {
        kind: 'DOWNGRADE_WARNING',
        text: expect.stringMatching(/lose: export\n.*lowered: calls\nDevices left: 1$/),
      },
      { kind: 'RENEWAL_DUE', text: expect.stringContaining('₩33,000') },
    ]);
  });
});

describe('use', () => {
  it('that fills a quota is told once under parallel requests', async () => {
    const { user, consume } = await meteredLicense(world, [calls(5, 'MONTH')]);

    await race(10, () => consume(1));

    expect((await news(user)).slice(1)).toMatchObject([
      { kind: 'QUOTA_REACHED', mailStatus: 'SENT', text: expect.stringMatching(/calls\nLimit: 5\nResets: /) },
    ]);
  });

  it('on a new device is told once, and not for a device that comes back', async () => {
    const { user, license, validate } = await world.licensed();

    await race(5, () => validate('pc', { deviceDisplayName: '연구실 <PC>' }));
    await ok(user.delete(`/licenses/${license.id}/activations/pc`));
    await ok(validate('pc'));

    expect((await news(user)).slice(1)).toMatchObject([
      { kind: 'NEW_DEVICE', text: expect.stringContaining('Device: 연구실 <PC>') },
    ]);
  });
});

describe('mail', () => {
  it('follows the language and the preferences, while the inbox keeps everything', async () => {
    const { user, plan, license, validate } = await world.licensed({ limits: [calls(1, 'MONTH')] });
    await inbox(user);
    const off = { expiryReminders: false, newDeviceAlerts: false, quotaAlerts: false };
    await ok(user.put('/me', { ...off, language: 'en' }));

    await ok(validate('pc'));
    await ok(user.post('/usage/consume', { productCode: plan.product.code, metric: 'calls', amount: 1 }));
    await inbox(user);
    await world.moveTo(later(license.validUntil, -DAY));
    await world.issue(user, plan);

    expect((await news(user)).slice(1).map(({ kind, mailStatus }) => `${kind} ${mailStatus}`)).toEqual([
      ...['NEW_DEVICE TURNED_OFF', 'QUOTA_REACHED TURNED_OFF', 'LICENSE_EXPIRING TURNED_OFF'],
      'LICENSE_ISSUED SENT',
    ]);
    expect(await subjects(user)).toEqual([
      expect.stringMatching(/^라이선스가/),
      expect.stringMatching(/^Your licence/),
    ]);
  });

  it('waits out an outage of days that fails nothing, and survives a crash', async () => {
    const { user, buy, validate } = await shopper(world);
    await inbox(user);

    await duringOutage(async () => {
      expect((await buy()).status).toBe('PAID');
      expect(await outcome(validate('pc'))).toBe('200');
      await world.advance(2 * DAY);
      expect((await news(user)).map(({ mailStatus }) => mailStatus)).toEqual([
        'PENDING',
        'PENDING',
        'PENDING',
      ]);
    });
    const { items } = await ok(world.admin.get(`/admin/notices?ownerId=${user.id}&mailStatus=PENDING`));
    expect(items[0]).toMatchObject({
      mailError: expect.stringContaining('421'),
      retryAt: expect.any(String),
    });
    const { serverPid } = world.sandbox.info;
    process.kill(serverPid, 'SIGKILL');
    await until(() => world.sandbox.isReady && world.sandbox.info.serverPid !== serverPid);
    await world.advance(5 * MINUTE);

    expect(await subjects(user)).toHaveLength(3);
    expect((await news(user)).map(({ mailStatus }) => mailStatus)).toEqual(['SENT', 'SENT', 'SENT']);
  });

  it('is dropped if it stopped being true while it waited', async () => {
    const [buyer, leaver, metered, expiring] = await Promise.all([
      shopper(world),
      subscriber(world),
      meteredLicense(world, [calls(1, 'MONTH')]),
      world.licensed({ durationDays: 3 }),
    ]);
    await inbox(buyer.user);
    await world.advance(DAY);
    const { id, validUntil } = expiring.license;

    await duringOutage(async () => {
      await world.advance(DAY);
      const { orderId } = await buyer.buy({ method: 'VIRTUAL_ACCOUNT' });
      await ok(leaver.act('cancel'));
      await ok(metered.consume(1));
      await world.control('/toss/deposit', { orderId });
      await ok(leaver.act('reactivate'));
      await metered.staffDo('usage/reset', { metric: 'calls' });
      const extension = { validUntil: later(validUntil, 90 * DAY), reason: 'Goodwill' };
      await ok(world.admin.post(`/admin/licenses/${id}/extend`, extension));
    });
    await world.advance(5 * MINUTE);

    for (const [{ user }, dropped, kept] of [
      [buyer, 'DEPOSIT_INSTRUCTIONS', BOUGHT],
      [leaver, 'CANCELLATION', BOUGHT],
      [metered, 'QUOTA_REACHED', ['LICENSE_ISSUED']],
      [expiring, 'LICENSE_EXPIRING', ['LICENSE_ISSUED']],
    ]) {
      const { items } = await ok(world.admin.get(`/admin/notices?ownerId=${user.id}&kind=${dropped}`));
      expect(items).toMatchObject([{ mailStatus: 'OUTDATED', mailedAt: null }]);
      expect([await kinds(user), (await subjects(user)).length]).toEqual([kept, kept.length]);
      expect(await outcome(world.admin.post(`/admin/notices/${items[0].id}/resend`))).toBe(
        '409 NOTICE_OUTDATED',
      );
    }
  });

  it('to an address that does not exist is given up, until staff send it again', async () => {
    const [user, plan] = await Promise.all([world.signUp(), world.plan()]);
    await inbox(user);
    await world.control('/smtp', { enabled: true, unknown: [user.email] });
    await world.issue(user, plan);
    const [failed] = await news(user);
    await world.control('/smtp', { enabled: true });

    await world.advance(DAY);
    expect([failed.mailStatus, await subjects(user)]).toEqual(['FAILED', []]);
    await ok(world.admin.post(`/admin/notices/${failed.id}/resend`));

    expect(await subjects(user)).toHaveLength(1);
  });
});

describe('the inbox', () => {
  it('keeps what each reader has read, and pages newest first', async () => {
    const { user, plan } = await world.licensed();
    const { id: licenseId } = await world.issue(user, plan);
    const unread = async () => (await ok(user.get('/me/notices/unread'))).unread;
    const first = await ok(user.get('/me/notices?limit=1'));
    const [{ id }, total] = [first.items[0], await unread()];
    expect(first.items).toMatchObject([{ licenseId, subject: expect.stringContaining('발급') }]);
    expect((await ok(user.get(`/me/notices?cursor=${first.nextCursor}`))).items).toHaveLength(total - 1);

    const readAt = world.now;
    expect(await race(4, () => user.post(`/me/notices/${id}/read`))).toEqual({ 200: 4 });
    expect([await unread(), await inbox(user, 'unread=false')]).toMatchObject([total - 1, [{ id, readAt }]]);
    await world.advance(MINUTE, { runJobs: false });
    await ok(user.post('/me/notices/read'));

    expect([await unread(), (await inbox(user)).at(-1).readAt]).toEqual([0, readAt]);
  });

  it("shows an organization's notices to its managers, and a device to its own user", async () => {
    const [{ id, path, owner, admin, member }, plan] = await Promise.all([
      world.organization(),
      world.plan(),
    ]);
    const billingEmail = newEmail();
    await ok(owner.put(path, { billingEmail }));
    await world.issue({ id }, plan, { ownerType: 'ORG' });
    await ok(member.post('/licenses/validate', { productCode: plan.product.code, deviceFingerprint: 'pc' }));
    const [notice] = await news(owner);

    await ok(owner.post(`/me/notices/${notice.id}/read`));

    expect(await news(admin)).toMatchObject([{ id: notice.id, ownerType: 'ORG', readAt: null }]);
    expect(await kinds(member)).toEqual(['NEW_DEVICE']);
    expect(await outcome(member.post(`/me/notices/${notice.id}/read`))).toBe('403 ACCESS_DENIED');
    expect(await subjects({ email: billingEmail })).toEqual([
      expect.stringMatching(/발급.* \/ Your licence/),
    ]);
  });

  it("is in the user's data export, goes with the account, and is kept for 400 days", async () => {
    const [{ user }, { user: stayer }] = await Promise.all([subscriber(world), world.licensed()]);
    const stored = async ({ id }) => (await ok(world.admin.get(`/admin/notices?ownerId=${id}`))).items;
    expect((await ok(user.get('/me/export'))).data.notices.map(({ kind }) => kind)).toContain('RECEIPT');

    await ok(user.delete('/me', { password: PASSWORD }));
    await inbox(stayer);
    expect(await stored(user)).toEqual([]);
    await world.advance(400 * DAY + 1);

    expect((await stored(stayer)).map(({ kind }) => kind)).toEqual(['LICENSE_EXPIRED', 'LICENSE_EXPIRED']);
  });
});
