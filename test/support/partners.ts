import { ok } from './client.js';
import { payInWindow } from './money.js';
import { newEmail } from './world.js';

export function addPartner(world, details = {}) {
  return world.admin.post('/admin/partners', { kind: 'PARTNER', email: newEmail(), ...details });
}

export function addRule(world, details) {
  return world.admin.post('/admin/commission-rules', { type: 'PERCENT', ...details });
}

/** A new partner with a rule of their own, and what staff do with them. */
export async function earner(world, details = {}, rate = { percent: 10 }) {
  const partner = await ok(addPartner(world, details));
  const partnerId = partner.id;
  const path = `/admin/partners/${partnerId}`;
  /** Oldest first. */
  const entries = async (query = '') =>
    (await ok(world.admin.get(`/admin/commissions?partnerId=${partnerId}${query}`))).items.reverse();
  return {
    ...{ partner, partnerId, path, entries, referralCode: partner.code },
    rule: await ok(addRule(world, { partnerId, ...rate })),
    amounts: async (query = '') => (await entries(query)).map(({ amount }) => amount),
    dashboard: () => ok(world.admin.get(path)),
    payOut: (amount, request = {}, headers = {}) =>
      world.admin.post(
        '/admin/commission-payouts',
        { partnerId, amount, currency: 'KRW', ...request },
        headers,
      ),
  };
}

export async function purchase(world, user, price, request = {}, window = {}) {
  const order = await ok(user.post('/orders', { priceId: price.id, ...request }));
  return ok(payInWindow(world, user, order, window));
}

export function refund(world, { orderId }, request = {}) {
  return ok(world.admin.post(`/admin/orders/${orderId}/refunds`, { reason: 'Customer asked', ...request }));
}
