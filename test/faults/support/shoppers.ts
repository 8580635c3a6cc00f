import { setTimeout as sleep } from 'node:timers/promises';
import { ok } from '../../support/client.js';
import { newPrice } from '../../support/shop.js';
import { saveCard } from '../../support/subscriber.js';

export const LIMITS = { devices: 2, runs: 3, partialRefund: 1000 };
const MOST_TRIES = 400;

/** Customers who buy, use and return licences, and try again at either server until they get an answer. */
export class Shoppers {
  /** What the customers were told, to hold the database to afterwards. */
  readonly told = { paid: new Set(), devices: new Map(), runs: new Map(), faults: [] };
  readonly attempts = new Map();
  retries = 0;
  private keys = 0;

  constructor(
    readonly world,
    readonly servers,
  ) {}

  async arrive(count) {
    const limits = [{ metric: 'runs', limit: LIMITS.runs, per: 'TOTAL' }];
    const terms = { maxActivations: LIMITS.devices, maxConcurrentSessions: 1, limits };
    this.once = await newPrice(this.world, {
      interval: null,
      plan: { ...terms, licenseType: 'PERPETUAL', durationDays: 0 },
    });
    this.daily = await newPrice(this.world, { interval: { unit: 'DAY', count: 1 }, plan: terms });
    this.users = await Promise.all(Array.from({ length: count }, () => this.world.signUp()));
    for (const user of this.users) {
      await saveCard(this.world, user);
      await ok(user.post('/subscriptions', { priceId: this.daily.id }));
      this.attempts.set(user.id, 1);
    }
  }

  async visit(random) {
    const user = this.users[random(this.users.length)];
    this.attempts.set(user.id, this.attempts.get(user.id) + 1);
    const post = (caller, path, body) => this.post(caller, path, body, random(2));
    const way = random(10);
    const order = await (way < 2
      ? this.subscribe(post, user)
      : this.buy(post, user, way < 4 ? this.daily : this.once, random));
    if (order?.status !== 'PAID') return;
    this.told.paid.add(order.orderId);

    if (way >= 4) await this.use(post, user, order.licenseId);
    const refund = [{}, { amount: LIMITS.partialRefund }][random(10)];
    if (refund)
      await post(this.world.admin, `/admin/orders/${order.orderId}/refunds`, {
        reason: 'Returned',
        ...refund,
      });
  }

  private async subscribe(post, user) {
    const answer = await post(user, '/subscriptions', { priceId: this.daily.id, additional: true });
    return answer.periods && { status: 'PAID', orderId: answer.periods[0].orderId };
  }

  /** Some close the browser before the redirect, and some load it twice. A daily price is bought again. */
  private async buy(post, user, price, random) {
    const { orderId, toss } = await post(user, '/orders', {
      priceId: price.id,
      additional: price === this.once,
    });
    if (!toss) return undefined;
    const redirect = await ok(this.world.controls.post('//toss/pay', { orderId, amount: toss.amount }));
    const confirms = Array.from({ length: [0, 2, 2][random(12)] ?? 1 }, () =>
      post(user, '/payments/confirm', redirect),
    );
    return (await Promise.all(confirms)).find(({ status }) => status === 'PAID');
  }

  /** More devices and more runs than the licence allows, all at once. */
  private async use(post, user, licenseId) {
    const [devices, runs] = [new Set(), []];
    this.told.devices.set(licenseId, devices);
    this.told.runs.set(licenseId, runs);
    const start = async (deviceFingerprint) => {
      const device = { licenseId, deviceFingerprint };
      if (!(await post(user, '/licenses/validate', device)).valid) return;
      devices.add(deviceFingerprint);
      await post(user, '/licenses/heartbeat', device);
      await post(user, '/licenses/release', device);
    };
    const run = async () => {
      const { used } = await post(user, '/usage/consume', {
        productCode: this.once.product.code,
        licenseId,
        metric: 'runs',
        amount: 2,
      });
      if (used) runs.push(2);
    };
    await Promise.all([start('a'), start('b'), run(), run()]);
    await Promise.all([start('b'), start('c')]);
  }

  private async post(caller, path, body, first) {
    const headers = { 'idempotency-key': `key-${this.keys++}` };
    for (let attempt = 0; attempt < MOST_TRIES; attempt++) {
      const answer = await caller
        .at(this.servers[(first + attempt) % this.servers.length])
        .post(path, body, headers)
        .catch((error) => (error.code ? undefined : Promise.reject(error)));
      if ([400, 401, 500].includes(answer?.status)) this.told.faults.push([path, answer.body]);
      if (answer && answer.status !== 503) return answer.body;
      this.retries++;
      if (attempt > 0) await sleep(150);
    }
    throw new Error(`No server answered ${path} in ${MOST_TRIES} tries`);
  }
}
