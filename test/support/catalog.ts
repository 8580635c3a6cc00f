import { ok } from './client.js';
import { MONTHLY, newPrice } from './shop.js';

export function catalogCalls(world) {
  const beside = ({ product }, { plan = {}, ...details } = {}) =>
    newPrice(world, { ...details, plan: { ...plan, product } });
  const addPrice = (plan, details) =>
    world.admin.post('/admin/prices', {
      licensePlanId: plan.id,
      name: 'Other',
      amount: 1000,
      currency: 'KRW',
      interval: MONTHLY,
      ...details,
    });
  async function shown({ product }, query = '', headers = {}) {
    return (await ok(world.stranger.get(`/catalog?${query}`, headers))).products.find(
      ({ id }) => id === product.id,
    );
  }

  return { beside, addPrice, shown };
}
