import { expect, it } from '@jest/globals';
import { countBy } from 'es-toolkit';
import fc from 'fast-check';
import { BULC_SECRET, runAudit } from '../support/audit.js';
import { addBankAccount, promotion } from '../support/money.js';
import { fault, newPrice } from '../support/shop.js';
import { actionsIn } from '../support/simulated-customers.js';
import { saveCard } from '../support/subscriber.js';
import { DAY, HOUR, useWorld } from '../support/world.js';

const world = useWorld({ BULC_SECRET });
const SEED = Number(process.env.SIMULATION_SEED ?? 20_270_131);
const CUSTOMERS = Number(process.env.SIMULATION_CUSTOMERS ?? 50);
/** The numbers below are for 200. */
const scaled = (count) => Math.ceil((count * CUSTOMERS) / 200);
const MONTHS = 24;
const STEPS = MONTHS * 3;
const JOINING_PER_STEP = scaled(4);
const MOVES_PER_STEP = Math.max(5, scaled(10));

const QUARTERLY = { unit: 'MONTH', count: 3 };
const PRICES = [
  { amount: 15_000, trialDays: 14, plan: { tier: 1, graceDays: 14 } },
  { amount: 42_000, interval: QUARTERLY, plan: { tier: 1, graceDays: 0 } },
  { amount: 99_999, interval: QUARTERLY, plan: { tier: 2, graceDays: 14 } },
  { amount: 333_333, interval: { unit: 'YEAR', count: 1 }, plan: { tier: 2 } },
];

const step = fc.record({
  declined: fc.constantFrom(true, false, false, false, false, false),
  moves: fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), {
    minLength: MOVES_PER_STEP,
    maxLength: MOVES_PER_STEP,
  }),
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

async function clearFaults() {
  for (const { operation } of (await world.control('/toss/faults')).items)
    await fault(world, operation, 'error', { times: 0 });
}

async function openShop() {
  const { product } = await world.plan();
  await addBankAccount(world);
  const prices = [];
  for (const { plan, ...details } of PRICES)
    prices.push(await newPrice(world, { ...details, plan: { ...plan, product } }));
  const coupons = [
    await promotion(world, { discountValue: 33, durationPeriods: 3, usageLimit: 20 }),
    await promotion(world, { discountType: 'FIXED', discountValue: 14_950, perCustomerLimit: 1 }),
  ];
  return { prices, coupons };
}

const BOOKS = `
  SELECT o.id, o.kind, o.channel, o.status, (o.amount - o.refunded_amount)::int AS money,
    (o.amount + o.credit_applied - o.refunded_amount - o.refunded_credit - o.converted_amount)::int AS kept,
    coalesce(i.total - (SELECT coalesce(sum(total), 0) FROM billing.credit_notes WHERE invoice_id = i.id), 0)::int AS invoiced,
    g.withdrawn_at IS NULL AND g.order_id IS NOT NULL AS granted,
    o.amount > 0 AND o.channel <> 'BANK_TRANSFER' AS "atToss", o.credit_applied > 0 AS "byCredit"
  FROM billing.orders AS o
  LEFT JOIN billing.invoices AS i ON i.order_id = o.id AND i.status <> 'VOID'
  LEFT JOIN licensing.order_grants AS g ON g.order_id = o.id
  WHERE o.status IN ('PAID', 'PARTIALLY_REFUNDED', 'REFUNDED')`;

