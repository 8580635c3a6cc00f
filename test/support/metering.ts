import { Temporal } from 'temporal-polyfill';
import { ok } from './client.js';

export const calls = (limit, per, more = {}) => ({ metric: 'calls', limit, per, ...more });

/** A user's calls about one product's quotas. */
export function usageCalls(user, { code: productCode }) {
  const body = (amount, more) => ({ productCode, metric: 'calls', amount, ...more });
  const read = (path, query = '') => ok(user.get(`/usage${path}?productCode=${productCode}&${query}`));
  return {
    consume: (amount, more = {}, headers = {}) => user.post('/usage/consume', body(amount, more), headers),
    check: (amount, more = {}) => ok(user.post('/usage/check', body(amount, more))),
    read,
    used: async (query) => (await read('', query)).limits.map(({ used }) => used),
  };
}

export async function meteringService(world) {
  const { key } = await ok(world.admin.post('/admin/api-keys', { name: 'Meter', scopes: ['usage:write'] }));
  const service = world.stranger.as({ accessToken: key });
  return (action, body, headers = {}) =>
    service.post(`/admin/usage/${action}`, { metric: 'calls', ...body }, headers);
}

/** So that no test meets the end of a month by chance. */
export function startOfNextMonth(world) {
  const today = Temporal.Instant.from(world.now).toZonedDateTimeISO('Asia/Seoul');
  return new Date(today.with({ day: 1 }).add({ months: 1 }).startOfDay().epochMilliseconds).toISOString();
}

/** A new customer with a perpetual licence that has these limits. */
export async function meteredLicense(world, limits) {
  const { user, plan, license } = await world.licensed({
    licenseType: 'PERPETUAL',
    limits,
    values: { support: 'mail' },
  });
  const path = `/admin/licenses/${license.id}`;
  return {
    ...{ user, plan, license, path, ...usageCalls(user, plan.product) },
    serve: async (action, body, headers) =>
      (await meteringService(world))(action, { licenseId: license.id, ...body }, headers),
    staffDo: (action, body = {}) => ok(world.admin.post(`${path}/${action}`, { reason: 'Test', ...body })),
    alerts: async () =>
      (await world.history(license.id))
        .filter(({ action }) => action === 'license.usage-threshold-crossed')
        .map(({ after }) => after.threshold),
  };
}
