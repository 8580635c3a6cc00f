import { beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { addBankAccount, balance, grantCredit, payInWindow, promotion } from '../support/money.js';
import { addPartner, addRule, earner, purchase, refund } from '../support/partners.js';
import { loseWebhooks, newPrice, webhook } from '../support/shop.js';
import { saveCard, stopRenewalsAfterEach } from '../support/subscriber.js';
import { DAY, HOUR, later, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);
const THIRTY_DAYS = { unit: 'DAY', count: 30 };
const VIRTUAL = { method: 'VIRTUAL_ACCOUNT' };
let buyer;

beforeAll(async () => {
  buyer = await world.signUp();
  await saveCard(world, buyer);
});

/** A new partner at 10%, and a new product at ₩110,000, of which ₩10,000 is VAT. */
async function deal(details = {}, rate = undefined) {
  const [partner, price] = await Promise.all([
    earner(world, {}, rate),
    newPrice(world, { interval: THIRTY_DAYS, ...details }),
  ]);
  const { referralCode } = partner;
  return {
    ...{ ...partner, price },
    buy: (request = {}, window = {}) => purchase(world, buyer, price, { referralCode, ...request }, window),
    subscribe: (user = buyer) => ok(user.post('/subscriptions', { priceId: price.id, referralCode })),
    otherPrice: (amount, tier, interval = THIRTY_DAYS) =>
      newPrice(world, { amount, interval, plan: { product: price.product, tier } }),
  };
}

describe('commission accrues', () => {
  it('once, on what was paid after discounts and without VAT, however often the payment is reported', async () => {
    const { price, referralCode, partnerId, rule, entries } = await deal({}, { percent: '12.5' });
    const couponCode = (await promotion(world)).code;
    const order = await ok(buyer.post('/orders', { priceId: price.id, referralCode, couponCode }));
    const redirect = await world.control('/toss/pay', { orderId: order.orderId, amount: order.amount });
    expect([order.referrerId, await entries()]).toEqual([partnerId, []]);

    await race(8, (index) =>
      index % 2 ? buyer.post('/payments/confirm', redirect) : webhook(world.stranger, redirect),
    );
    expect((await ok(buyer.post('/payments/confirm', redirect))).status).toBe('PAID');
    await ok(world.admin.put(`/admin/commission-rules/${rule.id}`, { percent: 50 }));
    await refund(world, order, { amount: 44_000 });

    const terms = { base: 80_000, earned: 10_000, rule: { id: rule.id, percent: 12.5 }, status: 'PENDING' };
    expect(await entries()).toMatchObject([
      { ...terms, kind: 'ACCRUAL', amount: 10_000, orderId: order.orderId },
      { ...terms, kind: 'REFUND', amount: -5000, balance: 5000 },
    ]);
    await expect(world.sql('UPDATE partners.commission_entries SET amount = 0')).rejects.toThrow(
      'append-only',
    );
  });

  it('on everything paid after a referred trial, for the first code only, and not while deactivated', async () => {
    const { price, path, subscribe, otherPrice, amounts, dashboard } = await deal({ trialDays: 7 });
    const second = await earner(world);
    const trial = await subscribe();
    const act = (action, body = {}) => ok(buyer.post(`/subscriptions/${trial.id}/${action}`, body));
    expect([trial.status, await dashboard()]).toMatchObject(['TRIAL', { active: 1, commission: [] }]);

    await world.moveTo(trial.currentPeriodEnd);
    await act('renew');
    await purchase(world, buyer, price, { referralCode: second.referralCode });
    await act('change-plan', { priceId: (await otherPrice(220_000, 1)).id });
    await ok(world.admin.post(`${path}/deactivate`));
    await act('renew');
    await ok(world.admin.post(`${path}/reactivate`));
    await act('renew');

    expect(await amounts()).toEqual([10_000, 10_000, 10_000, 30_000, 20_000]);
    expect(await second.dashboard()).toMatchObject({ licenses: 0, commission: [] });
  });

  it('by the most specific rule of the kind that is in effect when the order is paid', async () => {
    const [{ id: partnerId, code: referralCode }, price] = [
      await ok(addPartner(world, { kind: 'SALES' })),
      await newPrice(world),
    ];
    const planId = price.plan.id;
    const buy = async () => {
      const { orderId } = await purchase(world, buyer, price, { referralCode });
      return (await ok(world.admin.get(`/admin/commissions?orderId=${orderId}`))).items[0]?.amount;
    };
    await ok(addRule(world, { kind: 'PARTNER', planId, percent: 50 }));
    const earned = [await buy()];

    for (const rule of [
      { kind: 'SALES', percent: 1 },
      { kind: 'SALES', planId, percent: 2 },
      { partnerId, type: 'FIXED', amount: 3000, currency: 'KRW' },
      { partnerId, planId, percent: 4, effectiveFrom: later(world.now, HOUR) },
    ]) {
      await ok(addRule(world, rule));
      earned.push(await buy());
    }
    await world.advance(HOUR, { runJobs: false });

    expect([...earned, await buy()]).toEqual([undefined, 1000, 2000, 3000, 3000, 4000]);
  });

  it('as a fixed amount for each period, and not again for an upgrade within one', async () => {
    const { subscribe, otherPrice, amounts } = await deal(
      {},
      { type: 'FIXED', amount: 7000, currency: 'KRW' },
    );
    const { id } = await subscribe();
    const change = async (...to) =>
      ok(buyer.post(`/subscriptions/${id}/change-plan`, { priceId: (await otherPrice(...to)).id }));

    await change(220_000, 1);
    expect(await amounts()).toEqual([7000]);
    await change(2_200_000, 1, { unit: 'YEAR', count: 1 });
    expect(await amounts()).toEqual([7000, 7000]);
  });

  it('on prepaid credit when it is spent, even by an order paid late, and never on granted credit', async () => {
    const [{ price, referralCode, amounts }, user] = await Promise.all([deal(), world.signUp()]);
    const topUp = async (amount) =>
      ok(payInWindow(world, user, await ok(user.post('/credits/top-ups', { amount, currency: 'KRW' }))));
    await grantCredit(world, user, 132_000, { expiresAt: later(world.now, DAY) });
    await topUp(33_000);

    await ok(user.post('/orders', { priceId: price.id, referralCode }));
    expect(await amounts()).toEqual([]);
    const mixed = await purchase(world, user, price);
    expect([mixed.amount, await amounts()]).toEqual([55_000, [8000]]);
    await refund(world, mixed, { amount: 55_000 });
    await refund(world, mixed);
    expect(await amounts()).toEqual([8000, -5000, -3000]);

    await addBankAccount(world);
    const { orderId } = await ok(user.post('/orders', { priceId: price.id, channel: 'BANK_TRANSFER' }));
    await ok(user.post(`/orders/${orderId}/cancel`));
    await ok(world.admin.post(`/admin/orders/${orderId}/bank-transfers`, { reference: 'Late' }));
    expect(await amounts()).toEqual([8000, -5000, -3000, 8000]);
  });

  it('once on money that a downgrade turns into credit and a renewal spends', async () => {
    const [{ subscribe, otherPrice, amounts }, user] = await Promise.all([
      deal({ plan: { tier: 1 } }),
      world.signUp(),
    ]);
    await saveCard(world, user);
    const { id } = await subscribe(user);
    const change = { priceId: (await otherPrice(66_000, 0)).id, when: 'NOW', reason: 'Asked' };

    await ok(world.admin.post(`/admin/subscriptions/${id}/change-plan`, change));
    expect(await balance(user)).toBe(44_000);
    await ok(user.post(`/subscriptions/${id}/renew`));

    expect(await amounts()).toEqual([10_000, 2000]);
  });
});

describe('commission is reversed', () => {
  it("in proportion by refunds made here and in Toss's dashboard, down to exactly nothing", async () => {
    const { buy, amounts } = await deal();
    const order = await buy();

    await Promise.all([1, 2, 3].map(() => refund(world, order, { amount: 1005 })));
    await world.control('/toss/cancel', { orderId: order.orderId, amount: 51_985 });
    await refund(world, order);

    expect(await amounts()).toEqual([10_000, -91, -92, -91, -4726, -5000]);
  });

  it('for the unused time by a prorated refund', async () => {
    const { buy, amounts } = await deal();
    const order = await buy();
    await world.advance(12 * DAY, { runJobs: false });

    await refund(world, order, { prorated: true });

    expect(await amounts()).toEqual([10_000, -6000]);
  });

  it('with a deposit, and accrues on the same terms when that comes again', async () => {
    const { buy, rule, entries } = await deal();
    const { orderId } = await buy({}, VIRTUAL);
    expect(await entries()).toEqual([]);

    await world.control('/toss/deposit', { orderId });
    await world.control('/toss/reverse-deposit', { orderId });
    await ok(world.admin.delete(`/admin/commission-rules/${rule.id}`));
    await world.control('/toss/deposit', { orderId });

    expect((await entries()).map(({ kind, amount }) => [kind, amount])).toEqual([
      ['ACCRUAL', 10_000],
      ['DEPOSIT_REVERSAL', -10_000],
      ['ACCRUAL', 10_000],
    ]);
  });

  it('for refunds that are first heard of together with the payment', async () => {
    const { buy, amounts } = await deal();
    await loseWebhooks(world);
    const { orderId } = await buy({}, VIRTUAL);
    await world.control('/toss/deposit', { orderId });
    for (const amount of [11_000, 22_000]) await world.control('/toss/cancel', { orderId, amount });

    await ok(webhook(world.stranger, { orderId }));

    expect(await amounts()).toEqual([7000]);
  });
});

describe('a payout', () => {
  it('is recorded once, however many are sent at once, and only for the amount that is due', async () => {
    const { buy, payOut, amounts, partnerId } = await deal();
    await buy();
    await buy();

    expect((await payOut(10_000)).body).toMatchObject({
      error: 'PAYOUT_AMOUNT_MISMATCH',
      details: { due: 20_000 },
    });
    expect(await race(8, () => payOut(20_000))).toEqual({ 201: 1, '409 NOTHING_TO_PAY': 7 });

    await buy();
    const keyed = (amount) => payOut(amount, { reference: 'KB 0301' }, { 'idempotency-key': partnerId });
    const [payout, ...repeats] = await Promise.all([1, 2, 3, 4].map(() => ok(keyed(10_000))));
    await buy();
    expect([...repeats, await ok(keyed(10_000))]).toEqual(Array(4).fill(payout));
    expect(await outcome(keyed(1))).toBe('409 IDEMPOTENCY_KEY_REUSED');
    expect([await amounts(`&payoutId=${payout.id}`), await amounts('&status=PENDING')]).toEqual([
      [10_000],
      [10_000],
    ]);
    expect(
      (await ok(world.admin.get(`/admin/commission-payouts?partnerId=${partnerId}`))).items,
    ).toHaveLength(2);
    expect(await world.actions(payout.id)).toEqual(['commission-payout.created']);
  });

  it('equals its entries even while refunds arrive', async () => {
    const { buy, payOut, dashboard } = await deal();
    const order = await buy();
    const guesses = [10_000, 9000, 8000, 7000];

    const [, tally] = await Promise.all([
      Promise.all([1, 2, 3].map(() => refund(world, order, { amount: 11_000 }))),
      Promise.all([...guesses, ...guesses, ...guesses].map((amount) => payOut(amount))),
    ]);
    const payouts = [...tally, await payOut(7000)].filter(({ status }) => status === 201);

    expect(payouts).toHaveLength(1);
    const paid = payouts[0].body.amount;
    expect((await dashboard()).commission).toEqual([{ currency: 'KRW', paid, pending: 7000 - paid }]);
  });

  it('is short by what was reversed after the last one, whatever its cut-off, and keeps currencies apart', async () => {
    const { buy, payOut, dashboard, partnerId, referralCode } = await deal();
    const due = async (query = '') =>
      (await ok(world.admin.get(`/admin/commissions/due?partnerId=${partnerId}${query}`))).items.flatMap(
        ({ amounts }) => amounts,
      );
    const first = await buy();
    await ok(payOut(10_000));
    await refund(world, first, { amount: 44_000 });
    expect([await due(), await outcome(payOut(4000))]).toEqual([[], '409 NOTHING_TO_PAY']);
    await buy();
    await world.advance(HOUR, { runJobs: false });
    const earnedBefore = world.now;
    await buy();
    await purchase(world, buyer, await newPrice(world, { currency: 'USD', amount: 4900 }), { referralCode });

    expect(await due()).toEqual([
      { currency: 'KRW', amount: 16_000 },
      { currency: 'USD', amount: 490 },
    ]);
    expect(await due(`&earnedBefore=${earnedBefore}`)).toEqual([{ currency: 'KRW', amount: 6000 }]);
    await ok(payOut(6000, { earnedBefore }));
    expect((await dashboard()).commission).toEqual([
      { currency: 'KRW', pending: 10_000, paid: 16_000 },
      { currency: 'USD', pending: 490, paid: 0 },
    ]);
  });
});
