import { describe, expect, it } from '@jest/globals';
import { auditLast, BULC_SECRET } from '../support/audit.js';
import { ok, outcome, race } from '../support/client.js';
import {
  balance,
  grantCredit,
  invoicesOf,
  linesOf,
  payInWindow,
  promotion,
  reviewReasonOf,
} from '../support/money.js';
import { fault, newPrice, shopper } from '../support/shop.js';
import { stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { DAY, HOUR, later, MINUTE, useWorld } from '../support/world.js';

const world = useWorld({ BULC_SECRET });
stopRenewalsAfterEach(world);

const THIRTY_DAYS = { unit: 'DAY', count: 30 };
const YEARLY = { unit: 'YEAR', count: 1 };
const BASIC = { amount: 10_000, interval: THIRTY_DAYS, plan: { tier: 1 } };
const PRO = {
  amount: 30_000,
  interval: THIRTY_DAYS,
  plan: { tier: 2, entitlements: ['core', 'pro'], maxActivations: 5 },
};
const ANNUAL = { amount: 100_000, interval: YEARLY, plan: { tier: 1 } };

const beside = ({ product }, { plan, ...details }) =>
  newPrice(world, { ...details, plan: { ...plan, product } });

/** A subscriber to `from`, `days` into the period, in front of `to`. */
async function changer(from, to, days = 10) {
  const customer = await subscriber(world, from);
  const target = await beside(customer.price, to);
  await world.advance(days * DAY, { runJobs: false });
  const body = (request) => ({ priceId: target.id, ...request });
  return {
    ...customer,
    target,
    preview: (request = {}) => customer.act('change-plan/preview', body(request)),
    change: (request = {}, headers = {}) =>
      customer.user.post(`${customer.path}/change-plan`, body(request), headers),
    staffChange: (request = {}) => world.admin.post(`/admin${customer.path}/change-plan`, body(request)),
    plan: async () => (await customer.license()).policySnapshot.planCode,
    unused: async () => (await ok(customer.act('cancel/preview', { immediately: true }))).refundable,
  };
}

describe('an upgrade', () => {
  it('from 10,000 to 30,000 after 10 of 30 days costs what its preview says, and the licence follows', async () => {
    const { user, preview, change, target, end, current, charged, validate } = await changer(BASIC, PRO);
    const amounts = { credit: 6667, charge: 20_000, amountDue: 13_333, effectiveAt: world.now };

    expect(await ok(preview())).toMatchObject({ ...amounts, direction: 'UPGRADE' });
    expect(await ok(change())).toMatchObject({ ...amounts, status: 'APPLIED' });

    expect(await current()).toMatchObject({ priceId: target.id, currentPeriodEnd: end, nextAmount: 30_000 });
    expect(await ok(validate('pc'))).toMatchObject({ entitlements: ['core', 'pro'], validUntil: end });
    const invoice = (await invoicesOf(user)).at(-1);
    expect([linesOf(invoice), invoice.total, invoice.vat, invoice.periodEnd]).toEqual([
      [
        ['CHARGE', 20_000],
        ['UNUSED_TIME', -6667],
      ],
      13_333,
      1212,
      end,
    ]);
    await world.moveTo(end);
    expect(await charged()).toEqual([10_000, 13_333, 30_000]);
  });

  it('to a longer interval starts a new period', async () => {
    const { change, current, license } = await changer(BASIC, ANNUAL, 15);

    expect(await ok(change())).toMatchObject({ credit: 5000, charge: 100_000, amountDue: 95_000 });

    const { currentPeriodStart, currentPeriodEnd, periods } = await current();
    expect([currentPeriodStart, periods[0].endsAt, (await license()).validUntil]).toEqual([
      world.now,
      world.now,
      currentPeriodEnd,
    ]);
    expect([later(world.now, 365 * DAY), later(world.now, 366 * DAY)]).toContain(currentPeriodEnd);
  });

  it('credits what was really paid: after a coupon and a refund, periods bought ahead included', async () => {
    const { act, orders, refund, preview, end } = await changer(BASIC, PRO, 0);
    await ok(act('coupon', { couponCode: (await promotion(world, { discountValue: 50 })).code }));
    await ok(act('renew'));
    await ok(
      refund(
        (await orders()).find(({ kind }) => kind === 'SUBSCRIBE'),
        { amount: 4000 },
      ),
    );
    await world.moveTo(later(end, -20 * DAY), { runJobs: false });

    expect(await ok(preview())).toMatchObject({ credit: 4000 + 5000, charge: 20_000 + 30_000 });
  });

  it('is not discounted by a coupon that none of its paid periods has used', async () => {
    const { user, act, change, current } = await changer(BASIC, PRO, 0);
    await ok(act('renew'));
    await ok(act('coupon', { couponCode: (await promotion(world, { discountValue: 100 })).code }));

    expect(await ok(change())).toMatchObject({ credit: 20_000, charge: 60_000 });
    expect([await balance(user), (await current()).coupon.periodsLeft]).toEqual([0, 1]);
  });

  it('keeps a coupon that has periods left, and credits an earlier upgrade', async () => {
    const { act, change, price, end } = await changer(BASIC, PRO);
    await ok(
      act('coupon', {
        couponCode: (await promotion(world, { discountValue: 50, durationPeriods: null })).code,
      }),
    );
    await world.moveTo(end);
    await world.advance(10 * DAY);
    expect(await ok(change())).toMatchObject({ credit: 3333, charge: 10_000, amountDue: 6667 });
    await world.advance(10 * DAY, { runJobs: false });

    const top = await beside(price, { ...PRO, amount: 60_000, plan: { tier: 3 } });

    expect(await ok(change({ priceId: top.id }))).toMatchObject({ credit: 5000, charge: 10_000 });
  });

  it('charges exactly a preview of up to 15 minutes ago, unless something has changed', async () => {
    const { preview, change, act } = await changer(
      { ...BASIC, amount: 4_400_000 },
      { ...PRO, amount: 9_900_000 },
    );
    const { effectiveAt: stale } = await ok(preview());
    await world.advance(16 * MINUTE, { runJobs: false });
    expect(await outcome(change({ quotedAt: stale }))).toBe('409 QUOTE_OUTDATED');
    const { effectiveAt: overtaken } = await ok(preview());
    await world.advance(MINUTE, { runJobs: false });
    await ok(act('renew'));
    expect(await outcome(change({ quotedAt: overtaken }))).toBe('409 QUOTE_OUTDATED');

    const { effectiveAt: quotedAt, amountDue } = await ok(preview());
    await world.advance(14 * MINUTE, { runJobs: false });

    expect((await ok(preview())).amountDue).toBeLessThan(amountDue);
    expect((await ok(change({ quotedAt }))).order.amount).toBe(amountDue);
  });

  it('changes nothing if the card is declined, and waits if the answer is lost', async () => {
    const { change, plan, price, target, charged } = await changer(BASIC, PRO);
    await fault(world, 'charge', 'decline');
    expect([await outcome(change()), await plan()]).toEqual(['402 PAYMENT_DECLINED', price.plan.code]);

    await fault(world, 'charge', 'drop-response');
    await fault(world, 'lookup', 'error', { times: 1000 });
    expect(await change()).toMatchObject({ status: 202, body: { status: 'AWAITING_PAYMENT' } });
    expect([await outcome(change()), await plan()]).toEqual(['409 PAYMENT_IN_PROGRESS', price.plan.code]);
    await fault(world, 'lookup', 'error', { times: 0 });
    await world.advance(HOUR);

    expect([await plan(), await charged()]).toEqual([target.plan.code, [10_000, 13_333]]);
  });

  it('is charged once, however many ask at once or repeat their key', async () => {
    const [{ change, charged }, keyed] = [await changer(BASIC, PRO, 0), await changer(BASIC, PRO)];

    expect((await race(8, () => change()))['200']).toBe(1);
    await race(4, () => keyed.change({}, { 'idempotency-key': 'once' }));

    expect(await ok(keyed.change({}, { 'idempotency-key': 'once' }))).toMatchObject({
      amountDue: 13_333,
      status: 'APPLIED',
    });
    expect([await charged(), await keyed.charged()]).toEqual([
      [10_000, 13_333],
      [10_000, 13_333],
    ]);
  });

  it("carries a proration below the gateway's minimum to the next invoice", async () => {
    const { user, preview, change, plan, target, end, charged } = await changer(BASIC, {
      ...PRO,
      amount: 10_090,
    });

    expect(await ok(preview())).toMatchObject({ amountDue: 60, onNextInvoice: true });
    await ok(change());
    expect(await plan()).toBe(target.plan.code);
    await world.moveTo(end);
    await world.moveTo(later(end, 30 * DAY));

    expect(await charged()).toEqual([10_000, 10_150, 10_090]);
    expect(linesOf((await invoicesOf(user))[1])).toEqual([
      ['CHARGE', 10_090],
      ['PRORATION', 60],
    ]);
  });

  it('is paid from the balance first', async () => {
    const { user, preview, change, charged } = await changer(BASIC, PRO);
    await grantCredit(world, user, 3333);

    expect(await ok(preview())).toMatchObject({ amountDue: 13_333, creditApplied: 3333 });
    await ok(change());

    expect([await charged(), await balance(user)]).toEqual([[10_000, 10_000], 0]);
  });

  it('asks only the difference for days that staff gave', async () => {
    const { path, preview } = await changer(BASIC, PRO);
    await ok(world.admin.post(`/admin${path}/extend`, { days: 15, reason: 'Outage' }));

    expect(await ok(preview())).toMatchObject({ credit: 6667, charge: 20_000 + 10_000 });
  });
});

describe('an upgrade without a card', () => {
  async function waiting(currency = 'USD') {
    const shop = await shopper(world, { ...BASIC, currency });
    const first = await shop.buy();
    const target = await beside(shop.price, { ...PRO, currency });
    await world.advance(10 * DAY, { runJobs: false });
    const { status, body } = await shop.user.post(`/subscriptions/${first.subscriptionId}/change-plan`, {
      priceId: target.id,
    });
    expect([status, body.amountDue, (await shop.subscriptionNow(first)).priceId]).toEqual([
      202,
      13_333,
      shop.price.id,
    ]);
    return { ...shop, first, target, placed: body.order };
  }

  it('takes effect when it is paid in the window', async () => {
    const { user, placed, first, target, subscriptionNow, licenses } = await waiting();
    await world.advance(20 * MINUTE);

    await ok(payInWindow(world, user, placed));

    expect([(await subscriptionNow(first)).priceId, (await licenses()).length]).toEqual([target.id, 1]);
  });

  it('takes no money once the paid time has moved', async () => {
    const { user, placed, buy, atToss } = await waiting();
    await buy();

    expect(await outcome(payInWindow(world, user, placed))).toBe('409 ORDER_EXPIRED');
    expect((await atToss(placed)).approvedAt).toBeNull();
  });

  it('is honoured as a separate licence, and flagged, if its deposit comes after that', async () => {
    const { user, placed, buy, orderNow, licenseNow, first } = await waiting('KRW');
    await ok(payInWindow(world, user, placed, { method: 'VIRTUAL_ACCOUNT' }));
    await buy();

    await world.control('/toss/deposit', { orderId: placed.orderId });

    const { id, validUntil } = await licenseNow(await orderNow(placed));
    expect([id === first.licenseId, await reviewReasonOf(world, placed)]).toEqual([false, 'NO_LONGER_FITS']);
    expect(validUntil).toBe(later(world.now, (30 * DAY * 13_333) / 30_000));
  });

  it('goes back with a reversed deposit, and forward when that comes again', async () => {
    const { user, placed, first, price, target, subscriptionNow } = await waiting('KRW');
    await ok(payInWindow(world, user, placed, { method: 'VIRTUAL_ACCOUNT' }));
    const after = async (event) => {
      await world.control(`/toss/${event}`, { orderId: placed.orderId });
      return (await subscriptionNow(first)).priceId;
    };

    expect([await after('deposit'), await after('reverse-deposit'), await after('deposit')]).toEqual([
      target.id,
      price.id,
      target.id,
    ]);
    const quote = await ok(
      user.post(`/subscriptions/${first.subscriptionId}/cancel/preview`, { immediately: true }),
    );
    expect(quote.refundable).toBe(20_000);
  });
});

describe('refunding', () => {
  it.each([
    ['the same interval', PRO],
    ['a longer interval', ANNUAL],
  ])('an upgrade to %s restores the earlier plan and dates', async (_what, to) => {
    const { change, refund, current, license, price, end, unused, charged } = await changer(BASIC, to);
    const { order } = await ok(change());
    await world.advance(5 * DAY);

    await ok(refund(order));

    expect(await current()).toMatchObject({ status: 'ACTIVE', priceId: price.id, currentPeriodEnd: end });
    expect(await license()).toMatchObject({
      status: 'ACTIVE',
      validUntil: end,
      policySnapshot: { planCode: price.plan.code },
    });
    expect(await unused()).toBe(5000);
    await world.moveTo(end);
    expect([(await charged()).at(-1), (await current()).currentPeriodEnd]).toEqual([
      10_000,
      later(end, 30 * DAY),
    ]);
  });

  it('two upgrades and then the purchase goes back plan by plan, and ends in a revocation', async () => {
    const { change, refund, plan, price, target, orders, license } = await changer(BASIC, PRO);
    const [bought] = await orders();
    const { order: first } = await ok(change());
    const { order: second } = await ok(
      change({ priceId: (await beside(price, { ...ANNUAL, plan: { tier: 3 } })).id }),
    );

    await ok(refund(second));
    expect(await plan()).toBe(target.plan.code);
    await ok(refund(first));
    expect(await plan()).toBe(price.plan.code);
    await ok(refund(bought));
    expect((await license()).status).toBe('REVOKED');
  });

  it('the purchase and then its yearly upgrade leaves no licence, and staff are told in between', async () => {
    const { change, refund, orders, license } = await changer(BASIC, ANNUAL);
    const [bought] = await orders();
    const { order } = await ok(change());

    await ok(refund(bought));
    expect([(await license()).status, await reviewReasonOf(world, bought)]).toEqual([
      'ACTIVE',
      'PLAN_CHANGE_AFFECTED',
    ]);
    await ok(refund(order));
    expect((await license()).status).toBe('REVOKED');
  });

  it('a yearly upgrade after the month that it replaced is over revokes, and charges nothing', async () => {
    const { change, refund, license, charged } = await changer(BASIC, ANNUAL, 15);
    const { order } = await ok(change());
    await world.advance(40 * DAY);

    await ok(refund(order));
    await world.advance(HOUR);

    expect([(await license()).status, await charged()]).toEqual(['REVOKED', [10_000, 95_000]]);
  });

  it('an upgrade keeps a downgrade that was scheduled since', async () => {
    const { change, refund, price } = await changer(BASIC, PRO);
    const { order } = await ok(change());
    const free = await beside(price, { ...BASIC, amount: 0, plan: { tier: 0 } });
    await ok(change({ priceId: free.id }));

    const { subscriptionId } = await ok(refund(order));

    expect((await ok(world.admin.get(`/admin/subscriptions/${subscriptionId}`))).pendingChange.priceId).toBe(
      free.id,
    );
  });

  it('an upgrade of a period since renewed changes nothing', async () => {
    const { change, refund, current, target, end } = await changer(BASIC, PRO);
    const { order } = await ok(change());
    await world.moveTo(end);

    await ok(refund(order));

    expect(await current()).toMatchObject({ priceId: target.id, currentPeriodEnd: later(end, 30 * DAY) });
  });
});

describe('a downgrade', () => {
  it('waits for the end of all paid time, and is then charged at its own price', async () => {
    const { act, change, current, plan, price, target, end, charged } = await changer(PRO, BASIC);
    await ok(act('renew'));
    const effectiveAt = later(end, 30 * DAY);

    expect(await ok(change())).toMatchObject({ status: 'SCHEDULED', amountDue: 0, effectiveAt });
    expect(await current()).toMatchObject({
      pendingChange: { priceId: target.id, effectiveAt },
      nextAmount: 10_000,
    });
    expect(await outcome(act('renew'))).toBe('409 PLAN_CHANGE_SCHEDULED');
    await world.moveTo(later(effectiveAt, -1));
    expect(await plan()).toBe(price.plan.code);
    await world.moveTo(effectiveAt);

    expect([await plan(), await charged()]).toEqual([target.plan.code, [30_000, 30_000, 10_000]]);
    expect(await current()).toMatchObject({ pendingChange: null, currentPeriodStart: effectiveAt });
  });

  it('to a shorter interval counts its periods from the end of the longer one', async () => {
    const { change, current, end } = await changer(ANNUAL, { ...BASIC, amount: 200_000 });

    expect((await ok(change())).status).toBe('SCHEDULED');
    await world.moveTo(end);

    expect((await current()).currentPeriodEnd).toBe(later(end, 30 * DAY));
  });

  it('can be called off', async () => {
    const { user, path, change, end, charged } = await changer(PRO, BASIC);
    await ok(change());

    expect((await ok(user.delete(`${path}/change-plan`))).pendingChange).toBeNull();
    await world.moveTo(end);

    expect(await charged()).toEqual([30_000, 30_000]);
  });

  it('is refused while devices exceed its limit, and removes the longest silent ones that came later', async () => {
    const { change, validate, heartbeat, user, first, end } = await changer(PRO, {
      ...BASIC,
      plan: { maxActivations: 1 },
    });
    await ok(validate('old'));
    await ok(validate('spare'));
    expect(await change()).toMatchObject({ body: { error: 'DEVICES_OVER_LIMIT', details: { excess: 1 } } });
    await ok(user.delete(`/licenses/${first.licenseId}/activations/spare`));
    await ok(change());
    await world.advance(MINUTE);
    await ok(validate('new'));

    await world.moveTo(end);

    expect([await outcome(heartbeat('old')), await outcome(heartbeat('new'))]).toEqual([
      '403 ACTIVATION_DEACTIVATED',
      '200',
    ]);
  });

  it('of an overdue subscription is made at once and billed anew, while an upgrade is refused', async () => {
    const { user, change, price, end, current } = await changer(PRO, BASIC);
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);

    const higher = await beside(price, { ...PRO, plan: { tier: 9 } });
    expect(await outcome(change({ priceId: higher.id }))).toBe('409 INVALID_SUBSCRIPTION_STATE');
    expect((await ok(change())).status).toBe('APPLIED');
    await world.advance(0);

    expect(await current()).toMatchObject({ status: 'ACTIVE', currentPeriodStart: end });
    expect((await invoicesOf(user)).map(({ status, total }) => [status, total])).toEqual([
      ['PAID', 30_000],
      ['VOID', 30_000],
      ['PAID', 10_000],
    ]);
  });

  it('of a subscription that is renewed by hand lets the lower price extend the same licence', async () => {
    const { user, price, buy, subscriptionNow } = await shopper(world, PRO);
    const [first, lower] = [await buy(), await beside(price, BASIC)];
    await ok(user.post(`/subscriptions/${first.subscriptionId}/change-plan`, { priceId: lower.id }));
    await world.moveTo((await subscriptionNow(first)).currentPeriodEnd);

    expect(await buy({}, { priceId: lower.id })).toMatchObject({
      licenseId: first.licenseId,
      amount: 10_000,
    });
  });
});