const DISAGREEMENTS = `
  SELECT s.id, 'licence dates' AS what FROM billing.subscriptions AS s JOIN licensing.licenses AS l ON l.id = s.license_id
  WHERE l.status <> 'REVOKED' AND l.valid_until <> s.paid_through
  UNION ALL
  SELECT p.license_id, 'paid time beyond the licence' FROM billing.paid_periods AS p JOIN licensing.licenses AS l ON l.id = p.license_id
  WHERE l.status <> 'REVOKED' AND p.ends_at > l.valid_until
  UNION ALL
  SELECT a.license_id, 'overlapping periods' FROM billing.paid_periods AS a JOIN billing.paid_periods AS b USING (license_id)
  WHERE a.order_id < b.order_id AND a.starts_at < b.ends_at AND b.starts_at < a.ends_at
  UNION ALL
  SELECT id, 'undecided order' FROM billing.orders WHERE attempt IS NOT NULL
  UNION ALL
  SELECT id, 'forgotten subscription' FROM billing.subscriptions WHERE status IN ('ACTIVE', 'TRIAL') AND paid_through < $1
  UNION ALL
  SELECT i.id, 'stray open invoice' FROM billing.invoices AS i
  LEFT JOIN billing.orders AS o ON o.id = i.order_id LEFT JOIN billing.subscriptions AS s ON s.id = i.subscription_id
  WHERE i.status = 'OPEN' AND NOT coalesce(o.is_open, s.status IN ('PAST_DUE', 'SUSPENDED'))`;

it(`after ${MONTHS} months of ${CUSTOMERS} customers' purchases, changes, cancels, refunds and faults, the books, Toss and the licences agree`, async () => {
  const shop = await openShop();
  const { subscribe, all } = actionsIn(world, shop);
  const customers = [];
  const join = async (n) => {
    const customer = { user: await world.signUp(), price: shop.prices[n % PRICES.length] };
    await saveCard(world, customer.user);
    await subscribe(customer, n);
    return customer;
  };

  for (const { moves, faults, declined } of fc.sample(step, { seed: SEED, numRuns: STEPS, unbiased: true })) {
    await clearFaults();
    const joining = Array.from({ length: Math.min(JOINING_PER_STEP, CUSTOMERS - customers.length) }, (_, n) =>
      join(customers.length + n),
    );
    customers.push(...(await Promise.all(joining)));
    for (const [operation, kind] of faults) await fault(world, operation, kind, { times: 2 });
    if (declined) await fault(world, 'charge', 'decline', { times: 5 });
    const [, ...answers] = await Promise.all([
      world.advance(0),
      ...moves.map(([who, what, how]) => all[what % all.length](customers[who % customers.length], how)),
    ]);
    expect(answers.filter((answer) => answer?.status >= 500)).toEqual([]);
    await world.advance(((MONTHS * 30.5) / STEPS) * DAY, { runJobs: false });
  }
  await clearFaults();
  const settledBy = world.now;
  for (let round = 0; round < 3; round++) await world.advance(2 * HOUR);

  const atToss = (await world.control('/toss/payments')).items.filter(({ approvedAt }) => approvedAt);
  const paid = await world.sql(BOOKS);
  expect(
    Object.fromEntries(paid.filter((order) => order.atToss).map(({ id, money }) => [id, money])),
  ).toEqual(Object.fromEntries(atToss.map(({ orderId, balanceAmount }) => [orderId, balanceAmount])));
  const shouldGrant = ({ kind, status }) => kind !== 'TOP_UP' && status !== 'REFUNDED';
  expect(
    paid.filter((order) => order.invoiced !== order.kept || order.granted !== shouldGrant(order)),
  ).toEqual([]);
  expect(await world.sql(DISAGREEMENTS, [settledBy])).toEqual([]);
  expect(JSON.parse((await runAudit(world)).stdout)).toMatchObject({ ok: true, differences: [] });

  // The run must have been eventful for the above to mean anything.
  const counts = {
    ...countBy(paid, ({ kind }) => kind),
    ...countBy(paid, ({ status }) => status),
    ...countBy(paid, ({ channel }) => channel),
    byCredit: paid.filter(({ byCredit }) => byCredit).length,
    failed: (await world.sql(`SELECT FROM billing.orders WHERE kind = 'RENEWAL' AND status = 'FAILED'`))
      .length,
  };
  const least = {
    RENEWAL: 300,
    PLAN_CHANGE: 15,
    TRIAL: 30,
    TOP_UP: 5,
    REFUNDED: 10,
    BANK_TRANSFER: 5,
    byCredit: 10,
    failed: 10,
  };
  expect(Object.entries(least).filter(([what, count]) => !(counts[what] >= scaled(count)))).toEqual([]);
  expect(customers).toHaveLength(CUSTOMERS);
}, 600_000);
