import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { plus } from '#platform/domain';
import { forAll } from '../../../../test/support/properties.js';
import { holdsMoney } from './order-state.js';
import { Order } from './order.js';

const NOW = new Date('2027-01-01T00:00:00Z');
const place = () =>
  Order.place({ lines: [{ amount: 1000 }], creditApplied: 0, currency: 'KRW', planChange: null }, NOW);
const names = (order) => order.pullEvents().map(({ name }) => name);

function report(order, stage, changes = {}) {
  const details = { paymentKey: 'key', method: 'CARD', virtualAccount: null };
  return {
    orderId: order.state.id,
    stage,
    total: { amount: 1000, currency: 'KRW' },
    details,
    refunds: [],
    failure: null,
    ...changes,
  };
}

const refunds = (amounts, changes = {}) =>
  amounts.map((amount, index) => ({
    transactionKey: `tx${index}`,
    refundId: null,
    status: 'DONE',
    amount,
    reason: '',
    ...changes,
  }));

describe('an order', () => {
  it('is granted exactly while it holds money, however reports repeat', () => {
    const step = fc.record({
      stage: fc.constantFrom('UNDECIDED', 'AWAITING_DEPOSIT', 'APPROVED', 'APPROVED', 'CLOSED'),
      refunded: fc.nat(3),
      minutes: fc.nat(50),
    });
    forAll(fc.array(step, { maxLength: 15 }), (steps) => {
      const order = place();
      let [now, grants] = [NOW, 0];
      for (const { stage, refunded, minutes } of steps) {
        now = plus(now, { minutes });
        const next = report(order, stage, {
          refunds: stage === 'APPROVED' ? refunds([100, 400, 500].slice(0, refunded)) : [],
        });
        order.postponeCheck(now);
        order.settle(next, now);
        for (const { name, order: after } of order.pullEvents()) {
          if (name === 'order.paid') grants += 1;
          if (name === 'order.deposit-reversed' || (name === 'order.refunded' && after.status === 'REFUNDED'))
            grants = 0;
        }
        order.settle(next, now);

        expect(names(order)).toEqual([]);
        expect(grants).toBe(holdsMoney(order.state) ? 1 : 0);
        expect(order.state.status === 'REFUNDED').toBe(order.state.refundedAmount === 1000);
        expect(order.state.checkAt === null || order.state.checkAt > now).toBe(true);
      }
    });
  });

  it.each([
    ['another amount', { total: { amount: 999, currency: 'KRW' } }],
    ['another currency', { total: { amount: 1000, currency: 'USD' } }],
    ['a currency we cannot book', { total: null }],
    ['another order', { orderId: 'other' }],
  ])('is not paid by an approval for %s', (_what, changes) => {
    const order = place();
    order.beginAttempt('key', NOW);

    order.settle(report(order, 'APPROVED', changes), NOW);

    expect([order.state.status, order.state.failure.cause, order.payment]).toEqual([
      'FAILED',
      'MISMATCH',
      null,
    ]);
  });

  it('does not lapse while a confirm is unanswered', () => {
    const order = place();
    order.beginAttempt('key', NOW);

    order.lapse(plus(NOW, { days: 9 }));

    expect(order.state.status).toBe('PENDING');
  });

  it.each([
    ['DONE', 'REFUNDED'],
    ['FAILED', 'PAID'],
  ])('waits for a wallet that refunds slowly, and follows when it is %s', (status, expected) => {
    const order = place();
    order.settle(report(order, 'APPROVED'), NOW);
    const { id: refundId } = order.requestRefund({ reason: 'test', sealedAccount: null }, NOW);

    order.settle(
      report(order, 'APPROVED', { refunds: refunds([1000], { refundId, status: 'PENDING' }) }),
      NOW,
    );
    expect([order.state.status, order.state.checkAt > NOW]).toEqual(['PAID', true]);
    order.settle(report(order, 'APPROVED', { refunds: refunds([1000], { refundId, status }) }), NOW);

    expect([order.state.status, order.state.checkAt, order.refunds]).toMatchObject([
      expected,
      null,
      [{ status }],
    ]);
  });
});
