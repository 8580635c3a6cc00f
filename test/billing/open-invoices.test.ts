import { beforeAll, describe, expect, it } from '@jest/globals';
import { auditLast, BULC_SECRET } from '../support/audit.js';
import { ok, outcome, race } from '../support/client.js';
import {
  addBankAccount,
  balance,
  grantCredit,
  invoicesOf,
  linesOf,
  payInWindow,
  promotion,
  reviewReasonOf,
} from '../support/money.js';
import { fault, shopper } from '../support/shop.js';
import { saveCard, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, later, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({ BULC_SECRET });
stopRenewalsAfterEach(world);
beforeAll(() => addBankAccount(world));

const TEN_DAYS = { amount: 10_000, interval: { unit: 'DAY', count: 10 } };
const BY_BANK = { channel: 'BANK_TRANSFER' };
const statuses = async (user) => (await invoicesOf(user)).map(({ status }) => status);
const decide = ({ id }, verb, note = undefined) =>
  world.admin.post(`/admin/bank-transfers/${id}/${verb}`, { note });
const discount = (id, amount, headers = {}) =>
  world.admin.post(`/admin/invoices/${id}/discount`, { amount, reason: '학교 할인' }, headers);

async function transferor(details = TEN_DAYS) {
  const shop = await shopper(world, details);
  const placed = await ok(shop.order(BY_BANK));
  const submit = (claim = {}) =>
    shop.user.post(`/orders/${placed.orderId}/bank-transfers`, { reference: '김민수 0412', ...claim });
  return { ...shop, placed, submit };
}

async function overdue(details = TEN_DAYS) {
  const customer = await subscriber(world, details);
  await fault(world, 'charge', 'decline', { times: 100 });
  await world.moveTo(customer.end);
  return {
    ...customer,
    open: (await invoicesOf(customer.user))[1],
    heal: () => fault(world, 'charge', 'decline', { times: 0 }),
  };
}

describe('a bank transfer', () => {
  it('gets an open invoice with the accounts, and a licence only when staff approve, once', async () => {
    const { user, placed, submit, licenses, orderNow, atToss } = await transferor();
    expect(placed).toMatchObject({ status: 'PENDING', toss: null, payTo: [{ bankName: '국민은행' }] });
    expect(await invoicesOf(user)).toMatchObject([
      { id: placed.invoiceId, status: 'OPEN', amountDue: 10_000, dueAt: later(world.now, 14 * DAY) },
    ]);

    const transfer = await ok(submit({ proofUrl: ' https://files.example.com/영수증.png ' }));
    expect([(await ok(submit())).id, await outcome(submit({ reference: 'another' }))]).toEqual([
      transfer.id,
      '409 PAYMENT_IN_PROGRESS',
    ]);
    await world.advance(30 * DAY);
    expect((await ok(world.admin.get('/admin/bank-transfers?status=SUBMITTED'))).items).toMatchObject([
      { id: transfer.id, amount: 10_000 },
    ]);
    expect(await licenses()).toEqual([]);

    expect(await race(5, () => decide(transfer, 'approve'))).toEqual({ 200: 5 });

    const validUntil = later(world.now, 10 * DAY);
    expect(await licenses()).toMatchObject([{ validUntil }]);
    expect(await invoicesOf(user)).toMatchObject([
      { id: placed.invoiceId, status: 'PAID', periodEnd: validUntil, amountDue: 0 },
    ]);
    expect([(await orderNow(placed)).payment.method, await atToss(placed)]).toEqual([
      'BANK_TRANSFER',
      undefined,
    ]);
    expect(await outcome(decide(transfer, 'reject', 'Oops'))).toBe('409 BANK_TRANSFER_DECIDED');
  });

  it('is approved or rejected, never both', async () => {
    const { submit, licenses } = await transferor();
    const transfer = await ok(submit());

    const [approval, rejection] = await Promise.all([
      decide(transfer, 'approve'),
      decide(transfer, 'reject', 'No'),
    ]);

    expect([approval.status, rejection.status].sort()).toEqual([200, 409]);
    expect(await licenses()).toHaveLength(approval.status === 200 ? 1 : 0);
  });

  it('that is rejected tells the buyer why, and can be submitted again for three days more', async () => {
    const { placed, submit, orderNow } = await transferor();
    const first = await ok(submit());
    await world.advance(20 * DAY);

    expect(await outcome(decide(first, 'reject'))).toBe('400 VALIDATION_ERROR');
    await ok(decide(first, 'reject', '입금자명이 다릅니다'));
    expect(await orderNow(placed)).toMatchObject({
      status: 'FAILED',
      isOpen: true,
      failure: { message: '입금자명이 다릅니다' },
    });
    await world.advance(2 * DAY);

    await ok(decide(await ok(submit()), 'approve'));
    expect((await orderNow(placed)).status).toBe('PAID');
  });

  it('that never comes voids its invoice and frees its credit, and staff can still record it late', async () => {
    const { user, order, orderNow } = await shopper(world, TEN_DAYS);
    await grantCredit(world, user, 3000);
    const placed = await ok(order(BY_BANK));
    expect((await invoicesOf(user))[0]).toMatchObject({ total: 10_000, credit: 3000, amountDue: 7000 });
    await world.advance(14 * DAY);
    expect([await statuses(user), await balance(user)]).toEqual([['VOID'], 3000]);
    const claim = { reference: 'late' };
    expect(await outcome(user.post(`/orders/${placed.orderId}/bank-transfers`, claim))).toBe(
      '409 ORDER_EXPIRED',
    );

    const record = () => world.admin.post(`/admin/orders/${placed.orderId}/bank-transfers`, claim);
    expect(await race(3, record)).toEqual({ 201: 1, '409 ORDER_NOT_OPEN': 2 });

    expect([(await orderNow(placed)).status, await reviewReasonOf(world, placed)]).toEqual([
      'PAID',
      'PAID_LATE',
    ]);
    expect([await statuses(user), await balance(user)]).toEqual([['VOID', 'PAID'], 0]);
  });

  it("is refunded on staff's word, without Toss", async () => {
    const { placed, submit, refund, licenses } = await transferor();
    await ok(decide(await ok(submit()), 'approve'));

    expect(await ok(refund(placed))).toMatchObject({
      status: 'REFUNDED',
      refunds: [{ status: 'DONE', amount: 10_000 }],
    });
    expect(await licenses()).toMatchObject([{ status: 'REVOKED' }]);
  });

  it('is refused without an account in its currency, with a link that is no web address, or across channels', async () => {
    const { user, placed, submit, order } = await transferor();
    const inWindow = await ok(order());

    expect(await outcome((await shopper(world, { currency: 'USD' })).order(BY_BANK))).toBe(
      '409 BANK_TRANSFER_UNAVAILABLE',
    );
    for (const proofUrl of ['javascript:alert(1)', 'receipt.png'])
      expect((await submit({ proofUrl })).body.details[0].field).toBe('proofUrl');
    expect(await outcome(user.post(`/orders/${inWindow.orderId}/bank-transfers`, { reference: 'x' }))).toBe(
      '409 WRONG_CHANNEL',
    );
    expect(await outcome(payInWindow(world, user, { ...placed, toss: inWindow.toss }))).toBe(
      '409 WRONG_CHANNEL',
    );
  });

  it('has at most five active accounts in a currency', async () => {
    const add = () =>
      world.admin.post('/admin/bank-accounts', {
        bankName: 'B',
        accountNumber: '1',
        holderName: 'H',
        currency: 'JPY',
      });

    expect(await race(8, add)).toEqual({ 201: 5, '409 TOO_MANY_BANK_ACCOUNTS': 3 });
  });

  it("keeps an account from being deleted while it waits, and forgets the buyer's words afterwards", async () => {
    const { user, submit } = await transferor();
    const transfer = await ok(submit());
    expect(await outcome(user.delete('/me', { password: PASSWORD }))).toBe('409 PAYMENT_IN_PROGRESS');
    await ok(decide(transfer, 'reject', 'Not found'));

    await ok(user.delete('/me', { password: PASSWORD }));

    expect((await ok(world.admin.get(`/admin/bank-transfers?ownerId=${user.id}`))).items).toMatchObject([
      { reference: null },
    ]);
  });
});

describe('a renewal that failed', () => {
  it('has one open invoice through all its tries, which the last of them pays', async () => {
    const { user, open, end, heal } = await overdue();
    expect(open).toMatchObject({
      status: 'OPEN',
      orderId: null,
      dueAt: end,
      periodStart: end,
      periodEnd: later(end, 10 * DAY),
    });
    await world.advance(DAY);
    await heal();

    await world.advance(2 * DAY);

    expect((await invoicesOf(user)).slice(1)).toMatchObject([
      { id: open.id, status: 'PAID', paidAt: world.now },
    ]);
    await expect(
      world.sql('UPDATE billing.invoices SET credit = 1 WHERE id = $1', [open.id]),
    ).rejects.toThrow();
  });

  it('cannot have a second invoice for its period, nor its amount changed', async () => {
    const { open } = await overdue();
    const copy = `INSERT INTO billing.invoices SELECT (jsonb_populate_record(i, jsonb_build_object('id', gen_random_uuid(), 'number', 'X'))).*
      FROM billing.invoices AS i WHERE id = $1`;

    await expect(world.sql(copy, [open.id])).rejects.toThrow(/one_live_per_period/);
    await expect(
      world.sql('UPDATE billing.invoices SET total = 9999, paid_at = now() WHERE id = $1', [open.id]),
    ).rejects.toThrow();
  });

  it('is uncollectible after the last try, and paid after all within the grace', async () => {
    const { user, act, end, heal } = await overdue();
    await world.advance(5 * DAY);
    expect(await statuses(user)).toEqual(['PAID', 'UNCOLLECTIBLE']);
    await heal();

    expect(await ok(act('renew'))).toMatchObject({ status: 'ACTIVE', currentPeriodStart: end });
    expect(await statuses(user)).toEqual(['PAID', 'PAID']);
  });

  it('is invoiced anew when it is paid after the grace, since its period then starts later', async () => {
    const { user, heal } = await overdue({ ...TEN_DAYS, plan: { graceDays: 1 } });
    await world.advance(2 * DAY);
    await heal();

    await saveCard(world, user);

    expect((await invoicesOf(user)).slice(1)).toMatchObject([
      { status: 'VOID' },
      { status: 'PAID', periodStart: world.now },
    ]);
  });

  it.each([
    ['cancels', ({ act }) => ok(act('cancel'))],
    ['is given days', ({ staffDo }) => staffDo('extend', { days: 3 })],
    ['is revoked', ({ staffDo }) => staffDo('revoke')],
  ])('is void once the customer %s', async (_what, happen) => {
    const customer = await overdue();

    await happen(customer);

    expect(await statuses(customer.user)).toEqual(['PAID', 'VOID']);
  });

  it.each([
    ['renewing', ({ act }) => act('renew', BY_BANK)],
    ['buying the price', ({ order }) => order(BY_BANK)],
  ])('can be paid by bank transfer through %s, and the card is left alone meanwhile', async (_how, place) => {
    const customer = await overdue();
    const { user, end, heal, charged, current } = customer;
    const order = await ok(place(customer));
    expect(await statuses(user)).toEqual(['PAID', 'VOID', 'OPEN']);
    await heal();
    await world.advance(4 * DAY);

    await ok(
      decide(await ok(user.post(`/orders/${order.orderId}/bank-transfers`, { reference: 'x' })), 'approve'),
    );

    expect(await current()).toMatchObject({ status: 'ACTIVE', currentPeriodStart: end, autoRenew: true });
    expect([await statuses(user), await charged()]).toEqual([['PAID', 'VOID', 'PAID'], [10_000]]);
  });
});

describe('renewing by hand', () => {
  it("adds one period per payment at the subscription's own price, and none while it is paused or over", async () => {
    const { user, path, price, act, end, current, charged } = await subscriber(world, TEN_DAYS);
    await ok(world.admin.put(`/admin/prices/${price.id}`, { amount: 99_000, isActive: false }));

    await race(4, () => user.post(`${path}/renew`, {}, { 'idempotency-key': 'once' }));
    expect([(await current()).currentPeriodEnd, await charged()]).toEqual([
      later(end, 10 * DAY),
      [10_000, 10_000],
    ]);

    await ok(act('pause'));
    expect(await outcome(act('renew'))).toBe('409 INVALID_SUBSCRIPTION_STATE');
    await ok(act('cancel', { immediately: true }));
    expect(await outcome(act('renew'))).toBe('409 INVALID_SUBSCRIPTION_STATE');
  });

  it.each([
    ['cancelled', ({ act }) => ok(act('cancel', { immediately: true }))],
    ['revoked', ({ staffDo }) => staffDo('revoke')],
  ])('by bank transfer has its invoice voided once the subscription is %s', async (_what, happen) => {
    const customer = await subscriber(world, TEN_DAYS);
    await ok(customer.act('renew', BY_BANK));

    await happen(customer);
    await world.advance(0);

    expect(await statuses(customer.user)).toEqual(['PAID', 'VOID']);
  });

  it("by bank transfer does not hold up the licence's next owner", async () => {
    const { user, act, staffDo, path } = await subscriber(world, TEN_DAYS);
    const { orderId } = await ok(act('renew', BY_BANK));
    await ok(user.post(`/orders/${orderId}/bank-transfers`, { reference: 'x' }));
    const heir = await world.signUp();
    await saveCard(world, heir);

    await staffDo('transfer', { ownerType: 'USER', ownerId: heir.id });

    expect(await outcome(heir.post(`${path}/renew`))).toBe('200');
  });

  it('by a transfer that is approved after the grace keeps its coupon', async () => {
    const { user, buy, subscriptionNow } = await shopper(world, TEN_DAYS);
    const first = await buy({}, { couponCode: (await promotion(world, { durationPeriods: null })).code });
    const order = await ok(user.post(`/subscriptions/${first.subscriptionId}/renew`, BY_BANK));
    const transfer = await ok(user.post(`/orders/${order.orderId}/bank-transfers`, { reference: 'x' }));
    await world.advance(20 * DAY);

    await ok(decide(transfer, 'approve'));

    expect([(await subscriptionNow(first)).nextAmount, await reviewReasonOf(world, order)]).toEqual([
      8000,
      null,
    ]);
  });

  it('closes its virtual account when the order is cancelled, and a paid order cannot be', async () => {
    const { user, act, atToss, orders } = await subscriber(world, TEN_DAYS);
    const [paid] = await orders();
    const order = await ok(act('renew', { channel: 'WINDOW' }));
    await ok(payInWindow(world, user, order, { method: 'VIRTUAL_ACCOUNT' }));
    expect(await outcome(act('renew'))).toBe('409 PAYMENT_IN_PROGRESS');

    expect((await ok(user.post(`/orders/${order.orderId}/cancel`))).status).toBe('EXPIRED');

    expect([(await atToss(order)).status, await outcome(act('renew'))]).toEqual(['CANCELED', '200']);
    expect(await outcome(user.post(`/orders/${paid.orderId}/cancel`))).toBe('409 ORDER_NOT_OPEN');
  });
});

describe("staff's discount", () => {
  it('voids an overdue invoice and reissues it, once, for that period alone', async () => {
    const { user, open, heal, charged } = await overdue();

    expect(await race(4, () => discount(open.id, 3000))).toEqual({ 200: 1, '409 INVOICE_NOT_OPEN': 3 });
    expect(linesOf((await invoicesOf(user))[2])).toEqual([
      ['CHARGE', 10_000],
      ['DISCOUNT', -3000],
    ]);
    await heal();
    await world.advance(DAY);
    await world.advance(9 * DAY);

    expect([await charged(), await statuses(user)]).toEqual([
      [10_000, 7000, 10_000],
      ['PAID', 'VOID', 'PAID', 'PAID'],
    ]);
  });

  it('of everything renews the subscription at once', async () => {
    const { open, current, end } = await overdue();

    expect(await outcome(discount(open.id, 10_001))).toBe('400 VALIDATION_ERROR');
    expect((await ok(discount(open.id, 10_000))).status).toBe('VOID');

    expect(await current()).toMatchObject({
      status: 'ACTIVE',
      currentPeriodEnd: later(end, 10 * DAY),
      carried: [],
    });
  });

  it('lowers what a bank transfer must bring, until one is submitted', async () => {
    const { user, placed, submit } = await transferor();

    const lower = await ok(discount(placed.invoiceId, 2500));
    expect(lower).toMatchObject({
      status: 'OPEN',
      total: 7500,
      vat: 682,
      discount: 2500,
      orderId: placed.orderId,
    });
    const transfer = await ok(submit());
    expect([transfer.amount, await outcome(discount(lower.id, 1))]).toEqual([
      7500,
      '409 PAYMENT_IN_PROGRESS',
    ]);
    await ok(decide(transfer, 'approve'));

    expect(await statuses(user)).toEqual(['VOID', 'PAID']);
  });
});

auditLast(world);
