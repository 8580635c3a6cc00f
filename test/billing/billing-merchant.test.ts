import { describe, expect, it } from '@jest/globals';
import { derive } from '../../dist/apps/sandbox/data-folder.js';
import { BULC_SECRET, runAudit } from '../support/audit.js';
import { ok, outcome } from '../support/client.js';
import { fault, loseWebhooks } from '../support/shop.js';
import { cardholder, stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { until } from '../support/until.js';
import { HOUR, useWorld } from '../support/world.js';

const BILLING_KEYS = {
  TOSS_BILLING_CLIENT_KEY: 'test_ck_sandbox_BILLING',
  TOSS_BILLING_SECRET_KEY: `test_sk_${derive(BULC_SECRET, 'BILLING')}`,
};
const world = useWorld({ BULC_SECRET, ...BILLING_KEYS });
stopRenewalsAfterEach(world);

async function audit(keys = BILLING_KEYS) {
  const { differences } = JSON.parse((await runAudit(world, keys)).stdout);
  return differences.map(({ check, id }) => `${check} ${id}`);
}

describe('a merchant id of its own for billing', () => {
  it('registers, charges, refunds and deletes cards, while the window stays with the KRW merchant', async () => {
    const { user, card, end, orders, order, buy, refund, atToss } = await subscriber(world);
    await world.moveTo(end);
    const [renewal, first] = await orders();
    const bought = await buy();

    expect((await ok(user.get('/me/billing'))).clientKey).toBe('test_ck_sandbox_BILLING');
    expect((await ok(order())).toss.clientKey).toBe('test_ck_sandbox_KRW');
    for (const paid of [renewal, bought]) await ok(refund(paid, { amount: 10_000 }));
    expect([await atToss(first), await atToss(renewal), await atToss(bought)]).toMatchObject([
      { mId: 'sandbox_billing', balanceAmount: 110_000 },
      { mId: 'sandbox_billing', balanceAmount: 100_000 },
      { mId: 'sandbox_krw', balanceAmount: 100_000 },
    ]);
    const asKrw = { authorization: `Basic ${btoa(`test_sk_${derive(BULC_SECRET, 'KRW')}:`)}` };
    expect((await world.controls.get(`//toss-api/v1/payments/orders/${first.orderId}`, asKrw)).status).toBe(
      404,
    );

    await ok(user.delete(`/payment-methods/${card.id}`));
    await until(async () => (await world.control('/toss/cards')).items[0].deleted);
  });

  it('is asked about a charge whose answer was lost', async () => {
    const { subscribe, charged } = await cardholder(world);
    await fault(world, 'charge', 'drop-response');

    expect([await outcome(subscribe()), await charged()]).toEqual(['201', [110_000]]);
  });

  it('has its transactions read by the audit and by reconciliation', async () => {
    const { orders, orderNow } = await subscriber(world);
    const [order] = await orders();
    await world.advance(HOUR);
    expect(await audit()).toEqual([]);
    expect(await audit({ ...BILLING_KEYS, TOSS_BILLING_SECRET_KEY: 'test_sk_wrong' })).toEqual([
      'toss-unreadable BILLING',
    ]);
    await loseWebhooks(world);

    await world.control('/toss/cancel', { orderId: order.orderId, amount: 10_000 });

    expect(await audit()).toEqual([`toss-balance ${order.orderId}`]);
    await world.advance(HOUR);
    expect([(await orderNow(order)).refundedAmount, await audit()]).toEqual([10_000, []]);
  });
});