describe('staff', () => {
  it('downgrade at once, and what is left over goes to the balance and cannot be refunded again', async () => {
    const { user, staffChange, orders, refund, unused, atToss } = await changer(PRO, BASIC);
    const [bought] = await orders();

    expect(await ok(staffChange({ when: 'NOW' }))).toMatchObject({
      credit: 20_000,
      charge: 6667,
      amountDue: 0,
    });

    expect([await balance(user), (await invoicesOf(user))[0].creditNotes[0].total]).toEqual([13_333, 13_333]);
    expect(await unused()).toBe(6667);
    expect(await outcome(refund(bought, { amount: 16_668 }))).toBe('409 REFUND_EXCEEDS_BALANCE');
    expect(await ok(refund(bought))).toMatchObject({ status: 'REFUNDED', refundedAmount: 16_667 });
    expect((await atToss(bought)).balanceAmount).toBe(13_333);
  });

  it.each([
    ['INVOICE_NOW', [10_000, 13_333, 30_000]],
    ['NEXT_INVOICE', [10_000, 43_333]],
    ['WAIVE', [10_000, 30_000]],
  ])('change on a date, with the proration %s', async (proration, charges) => {
    const { staffChange, plan, price, target, end, charged, unused } = await changer(BASIC, PRO, 0);
    const effectiveAt = later(world.now, 10 * DAY);

    expect(await ok(staffChange({ effectiveAt, proration }))).toMatchObject({
      status: 'SCHEDULED',
      effectiveAt,
    });
    await world.moveTo(later(effectiveAt, -1));
    expect(await plan()).toBe(price.plan.code);
    await world.moveTo(effectiveAt);
    expect(await plan()).toBe(target.plan.code);
    await world.moveTo(end);

    expect([await charged(), await unused()]).toEqual([charges, 30_000]);
  });

  it('turn no unbilled proration into credit, and are told if it is never billed', async () => {
    const [undone, left] = [await changer(BASIC, PRO, 0), await changer(BASIC, PRO, 0)];
    await ok(undone.staffChange({ proration: 'NEXT_INVOICE' }));
    const { order } = await ok(left.staffChange({ proration: 'NEXT_INVOICE' }));

    await ok(
      undone.staffChange({ priceId: (await beside(undone.price, { ...BASIC, amount: 0 })).id, when: 'NOW' }),
    );
    await ok(left.act('cancel', { immediately: true }));

    expect([await balance(undone.user), (await undone.current()).carried]).toEqual([10_000, []]);
    expect(await reviewReasonOf(world, order)).toBe('PRORATION_UNBILLED');
  });

  it('turn no expiring credit into credit that lasts', async () => {
    const { user, price } = await shopper(world, PRO);
    await grantCredit(world, user, 30_000, { expiresAt: later(world.now, DAY) });
    const { id } = await ok(user.post('/subscriptions', { priceId: price.id }));

    await ok(
      world.admin.post(`/admin/subscriptions/${id}/change-plan`, {
        priceId: (await beside(price, BASIC)).id,
        when: 'NOW',
      }),
    );
    expect(await balance(user)).toBe(20_000);
    await world.advance(DAY);

    expect(await balance(user)).toBe(0);
  });

  it('send an owner without a card an invoice, and the change waits for it', async () => {
    const { user, price, buy, subscriptionNow } = await shopper(world, BASIC);
    const [first, target] = [await buy(), await beside(price, PRO)];

    const { order } = await ok(
      world.admin.post(`/admin/subscriptions/${first.subscriptionId}/change-plan`, { priceId: target.id }),
    );
    expect((await invoicesOf(user))[1]).toMatchObject({
      status: 'OPEN',
      amountDue: 20_000,
      dueAt: later(world.now, 14 * DAY),
    });
    await world.advance(3 * DAY);
    await ok(payInWindow(world, user, order));

    expect([
      (await invoicesOf(user)).map(({ status }) => status),
      (await subscriptionNow(first)).priceId,
    ]).toEqual([['PAID', 'PAID'], target.id]);
  });
});

