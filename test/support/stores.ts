import { ok } from './client.js';
import { ADMIN_API_KEY, automate, saasCalls } from './saas.js';
import { unique } from './world.js';

export const STORE_SETTINGS = {
  ADMIN_API_KEY,
  GUMROAD_WEBHOOK_SECRET: 'gumroad-url-secret-for-tests',
  LATPEED_WEBHOOK_SECRET: 'latpeed-url-secret-for-tests',
};

export const FOR_EVER = { hasAccess: true, plan: 'PRO', status: 'ACTIVE', expiresAt: null };
export const CANCELLED = { hasAccess: false, plan: 'NONE', status: 'CANCELLED' };

/** A new service that both stores sell, and what `user` has of it. */
export async function storeService(world, user) {
  const productId = `${unique('gum')}==`;
  const details = { code: unique('ppop'), name: 'PPOP Editor', gumroadProductId: productId };
  const { service } = await ok(automate(world, 'services', details));
  return {
    service,
    productId,
    ...saasCalls(world, user, service.code),
    purchases: async (query = '') =>
      (await ok(world.admin.get(`/admin/store-purchases?productId=${service.id}${query}`))).items,
  };
}

/** What became of a delivery, such as "APPLIED" or "IGNORED DUPLICATE". */
export async function fate(request) {
  const settled = await request;
  const { status, body } = settled.answer ?? settled;
  return status === 200 ? [body.status, body.reason ?? []].flat().join(' ') : `${status} ${body?.error}`;
}

export const replay = (world, id, body = {}) =>
  world.admin.post(`/admin/store-deliveries/${id}/replay`, body);

export const deliveries = async (world, query) =>
  (await ok(world.admin.get(`/admin/store-deliveries?${new URLSearchParams(query)}`))).items;
