import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { extractText } from 'unpdf';
import { ok, outcome, race } from '../support/client.js';
import { loseWebhooks, newPrice, shopper } from '../support/shop.js';
import { DAY, HOUR, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({ BULC_VAT_PERCENT_JPY: '8', BULC_SELLER_EMAIL: 'books@example.com' });

const staffSearch = async (query) => (await ok(world.admin.get(`/admin/invoices?${query}`))).items;
const invoicesOf = ({ id }) => staffSearch(`ownerId=${id}`);
const invoiceOf = async (owner) => (await invoicesOf(owner))[0];
const deleteAccount = (user) => ok(user.delete('/me', { password: PASSWORD }));

/** Answers the redirect's values. */
async function payFor(team, price) {
  const { orderId, amount } = await ok(
    team.admin.post('/orders', { priceId: price.id, organizationId: team.id }),
  );
  return world.control('/toss/pay', { orderId, amount });
}

async function buyFor(team, price) {
  return ok(team.admin.post('/payments/confirm', await payFor(team, price)));
}

async function download({ baseUrl, account }, path) {
  const response = await fetch(`${baseUrl}/api/v1${path}`, {
    headers: { authorization: `Bearer ${account.accessToken}` },
  });
  expect([response.status, response.headers.get('content-type')]).toEqual([200, 'application/pdf']);
  const { text, totalPages } = await extractText(new Uint8Array(await response.arrayBuffer()), {
    mergePages: true,
  });
  return { text: text.replace(/\s+/g, ' '), totalPages, headers: response.headers };
}

async function expectNoGaps(table) {
  const series = await world.sql(
    `SELECT count(*)::int AS count, max(right(number, 6))::int AS last FROM billing.${table} GROUP BY left(number, -7)`,
  );
  expect(series.map(({ last }) => last)).toEqual(series.map(({ count }) => count));
}

describe('a paid order', () => {
  it('has one invoice with its period, VAT, buyer and seller, however often it is confirmed', async () => {
    const { user, pay, confirm, orderNow, licenseNow } = await shopper(world, { amount: 15_000 });
    await ok(user.put('/me', { name: '김민수' }));
    const redirect = await pay();
    expect(await invoicesOf(user)).toEqual([]);

    await race(4, () => confirm(redirect));

    const order = await orderNow(redirect);
    const { items } = await ok(user.get('/invoices'));
    expect(items).toEqual([
      {
        id: expect.any(String),
        number: expect.stringMatching(/^INV-\d{4}-\d{6}$/),
        status: 'PAID',
        orderId: order.orderId,
        subscriptionId: order.subscriptionId,
        ownerType: 'USER',
        ownerId: user.id,
        lines: [{ kind: 'CHARGE', description: 'Smoke Modeller Monthly', amount: 15_000 }],
        ...{ subtotal: 15_000, total: 15_000, supplyAmount: 13_636, vat: 1364, vatRate: 10, currency: 'KRW' },
        periodStart: world.now,
        periodEnd: (await licenseNow(order)).validUntil,
        ...{ issuedAt: world.now, dueAt: world.now, paidAt: world.now },
        buyer: { name: '김민수', email: user.email, businessNumber: null },
        seller: {
          name: '데모 소프트웨어 Demo Software',
          businessNumber: '000-00-00000',
          address: expect.any(String),
          email: 'books@example.com',
        },
        creditNotes: [],
        ...{ discount: 0, credit: 0, amountDue: 0, payTo: [], paymentUrl: null },
      },
    ]);
    expect(await ok(user.get(`/invoices/${items[0].id}`))).toEqual(items[0]);
    expect((await ok(user.get('/me/export'))).data.invoices).toEqual(items);
  });

  it('that extends a licence is invoiced for the added period, and listed first', async () => {
    const { user, buy, licenseNow } = await shopper(world);
    await buy();
    await world.advance(DAY);
    const order = await buy();

    const newest = await ok(user.get('/invoices?limit=1'));
    const oldest = await ok(user.get(`/invoices?limit=1&cursor=${newest.nextCursor}`));

    expect(newest.items).toMatchObject([
      {
        subscriptionId: order.subscriptionId,
        periodStart: oldest.items[0].periodEnd,
        periodEnd: (await licenseNow(order)).validUntil,
      },
    ]);
  });

  it('for a perpetual licence has a period without an end', async () => {
    const { user, buy } = await shopper(world, { interval: null, plan: { licenseType: 'PERPETUAL' } });
    await buy();

    const invoice = await invoiceOf(user);

    expect(invoice).toMatchObject({ subscriptionId: null, periodEnd: null });
    expect((await download(user, `/invoices/${invoice.id}/pdf`)).text).toContain('무기한 No end');
  });

  it('of zero has no invoice', async () => {
    const { user, order } = await shopper(world, { amount: 0 });

    expect([(await ok(order())).status, await invoicesOf(user)]).toEqual(['PAID', []]);
  });

  it.each([
    ['USD', 1999, 0, 'USD 19.99'],
    ['JPY', 1080, 80, 'JPY 1,080'],
  ])("in %s is taxed at that currency's rate", async (currency, amount, vat, printed) => {
    const { user, buy } = await shopper(world, { currency, amount });
    await buy();

    const invoice = await invoiceOf(user);

    expect(invoice).toMatchObject({ currency, total: amount, vat, supplyAmount: amount - vat });
    expect((await download(user, `/invoices/${invoice.id}/pdf`)).text).toContain(`합계 Total ${printed}`);
  });
});

describe('numbers', () => {
  it('have no gaps when two instances take payments and refunds at once', async () => {
    const servers = [world.stranger.baseUrl, await world.sandbox.addServer()];
    const shoppers = await Promise.all(Array.from({ length: 12 }, () => shopper(world)));
    const redirects = await Promise.all(shoppers.map(({ pay }) => pay()));

    const paid = await race(12, (n) =>
      shoppers[n].user.at(servers[n % 2]).post('/payments/confirm', redirects[n]),
    );
    const refunded = await race(12, (n) =>
      world.admin
        .at(servers[n % 2])
        .post(`/admin/orders/${redirects[n].orderId}/refunds`, { reason: 'Asked' }),
    );

    expect([paid, refunded]).toEqual([{ 200: 12 }, { 201: 12 }]);
    for (const { user } of shoppers)
      expect(await invoicesOf(user)).toMatchObject([{ creditNotes: { length: 1 } }]);
    await expectNoGaps('invoices');
    await expectNoGaps('credit_notes');
  });

  it('are given back, and the payment is left to reconciliation, if the invoice cannot be stored', async () => {
    const [failing, other] = [await shopper(world), await shopper(world)];
    await loseWebhooks(world);
    const redirect = await failing.pay();
    await world.sql(
      `ALTER TABLE billing.invoices ADD CONSTRAINT fault CHECK (order_id <> '${redirect.orderId}')`,
    );
    const logged = world.logs.length;

    await failing.confirm(redirect);
    await other.buy();

    expect([(await failing.orderNow(redirect)).status, await failing.licenses()]).toEqual(['PENDING', []]);
    await expectNoGaps('invoices');
    await world.sql('ALTER TABLE billing.invoices DROP CONSTRAINT fault');
    const complaints = world.logs.slice(logged).filter((line) => JSON.stringify(line).includes('fault'));
    world.expectedErrors.push(...complaints.map(({ msg }) => msg));
    await world.advance(HOUR);
    expect(await invoicesOf(failing.user)).toMatchObject([{ status: 'PAID' }]);
    await expectNoGaps('invoices');
  });

  it('start again at midnight of the new year in Seoul', async () => {
    const { user, buy, refund } = await shopper(world);
    const year = new Date(world.now).getUTCFullYear() + 2;
    await world.moveTo(`${year - 1}-12-31T14:59:59Z`);
    const order = await buy();
    await world.advance(1);

    await buy();
    await ok(refund(order, { amount: 1000 }));

    expect(await invoicesOf(user)).toMatchObject([
      { number: `INV-${year}-000001` },
      { number: expect.stringContaining(`INV-${year - 1}-`), creditNotes: [{ number: `CN-${year}-000001` }] },
    ]);
  });
});

describe('an issued invoice', () => {
  it("gains a credit note for each refund, ours or the dashboard's, and they sum to it", async () => {
    const { user, buy, refund } = await shopper(world, { amount: 15_000 });
    const order = await buy();
    const issued = await invoiceOf(user);

    await ok(refund(order, { amount: 5000 }));
    await world.control('/toss/cancel', { orderId: order.orderId, amount: 5000 });
    expect(await invoiceOf(user)).toMatchObject({ status: 'PAID', creditNotes: { length: 2 } });
    await ok(refund(order));

    expect(await invoiceOf(user)).toEqual({
      ...issued,
      status: 'REFUNDED',
      creditNotes: [455, 454, 455].map((vat) => ({
        number: expect.stringMatching(/^CN-\d{4}-\d{6}$/),
        ...{ total: 5000, supplyAmount: 5000 - vat, vat, issuedAt: world.now },
      })),
    });
  });

  it('is void once the deposit is reversed, and a second deposit gets a new one', async () => {
    const { user, buy } = await shopper(world);
    const { orderId } = await buy({ method: 'VIRTUAL_ACCOUNT' });
    expect(await invoicesOf(user)).toEqual([]);
    await world.control('/toss/deposit', { orderId });
    const first = await invoiceOf(user);

    await world.control('/toss/reverse-deposit', { orderId });
    await world.advance(HOUR);
    await world.control('/toss/deposit', { orderId });

    const [second, voided] = await invoicesOf(user);
    expect(voided).toEqual({ ...first, status: 'VOID' });
    expect(second).toMatchObject({ orderId, status: 'PAID', paidAt: world.now });
    expect((await ok(user.get('/invoices?status=VOID'))).items).toEqual([voided]);
    expect((await download(user, `/invoices/${voided.id}/pdf`)).text).toContain('무효 Void');
  });

  it('is changed neither by a new profile nor by SQL', async () => {
    const { user, buy } = await shopper(world);
    await buy();
    const issued = await invoiceOf(user);

    await ok(user.put('/me', { name: 'Renamed' }));
    for (const statement of [
      'UPDATE billing.invoices SET total = total + 1',
      `UPDATE billing.invoices SET buyer = buyer || '{"name": "Other"}'`,
      'DELETE FROM billing.invoices',
    ]) {
      await expect(world.sql(`${statement} WHERE id = $1`, [issued.id])).rejects.toThrow('append-only');
    }

    expect(await invoiceOf(user)).toEqual(issued);
  });
});

describe('who sees an invoice', () => {
  const tryBoth = async (client, path) => [
    await outcome(client.get(path)),
    await outcome(client.get(`${path}/pdf`)),
  ];
  const DENIED = ['403 ACCESS_DENIED', '403 ACCESS_DENIED'];

  it('is its buyer and staff, and no other customer', async () => {
    const [{ user, buy }, other, support] = [
      await shopper(world),
      await world.signUp(),
      await world.staff('support'),
    ];
    await buy();
    const invoice = await invoiceOf(user);

    expect(await tryBoth(user, `/invoices/${invoice.id}`)).toEqual(['200', '200']);
    expect(await tryBoth(support, `/admin/invoices/${invoice.id}`)).toEqual(['200', '200']);
    expect(await tryBoth(other, `/invoices/${invoice.id}`)).toEqual(DENIED);
    expect(await tryBoth(user, `/admin/invoices/${invoice.id}`)).toEqual(DENIED);
    expect((await ok(other.get(`/invoices?ownerId=${user.id}`))).items).toEqual([]);
    expect(await tryBoth(user, `/invoices/${randomUUID()}`)).toEqual(Array(2).fill('404 INVOICE_NOT_FOUND'));
    expect(await outcome(user.get('/invoices?status=LOST'))).toBe('400 VALIDATION_ERROR');
    expect(await staffSearch(`number=${invoice.number.toLowerCase()}`)).toEqual([invoice]);
    expect(await staffSearch(`number=${invoice.number}&status=VOID`)).toEqual([]);
  });

  it("of an organization is its managers, and it names the organization's business", async () => {
    const team = await world.organization();
    const billingEmail = newEmail();
    await ok(team.owner.put(team.path, { billingEmail, businessNumber: '1234567891' }));
    await buyFor(team, await newPrice(world));

    const { items } = await ok(team.owner.get(`/invoices?organizationId=${team.id}`));

    expect(items).toMatchObject([
      {
        ownerType: 'ORG',
        buyer: { name: '소방 연구소', email: billingEmail, businessNumber: '123-45-67891' },
      },
    ]);
    expect(await tryBoth(team.admin, `/invoices/${items[0].id}`)).toEqual(['200', '200']);
    expect(await tryBoth(team.member, `/invoices/${items[0].id}`)).toEqual(DENIED);
    expect(await outcome(team.member.get(`/invoices?organizationId=${team.id}`))).toBe('403 ACCESS_DENIED');
    expect((await ok(team.admin.get('/invoices'))).items).toEqual([]);
  });
});

describe('a buyer who goes', () => {
  it('leaves the invoice without their name and address', async () => {
    const { user, buy } = await shopper(world);
    await ok(user.put('/me', { name: '탈퇴할 사람' }));
    await buy();
    const issued = await invoiceOf(user);

    await deleteAccount(user);

    expect(await invoiceOf(user)).toEqual({
      ...issued,
      buyer: { name: null, email: null, businessNumber: null },
    });
    expect((await download(world.admin, `/admin/invoices/${issued.id}/pdf`)).text).not.toContain('탈퇴');
  });

  it("takes even a former address off an organization's invoice", async () => {
    const [team, email] = [await world.organization(), newEmail()];
    await ok(team.owner.put(team.path, { billingEmail: team.member.email }));
    await buyFor(team, await newPrice(world));
    await ok(team.member.post('/me/email', { email, password: PASSWORD }));
    await ok(team.member.post('/me/email/confirm', { email, code: await world.lastCodeFor(email) }));

    await deleteAccount(team.member);

    expect((await invoiceOf(team)).buyer).toMatchObject({ name: '소방 연구소', email: null });
  });

  it('as an organization, with a payment still to come, does not stop it from being recorded', async () => {
    const [owner, price] = [await world.signUp(), await newPrice(world)];
    const { id } = await ok(owner.post('/organizations', { name: 'Solo' }));
    const redirect = await payFor({ id, admin: owner }, price);
    await world.sql('UPDATE identity.organizations SET closed_at = now() WHERE id = $1', [id]);

    await ok(owner.post('/payments/confirm', redirect));

    expect(await invoiceOf({ id })).toMatchObject({ status: 'PAID', buyer: { name: null } });
  });

  it('as an organization leaves its name but not its billing address', async () => {
    const owner = await world.signUp();
    const { id } = await ok(owner.post('/organizations', { name: 'Solo', billingEmail: newEmail() }));
    await buyFor({ id, admin: owner }, await newPrice(world));

    await deleteAccount(owner);

    expect((await invoiceOf({ id })).buyer).toMatchObject({ name: 'Solo', email: null });
  });
});

describe('the PDF', () => {
  it('is one page in Korean and English', async () => {
    const { user, buy, refund } = await shopper(world, { amount: 15_000, name: '월간 구독' });
    await ok(user.put('/me', { name: '김똠방 Müller' }));
    await ok(refund(await buy(), { amount: 5000 }));
    const { id, number, creditNotes } = await invoiceOf(user);

    const { text, totalPages, headers } = await download(user, `/invoices/${id}/pdf`);

    expect([totalPages, headers.get('content-disposition')]).toEqual([
      1,
      `attachment; filename="${number}.pdf"`,
    ]);
    for (const words of [
      ...['청구서 Invoice', number, '김똠방 Müller', '데모 소프트웨어', '월간 구독', '세금계산서가 아닙니다'],
      ...['공급가액 Amount before VAT KRW 13,636', '부가세 VAT (10%) KRW 1,364', creditNotes[0].number],
      ...[user.email, 'books@example.com', '000-00-00000'],
    ]) {
      expect(text).toContain(words);
    }
  });

  it('holds long names, emoji and several pages of credit notes', async () => {
    const { user, buy, refund } = await shopper(world, { name: `${'W'.repeat(70)} 🔥 끝` });
    await ok(user.put('/me', { name: `${'가'.repeat(80)} 👩‍👩‍👧 金 마지막` }));
    const order = await buy();
    for (let count = 0; count < 30; count++) await ok(refund(order, { amount: 1000 }));
    const { id, creditNotes } = await invoiceOf(user);

    const { text, totalPages } = await download(user, `/invoices/${id}/pdf`);

    expect(totalPages).toBe(2);
    for (const words of [
      '가'.repeat(80),
      '□□마지막',
      user.email,
      '끝',
      'KRW30,000',
      ...creditNotes.map(({ number }) => number),
    ])
      expect(text.replaceAll(' ', '')).toContain(words);
  });
});