describe('the available plans', () => {
  it('are the other recurring prices of the product in its currency, each with its direction and cost', async () => {
    const { user, path, price, target, end } = await changer(BASIC, PRO);
    const lower = await beside(price, { ...BASIC, amount: 50_000, plan: { tier: 0 } });
    const annual = await beside(price, ANNUAL);
    await beside(price, { ...PRO, currency: 'USD' });
    await beside(price, { ...PRO, interval: null });

    expect((await ok(user.get(`${path}/available-plans`))).items).toMatchObject([
      { priceId: lower.id, direction: 'DOWNGRADE', difference: 40_000, amountDue: 0, effectiveAt: end },
      { priceId: annual.id, direction: 'UPGRADE', difference: 90_000, amountDue: 93_333 },
      { priceId: target.id, direction: 'UPGRADE', difference: 20_000, amountDue: 13_333, tier: 2 },
    ]);
  });

  it('are the only ones that a change accepts, and only staff choose its time or waive it', async () => {
    const { change, staffChange, price, act } = await changer(BASIC, PRO);
    const refused = async (request) => (await change(request)).body.message;

    expect(await refused({ priceId: (await newPrice(world)).id })).toMatch(/another product/);
    expect(await refused({ priceId: (await beside(price, { ...PRO, currency: 'USD' })).id })).toMatch(
      /stays in KRW/,
    );
    expect(await refused({ priceId: (await beside(price, { interval: null })).id })).toMatch(
      /single purchase/,
    );
    expect(await refused({ priceId: price.id })).toMatch(/already has/);
    expect(await refused({ proration: 'WAIVE' })).toMatch(/not a field/);
    expect(await refused({ when: 'NOW' })).toMatch(/not a field/);
    const waived = await staffChange({ priceId: (await beside(price, ANNUAL)).id, proration: 'WAIVE' });
    expect(waived.body.message).toMatch(/another interval/);
    await ok(act('pause'));
    expect(await outcome(change())).toBe('409 INVALID_SUBSCRIPTION_STATE');
  });
});

auditLast(world);
