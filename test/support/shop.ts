import { ok } from './client.js';
import { deviceCalls } from './world.js';

export const MONTHLY = { unit: 'MONTH', count: 1 };
export const REFUND_ACCOUNT = { bank: '88', accountNumber: '110-123-456789', holderName: '김민' };

export async function newPrice(world, { plan: terms = {}, ...details } = {}) {
  const plan = await world.plan(terms);
  const request = {
    licensePlanId: plan.id,
    name: 'Monthly',
    amount: 110_000,
    currency: 'KRW',
    interval: MONTHLY,
    ...details,
  };
  return { ...(await ok(world.admin.post('/admin/prices', request))), plan, product: plan.product };
}

/** A new customer in front of a new product's price. */
export async function shopper(world, details = {}) {
  const [user, price] = await Promise.all([world.signUp(), newPrice(world, details)]);

  const order = (request = {}) => user.post('/orders', { priceId: price.id, ...request });
  /** Makes an order and finishes Toss's window; answers the redirect's values. */
  const pay = async (window = {}, request = {}) => {
    const { orderId, currency, toss } = await ok(order(request));
    return world.control('/toss/pay', { orderId, currency, amount: toss.amount, ...window });
  };
  const confirm = (redirect) => user.post('/payments/confirm', redirect);

  return {
    user,
    price,
    order,
    pay,
    confirm,
    buy: async (window = {}, request = {}) => ok(confirm(await pay(window, request))),
    refund: ({ orderId }, request = {}, headers = {}) =>
      world.admin.post(`/admin/orders/${orderId}/refunds`, { reason: 'Customer asked', ...request }, headers),
    orderNow: ({ orderId }) => ok(user.get(`/orders/${orderId}`)),
    licenseNow: ({ licenseId }) => ok(user.get(`/licenses/${licenseId}`)),
    subscriptionNow: ({ subscriptionId }) => ok(user.get(`/subscriptions/${subscriptionId}`)),
    licenses: async () => (await ok(user.get(`/me/licenses?productCode=${price.product.code}`))).licenses,
    atToss: async ({ orderId }) =>
      (await world.control('/toss/payments')).items.findLast((paid) => paid.orderId === orderId),
    ...deviceCalls(user, price.product),
  };
}

export function fault(world, operation, kind, details = {}) {
  return world.control('/toss/faults', { operation, fault: kind, times: 1, ...details });
}

export function loseWebhooks(world) {
  return world.control('/toss/webhooks', { enabled: false });
}

export function webhook(client, data) {
  return client.post('/webhooks/toss', {
    eventType: 'PAYMENT_STATUS_CHANGED',
    createdAt: '2027-01-01T09:00:00.123',
    data,
  });
}
