import { expect, it } from '@jest/globals';
import { sumBy } from 'es-toolkit';
import fc from 'fast-check';
import { BULC_SECRET, runAudit } from '../support/audit.js';
import { ok } from '../support/client.js';
import { fault, newPrice } from '../support/shop.js';
import { saveCard } from '../support/subscriber.js';
import { DAY, HOUR, useWorld } from '../support/world.js';

const world = useWorld({ BULC_SECRET });
const CUSTOMERS = 40;
const MONTHS = 24;
const STEPS_PER_MONTH = 3;

const reason = 'Simulation';

async function clearFaults() {
  for (const operation of ['charge', 'confirm', 'cancel', 'lookup'])
    await fault(world, operation, 'error', { times: 0 });
}

const onSubscription = (act) => async (customer) => {
  const [latest] = (await ok(customer.user.get('/subscriptions'))).items;
  return latest && act(latest, customer);
};
const onLicense = (action, body = {}) =>
  onSubscription(({ licenseId }) =>
    world.admin.post(`/admin/licenses/${licenseId}/${action}`, { reason, ...body }),
  );
const asOwner = (action, body = {}) =>
  onSubscription(({ id }, { user }) => user.post(`/subscriptions/${id}/${action}`, body));
const refund =
  (amount) =>
  async ({ user }) => {
    const [order] = (await ok(user.get('/orders?status=PAID'))).items;
    return order && world.admin.post(`/admin/orders/${order.orderId}/refunds`, { reason, amount });
  };

const subscribe = ({ user, price }) => user.post('/subscriptions', { priceId: price.id });
async function buyInWindow({ user, price }) {
  const placed = await user.post('/orders', { priceId: price.id });
  const { orderId, amount } = placed.body;
  return orderId
    ? user.post('/payments/confirm', await world.control('/toss/pay', { orderId, amount }))
    : placed;
}

const ACTIONS = [
  ...[...Array(6).fill(subscribe), buyInWindow, refund(undefined), refund(1234)],
  ...[asOwner('cancel'), asOwner('cancel', { immediately: true }), asOwner('reactivate')],
  ...[asOwner('pause'), asOwner('resume'), asOwner('resume')],
  ...[onLicense('extend', { days: 4 }), onLicense('suspend'), onLicense('reinstate'), onLicense('reinstate')],
  async ({ user }) =>
    user.post('/payment-methods', await world.control('/toss/card', await ok(user.get('/me/billing')))),
];

const step = fc.record({
  declined: fc.constantFrom(true, false, false, false, false, false, false, false),
  moves: fc.array(
    fc.tuple(fc.nat(CUSTOMERS - 1), fc.nat(ACTIONS.length - 1)).map(([who, what]) => ({ who, what })),
    { minLength: 5, maxLength: 5 },
  ),
  faults: fc.array(
    fc.oneof(
      fc.tuple(
        fc.constantFrom('charge', 'confirm', 'cancel'),
        fc.constantFrom('decline', 'error', 'drop-response'),
      ),
      fc.constant(['lookup', 'error']),
    ),
    { minLength: 2, maxLength: 2 },
  ),
});

it(`after ${MONTHS} months of purchases, cancels, refunds and faults, the books, Toss and the licences agree`, async () => {
  const prices = [
    await newPrice(world, { amount: 15_000, plan: { graceDays: 14 } }),
    await newPrice(world, { amount: 33_333, interval: { unit: 'WEEK', count: 6 }, plan: { graceDays: 0 } }),
  ];
  const customers = await Promise.all(
    Array.from({ length: CUSTOMERS }, async (_, n) => {
      const customer = { user: await world.signUp(), price: prices[n % 2] };
      await saveCard(world, customer.user);
      await ok(subscribe(customer));
      return customer;
    }),
  );

  for (const { moves, faults, declined } of fc.sample(step, {
    seed: 20_270_131,
    numRuns: MONTHS * STEPS_PER_MONTH,
    unbiased: true,
  })) {
    await clearFaults();
    for (const [operation, kind] of faults) await fault(world, operation, kind, { times: 2 });
    if (declined) await fault(world, 'charge', 'decline', { times: 5 });
    const [, ...answers] = await Promise.all([
      world.advance(0),
      ...moves.map(({ who, what }) => ACTIONS[what](customers[who])),
    ]);
    expect(answers.filter((answer) => answer?.status >= 500)).toEqual([]);
    await world.advance((30.5 / STEPS_PER_MONTH) * DAY, { runJobs: false });
  }
  await clearFaults();
  for (let round = 0; round < 2; round++) await world.advance(2 * HOUR);

  const atToss = (await world.control('/toss/payments')).items.filter(({ approvedAt }) => approvedAt);
  const paid = await world.sql(`
    SELECT o.id, o.kind, (o.amount - o.refunded_amount)::int AS kept, o.refunded_amount::int AS refunded,
      (i.total - (SELECT coalesce(sum(total), 0) FROM billing.credit_notes WHERE invoice_id = i.id))::int AS invoiced,
      g.withdrawn_at IS NULL AND g.order_id IS NOT NULL AS granted
    FROM billing.orders AS o
    LEFT JOIN billing.invoices AS i ON i.order_id = o.id
    LEFT JOIN licensing.order_grants AS g ON g.order_id = o.id
    WHERE o.status IN ('PAID', 'PARTIALLY_REFUNDED', 'REFUNDED')`);
  expect(Object.fromEntries(paid.map(({ id, kept }) => [id, kept]))).toEqual(
    Object.fromEntries(atToss.map(({ orderId, balanceAmount }) => [orderId, balanceAmount])),
  );
  expect(paid.filter(({ kept, invoiced, granted }) => invoiced !== kept || granted !== kept > 0)).toEqual([]);

  const disagreements = await world.sql(`
    SELECT s.id, 'licence dates' AS what FROM billing.subscriptions AS s JOIN licensing.licenses AS l ON l.id = s.license_id
    WHERE l.status <> 'REVOKED' AND l.valid_until <> s.paid_through
    UNION ALL
    SELECT a.license_id, 'overlapping periods' FROM billing.paid_periods AS a JOIN billing.paid_periods AS b USING (license_id)
    WHERE a.order_id < b.order_id AND a.starts_at < b.ends_at AND b.starts_at < a.ends_at
    UNION ALL
    SELECT id, 'undecided order' FROM billing.orders WHERE attempt IS NOT NULL`);
  expect(disagreements).toEqual([]);
  expect(JSON.parse((await runAudit(world)).stdout)).toMatchObject({ ok: true, differences: [] });

  // The run must have been eventful for the above to mean anything.
  const failures = (
    await world.sql(`SELECT 1 FROM billing.orders WHERE kind = 'RENEWAL' AND status = 'FAILED'`)
  ).length;
  const renewals = paid.filter(({ kind }) => kind === 'RENEWAL').length;
  expect(renewals).toBeGreaterThan(100);
  expect(failures).toBeGreaterThan(5);
  expect(sumBy(paid, ({ refunded }) => refunded)).toBeGreaterThan(0);
}, 180_000);
