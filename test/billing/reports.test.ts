import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { fault, newPrice, shopper } from '../support/shop.js';
import { cardholder, saveCard, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, HOUR, unique, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const WHY = { reason: 'Test' };
const NO_JOBS = { runJobs: false };

/** Midnight in Seoul. The years rise through the file, since the clock only moves forward. */
const seoul = (day) => `${day}T00:00:00+09:00`;
const goTo = (day, options = {}) => world.moveTo(seoul(day), options);
const read = (client, path, query = {}) => ok(client.get(`${path}?${new URLSearchParams(query)}`));
const list = async (path, query = {}) => (await read(world.admin, `/admin/${path}`, query)).items;
const columns = (rows, names) => rows.map((row) => names.split(' ').map((name) => row[name]));
const ids = (rows) => rows.map(({ id }) => id);
const staffDo = ({ id }, action, body = {}) =>
  ok(world.admin.post(`/admin/subscriptions/${id}/${action}`, { ...WHY, ...body }));
const priceOf = ({ product }, details) => newPrice(world, { plan: { product }, ...details });
const another = (shop, request = {}) => ok(shop.subscribe({ additional: true, ...request }));
const grant = ({ id: ownerId }, amount) =>
  ok(world.admin.post('/admin/credits', { ...WHY, ownerType: 'USER', ownerId, amount, currency: 'KRW' }));

describe('money', () => {
  it('is revenue when invoiced and cash when paid, in the month and currency of each event', async () => {
    await world.moveTo('2041-01-31T23:59:59+09:00');
    const { user, price, buy, refund } = await cardholder(world, { amount: 11_000, interval: null });
    const dollars = await priceOf(price, { amount: 1999, currency: 'USD', interval: null });
    const first = await buy();
    await buy({}, { priceId: dollars.id });
    await ok(user.post('/credits/top-ups', { amount: 5000, channel: 'CARD' }));
    await goTo('2041-02-01');
    await grant(user, 2000);
    const second = await buy();
    await ok(refund(first, { amount: 3300 }));
    await goTo('2041-03-01');
    await ok(refund(second));
    await fault(world, 'charge', 'decline');
    await user.post('/credits/top-ups', { amount: 9000, channel: 'CARD' });

    const range = { from: '2041-01', to: '2041-12' };
    const report = await read(world.admin, '/admin/reports/revenue', range);
    expect(report.timeZone).toBe('Asia/Seoul');
    expect(columns(report.items, 'month currency invoiced credited vat revenue')).toEqual([
      ['2041-01', 'KRW', 11_000, 0, 1000, 10_000],
      ['2041-01', 'USD', 1999, 0, 0, 1999],
      ['2041-02', 'KRW', 11_000, 3300, 700, 7000],
      ['2041-03', 'KRW', 0, 11_000, -1000, -10_000],
    ]);
    expect(
      columns(report.items, 'payments paid refunded netPaid topUps creditSpent grantedCreditSpent'),
    ).toEqual([
      [2, 16_000, 0, 16_000, 5000, 0, 0],
      [1, 1999, 0, 1999, 0, 0, 0],
      [1, 4000, 3300, 700, 0, 7000, 2000],
      [0, 0, 4000, -4000, 0, -7000, -2000],
    ]);
    const [ofProduct] = await list('reports/revenue', { ...range, productId: price.product.id });
    expect(ofProduct).toMatchObject({ revenue: 10_000, paid: 11_000, topUps: 0 });

    const summary = await read(user, '/me/billing/monthly-summary');
    expect(report.items).toMatchObject(summary.items);
    expect(await list(`customers/${user.id}/monthly-summary`)).toEqual(summary.items);
    const { items: statistics } = await read(user, '/me/billing/statistics');
    expect(
      columns(statistics, 'currency payments failedPayments paid refunded netPaid averagePayment'),
    ).toEqual([
      ['KRW', 3, 1, 20_000, 7300, 12_700, 6667],
      ['USD', 1, 0, 1999, 0, 1999, 1999],
    ]);
    expect(statistics[0]).toMatchObject({
      creditSpent: 0,
      firstPaidAt: first.paidAt,
      lastPaidAt: second.paidAt,
    });
    expect(await list(`customers/${user.id}/statistics`)).toEqual(statistics);
  });

  it('that a plan change moves to the balance is credited, and no cash leaves', async () => {
    await goTo('2041-04-01');
    const { user, first, price } = await subscriber(world, { amount: 33_000 });
    const cheaper = await priceOf(price, { amount: 11_000 });
    await goTo('2041-04-16');
    await staffDo(first, 'change-plan', { priceId: cheaper.id, when: 'NOW' });
    await goTo('2041-05-01');

    const summary = await list(`customers/${user.id}/monthly-summary`);
    expect(columns(summary, 'month invoiced credited vat netPaid creditSpent')).toEqual([
      ['2041-04', 33_000, 11_000, 2000, 33_000, 0],
      ['2041-05', 11_000, 0, 1000, 0, 11_000],
    ]);
  });

  it('leaves out a deposit that the bank reversed', async () => {
    const { user, buy } = await shopper(world);
    const order = await buy({ method: 'VIRTUAL_ACCOUNT' });
    const paid = async () => columns(await list(`customers/${user.id}/monthly-summary`), 'invoiced paid');
    await world.control('/toss/deposit', { orderId: order.orderId });
    await world.advance(0);
    expect(await paid()).toEqual([[110_000, 110_000]]);

    await world.control('/toss/reverse-deposit', { orderId: order.orderId });
    await world.advance(0);
    expect(await paid()).toEqual([]);
  });

  it("of an organization is for its managers, and apart from the buyer's own", async () => {
    const [{ id: organizationId, owner, member }, price] = await Promise.all([
      world.organization(),
      newPrice(world),
    ]);
    await saveCard(world, owner, `?organizationId=${organizationId}`);
    await ok(owner.post('/subscriptions', { priceId: price.id, organizationId }));

    for (const path of ['/me/billing/statistics', '/me/billing/monthly-summary']) {
      expect((await read(owner, path, { organizationId })).items).toMatchObject([{ paid: 110_000 }]);
      expect((await read(owner, path)).items).toEqual([]);
      expect(await outcome(member.get(`${path}?organizationId=${organizationId}`))).toBe('403 ACCESS_DENIED');
    }
    expect(await list('subscriptions', { q: '방 연구', ownerType: 'ORG' })).toMatchObject([
      { ownerId: organizationId, owner: { name: '소방 연구소', email: null } },
    ]);
  });
});

describe('MRR and churn', () => {
  const figures = async (name, { product }, names) =>
    columns(await list(`reports/${name}`, { productId: product.id }), names);

  it('bring each interval to a month, after coupons, without trials and gifts', async () => {
    await goTo('2042-01-10');
    const shop = await cardholder(world, { amount: 10_000, trialDays: 60 });
    const { price, user } = shop;
    const code = unique('FIFTH');
    const discount = { discountType: 'PERCENT', discountValue: 20, durationPeriods: 2 };
    await ok(world.admin.post('/admin/promotions', { code, name: 'A fifth off', ...discount }));
    await ok(shop.subscribe());
    await another(shop, { trial: false, couponCode: code });
    for (const [amount, unit, count] of [
      [100_000, 'YEAR', 1],
      [27_000, 'MONTH', 3],
      [70_000, 'WEEK', 10],
      [60_000, 'DAY', 60],
    ])
      await another(shop, { priceId: (await priceOf(price, { amount, interval: { unit, count } })).id });
    const gift = {
      ...WHY,
      ownerType: 'USER',
      ownerId: user.id,
      priceId: price.id,
      additional: true,
      days: 90,
    };
    const given = await ok(world.admin.post('/admin/subscriptions', gift));
    await goTo('2042-02-10');

    const others = 8333 + 9000 + 30_438 + 30_438;
    expect(await figures('mrr', price, 'month mrr subscriptions')).toEqual([
      ['2042-01', 8000 + others, 5],
      ['2042-02', 10_000 + others, 5],
    ]);

    const yearly = await priceOf(price, { amount: 120_000, interval: { unit: 'YEAR', count: 1 } });
    await ok(user.post(`/subscriptions/${given.id}/change-plan`, { priceId: yearly.id }));
    expect((await figures('mrr', price, 'mrr subscriptions')).at(-1)).toEqual([20_000 + others, 6]);
  });

  it('count an end, but no plan change, pause or failed try, and keep past months as they were', async () => {
    await goTo('2043-01-10');
    const shop = await cardholder(world, { amount: 10_000 });
    const dearer = await priceOf(shop.price, { amount: 30_000 });
    const [upgraded, paused, canceled, refunded] = [
      await another(shop),
      await another(shop),
      await another(shop),
      await another(shop),
    ];
    await goTo('2043-02-01');
    await ok(shop.user.post(`/subscriptions/${upgraded.id}/change-plan`, { priceId: dearer.id }));
    await staffDo(paused, 'pause');
    await staffDo(canceled, 'cancel');
    await ok(shop.refund(refunded.periods[0]));
    const february = ['2043-02', 4, 2, 0.5, 40_000, 20_000, 0.5];
    const churn = () =>
      figures(
        'churn',
        dearer,
        'month subscriptionsAtStart churned churnRate mrrAtStart churnedMrr mrrChurnRate',
      );
    await goTo('2043-02-10', NO_JOBS);
    expect(await churn()).toEqual([february]);

    await fault(world, 'charge', 'decline');
    await world.advance(0);
    expect(await churn()).toEqual([february]);
    await goTo('2043-03-01');
    await staffDo(paused, 'cancel', { immediately: true });
    await staffDo(canceled, 'extend', { days: 60 });

    expect(await churn()).toEqual([february, ['2043-03', 2, 1, 0.5, 40_000, 10_000, 0.25]]);
    expect(await figures('mrr', dearer, 'month mrr subscriptions heldMrr heldSubscriptions')).toEqual([
      ['2043-01', 40_000, 4, 0, 0],
      ['2043-02', 30_000, 1, 10_000, 1],
      ['2043-03', 30_000, 1, 0, 0],
    ]);
  });

  it('refuse a sum that would be rounded', async () => {
    const { first, price } = await subscriber(world);
    await world.sql(
      `INSERT INTO billing.standings (subscription_id, since, phase, monthly_value, periods_bought)
       VALUES ($1, $2, 'IN_USE', 9007199254740993, 1)`,
      [first.id, world.now],
    );
    expect(await outcome(world.admin.get(`/admin/reports/mrr?productId=${price.product.id}`))).toBe(
      '409 REPORT_TOO_LARGE',
    );
  });
});

describe('trial conversion', () => {
  it('counts only the trials that are decided, in the month that they began', async () => {
    await goTo('2044-01-25');
    const price = await newPrice(world, { trialDays: 14 });
    const yearly = await priceOf(price, { interval: { unit: 'YEAR', count: 1 } });
    const users = await Promise.all([1, 2, 3, 4].map(() => world.signUp()));
    const [payer, switcher] = users;
    for (const user of [payer, switcher]) await saveCard(world, user);
    const trials = await Promise.all(
      users.map((user) => ok(user.post('/subscriptions', { priceId: price.id }))),
    );
    const cohorts = async () =>
      columns(
        await list('reports/trial-conversion', { productId: price.product.id }),
        'month started converted lost undecided conversionRate',
      );
    expect(await cohorts()).toEqual([['2044-01', 4, 0, 0, 4, null]]);

    await ok(switcher.post('/subscriptions', { priceId: yearly.id }));
    await staffDo(trials[3], 'extend', { days: 30 });
    await goTo('2044-02-08', NO_JOBS);
    expect(await cohorts()).toEqual([['2044-01', 4, 1, 1, 2, 0.5]]);
    await world.advance(0);
    expect(await cohorts()).toEqual([['2044-01', 4, 2, 1, 1, 0.6667]]);
  });
});

describe('a range', () => {
  it('has 1 to 36 months, and nothing for those that have not begun', async () => {
    const ask = (query) => outcome(world.admin.get(`/admin/reports/mrr?${query}`));
    expect(await ask('from=2020-01&to=2022-12')).toBe('200');
    for (const query of [
      'from=2020-01&to=2023-01',
      'from=2020-02&to=2020-01',
      'to=2020-13',
      'from=2020-01-01',
    ])
      expect(await ask(query)).toBe('400 VALIDATION_ERROR');
    await subscriber(world);
    expect(await list('reports/mrr', { to: '2999-12' })).toEqual([]);
  });
});

describe("staff's lists", () => {
  it('filter subscriptions by the status and renewal that they show, before any job has run', async () => {
    const shop = await cardholder(world);
    const [renewing, ending, manual] = [await another(shop), await another(shop), await another(shop)];
    await staffDo(ending, 'cancel');
    await ok(shop.user.put(`/subscriptions/${manual.id}`, { autoRenew: false }));
    await world.moveTo(renewing.currentPeriodEnd, NO_JOBS);
    const found = (query) => list('subscriptions', { priceId: shop.price.id, ...query });

    for (const [status, { id }] of Object.entries({ ACTIVE: renewing, CANCELED: ending, EXPIRED: manual }))
      expect(await found({ status })).toMatchObject([{ id, status }]);
    expect(await found({ status: 'PENDING' })).toEqual([]);
    expect(ids(await found({ autoRenew: true }))).toEqual([renewing.id]);
    expect(ids(await found({ autoRenew: false })).sort()).toEqual([ending.id, manual.id].sort());
    expect(await found({ ownerType: 'ORG' })).toEqual([]);
    expect(await found({ currency: 'USD' })).toEqual([]);
  });

  it('sort and page subscriptions either way, through ties', async () => {
    const shop = await cardholder(world);
    for (const [amount, count] of [
      [9000, 3],
      [20_000, 1],
      [9000, 1],
      [100_000, 2],
      [9000, 2],
    ]) {
      await another(shop, {
        priceId: (await priceOf(shop.price, { amount, interval: { unit: 'WEEK', count } })).id,
      });
      if (count === 1) await world.advance(HOUR, NO_JOBS);
    }
    const page = (query) => read(world.admin, '/admin/subscriptions', { ownerId: shop.user.id, ...query });
    const { items: all } = await page({});
    const compare = (a, b) => Number(a > b) - Number(a < b);

    for (const sort of ['createdAt', 'currentPeriodEnd', 'amount', 'nextChargeAt']) {
      const rising = ids(all.toSorted((a, b) => compare(a[sort], b[sort]) || compare(a.id, b.id)));
      for (const [order, expected] of Object.entries({ ASC: rising, DESC: rising.toReversed() })) {
        const seen = [];
        for (let cursor = ''; cursor !== null;) {
          const { items, nextCursor } = await page({ sort, order, cursor, limit: 2 });
          seen.push(...ids(items));
          cursor = nextCursor;
        }
        expect(seen).toEqual(expected);
      }
    }
    const { nextCursor } = await page({ limit: 1 });
    for (const other of ['sort=amount', 'sort=currentPeriodEnd', 'order=ASC'])
      expect(await outcome(world.admin.get(`/admin/subscriptions?${other}&cursor=${nextCursor}`))).toBe(
        '400 VALIDATION_ERROR',
      );
  });

  it('show upcoming renewals soonest first, a failed one at its next try', async () => {
    await goTo('2046-01-01');
    const shop = await cardholder(world);
    const every = async (count, amount) =>
      another(shop, {
        priceId: (await priceOf(shop.price, { amount, interval: { unit: 'DAY', count } })).id,
      });
    const [failing, later] = [await every(1, 1000), await every(5, 5000)];
    await every(9, 9000);
    await staffDo(await every(3, 3000), 'pause');
    await fault(world, 'charge', 'decline');
    await world.advance(DAY);

    const upcoming = await list('subscriptions', { renewsBefore: seoul('2046-01-10') });
    expect(columns(upcoming, 'id nextChargeAt nextAmount')).toEqual([
      [failing.id, '2046-01-02T15:00:00.000Z', 1000],
      [later.id, '2046-01-05T15:00:00.000Z', 5000],
    ]);
  });

  it('find subscriptions, orders and invoices by their owner, taking the text as it is', async () => {
    const { user, first, orders } = await subscriber(world);
    await ok(user.put('/me', { name: "100%_ O'Neil" }));
    const [{ orderId, invoiceId, payment }] = await orders();
    const { number } = await ok(user.get(`/invoices/${invoiceId}`));

    for (const path of ['subscriptions', 'orders', 'invoices']) {
      for (const q of [user.email.toUpperCase(), "%_ o'n", '%'])
        expect(columns(await list(path, { q }), 'ownerId')).toEqual([[user.id]]);
      expect(await list(path, { q: ':q\\' })).toEqual([]);
    }
    expect(await list('subscriptions', { q: user.email })).toMatchObject([
      { id: first.id, owner: { email: user.email, name: "100%_ O'Neil" } },
    ]);
    for (const q of [orderId, payment.paymentKey])
      expect(await list('orders', { q })).toMatchObject([{ orderId }]);
    expect(ids(await list('invoices', { q: number.slice(4) }))).toEqual([invoiceId]);
    for (const path of ['orders', 'invoices']) {
      const count = async (query) => (await list(path, { ownerId: user.id, ...query })).length;
      expect(await count({ from: world.now, to: seoul('2999-01-01'), currency: 'KRW' })).toBe(1);
      for (const query of [{ to: world.now }, { from: seoul('2999-01-01') }, { currency: 'USD' }])
        expect(await count(query)).toBe(0);
    }
  });
});

describe("a subscription's detail", () => {
  it("adds its owner, their credit and cards, and its payments to the customer's view", async () => {
    const { user, card, path, end, current } = await subscriber(world);
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);
    await grant(user, 2000);

    expect(await ok(world.admin.get(`/admin${path}`))).toMatchObject({
      ...(await current()),
      owner: { email: user.email },
      credits: [{ currency: 'KRW', amount: 2000 }],
      paymentMethods: [card],
      recentPayments: [
        { kind: 'RENEWAL', status: 'FAILED', amount: 110_000 },
        { kind: 'SUBSCRIBE', status: 'PAID', payment: { method: 'CARD' } },
      ],
    });
    expect(await outcome(world.admin.get(`/admin/subscriptions/${randomUUID()}`))).toBe(
      '404 SUBSCRIPTION_NOT_FOUND',
    );
  });
});
