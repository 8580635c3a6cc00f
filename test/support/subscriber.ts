import { afterEach } from '@jest/globals';
import { ok } from './client.js';
import { shopper } from './shop.js';

export async function cardRedirect(world, user, query = '') {
  const { customerKey } = await ok(user.get(`/me/billing${query}`));
  return world.control('/toss/card', { customerKey });
}

export async function saveCard(world, user, query = '') {
  return ok(user.post('/payment-methods', await cardRedirect(world, user, query)));
}

/** A new customer with a saved card, in front of a new product's price. */
export async function cardholder(world, details = {}) {
  const shop = await shopper(world, details);
  const { user, price } = shop;
  const orders = async () => (await ok(user.get('/orders?limit=200'))).items;
  return {
    ...shop,
    orders,
    card: await saveCard(world, user),
    subscribe: (request = {}, headers = {}) =>
      user.post('/subscriptions', { priceId: price.id, ...request }, headers),
    /** What Toss has really taken from this customer. */
    charged: async () => {
      const ids = (await orders()).map(({ orderId }) => orderId);
      return (await world.control('/toss/payments')).items
        .filter(({ orderId, approvedAt }) => ids.includes(orderId) && approvedAt)
        .map(({ totalAmount }) => totalAmount);
    },
  };
}

/** The same customer, subscribed. */
export async function subscriber(world, details = {}) {
  const shop = await cardholder(world, details);
  const first = await ok(shop.subscribe());
  const path = `/subscriptions/${first.id}`;
  return {
    ...shop,
    first,
    path,
    end: first.currentPeriodEnd,
    act: (action, body = {}) => shop.user.post(`${path}/${action}`, body),
    current: () => ok(shop.user.get(path)),
    license: () => shop.licenseNow(first),
    staffDo: (action, body = {}) =>
      ok(world.admin.post(`/admin/licenses/${first.licenseId}/${action}`, { reason: 'Test', ...body })),
  };
}

/** Tests share a clock and Toss's faults, so no card may be charged after its test. */
export function stopRenewalsAfterEach(world) {
  afterEach(async () => {
    const { items } = await ok(
      world.admin.get('/admin/subscriptions?renewsBefore=2999-01-01T00:00:00Z&limit=200'),
    );
    for (const { id } of items) await ok(world.admin.post(`/admin/subscriptions/${id}/cancel`, {}));
  });
}
