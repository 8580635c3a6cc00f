import { ok } from './client.js';
import { payInWindow } from './money.js';
import { DAY, later } from './world.js';

const reason = 'Simulation';

/**
 * What may happen to a customer. Each action takes the customer and a seeded number for its own choices,
 * and answers its last response, if it could make a request.
 */
export function actionsIn(world, { prices, coupons }) {
  const pick = (items, n) => items[n % items.length];
  const admin = (path, body = {}) => world.admin.post(`/admin${path}`, { reason, ...body });

  /** Finishes whatever an answer leaves for the buyer or for staff to do. */
  async function finish({ user }, request) {
    const answer = await request;
    const order = answer.body.order ?? answer.body;
    if (order.toss) return payInWindow(world, user, order);
    if (!order.isOpen || order.channel !== 'BANK_TRANSFER') return answer;
    const submitted = await user.post(`/orders/${order.orderId}/bank-transfers`, { reference: reason });
    return submitted.body.id ? admin(`/bank-transfers/${submitted.body.id}/approve`) : submitted;
  }

  const onSubscription = (act) => async (customer, n) => {
    const [latest] = (await ok(customer.user.get('/subscriptions'))).items;
    return latest && finish(customer, act(latest, customer, n));
  };
  const asOwner = (action, body = () => ({})) =>
    onSubscription(({ id }, { user }, n) => user.post(`/subscriptions/${id}/${action}`, body(n)));
  const asStaff = (action, body = () => ({})) =>
    onSubscription(({ id }, _customer, n) => admin(`/subscriptions/${id}/${action}`, body(n)));
  const buy =
    (path, body = () => ({})) =>
    (customer, n) =>
      finish(customer, customer.user.post(path, { priceId: customer.price.id, ...body(n) }));
  const refund =
    (body) =>
    async ({ user }, n) => {
      const order = pick((await ok(user.get('/orders?status=PAID&limit=2'))).items, n);
      return order && admin(`/orders/${order.orderId}/refunds`, body);
    };
  const anotherPrice = (n) => ({ priceId: pick(prices, n).id });
  const aCoupon = (n) => ({ couponCode: pick(coupons, n).code });
  const aProration = (n) => ({
    ...anotherPrice(n),
    proration: pick(['INVOICE_NOW', 'NEXT_INVOICE', 'WAIVE'], n >> 3),
  });

  const subscribe = buy('/subscriptions', (n) => (n % 3 === 0 ? aCoupon(n >> 2) : {}));
  return {
    subscribe,
    all: [
      ...[subscribe, subscribe, buy('/orders'), buy('/orders', () => ({ channel: 'BANK_TRANSFER' }))],
      asOwner('renew', (n) => ({ channel: pick(['CARD', 'WINDOW', 'BANK_TRANSFER'], n) })),
      ...Array(4).fill(asOwner('change-plan', anotherPrice)),
      asOwner('change-plan', (n) => ({ quantity: 1 + (n % 4) })),
      asStaff('change-plan', (n) => ({ ...aProration(n), when: 'NOW' })),
      asStaff('change-plan', (n) => ({ ...aProration(n), effectiveAt: later(world.now, 5 * DAY) })),
      ...[refund({}), refund({}), refund({ amount: 1234 }), refund({ prorated: true })],
      ...[asOwner('cancel'), asOwner('cancel', () => ({ immediately: true })), asOwner('reactivate')],
      asOwner('pause', () => ({ resumeAt: later(world.now, 25 * DAY) })),
      ...[asOwner('resume'), asOwner('coupon', aCoupon), asStaff('extend', () => ({ days: 4 }))],
      ...[asStaff('suspend'), asStaff('reinstate')],
      (customer) => finish(customer, customer.user.post('/credits/top-ups', { amount: 20_000 })),
      ({ user }) =>
        admin('/credits', {
          ownerType: 'USER',
          ownerId: user.id,
          amount: 7777,
          currency: 'KRW',
          expiresAt: later(world.now, 45 * DAY),
        }),
      async ({ user }) =>
        user.post('/payment-methods', await world.control('/toss/card', await ok(user.get('/me/billing')))),
    ],
  };
}
