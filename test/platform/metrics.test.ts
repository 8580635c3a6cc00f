import { beforeAll, describe, expect, it } from '@jest/globals';
import { vacantPort } from '../../dist/apps/sandbox/ports.js';
import { ok, outcome } from '../support/client.js';
import { useDatabaseRelay } from '../support/database-relay.js';
import { fault, loseWebhooks, shopper } from '../support/shop.js';
import { until } from '../support/until.js';
import { HOUR, newEmail, useWorld } from '../support/world.js';

const relay = useDatabaseRelay();
beforeAll(async () => void (relay.environment.BULC_METRICS_PORT = String(await vacantPort())));
const world = useWorld(relay.environment, { timers: true });

async function scrape() {
  const text = await (await fetch(`http://127.0.0.1:${relay.environment.BULC_METRICS_PORT}/metrics`)).text();
  return Object.fromEntries(
    [...text.matchAll(/^(\w.*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}

describe('metrics', () => {
  it('are not on the public port, even for an administrator', async () => {
    expect(await outcome(world.admin.get('//metrics'))).toBe('404 NOT_FOUND');
  });

  it('count verdicts, and requests by route without their ids', async () => {
    const { user, license, validate, heartbeat } = await world.licensed({
      maxActivations: 1,
      maxConcurrentSessions: 1,
    });
    for (const call of [() => validate('a'), () => validate('b'), () => heartbeat('a'), () => heartbeat('a')])
      await call();
    await user.get(`/licenses/${license.id}`);
    await user.get(`/no-route/${license.id}`);

    const figures = await scrape();
    expect(figures).toMatchObject({
      'bulc_verdicts_total{call="validate",verdict="OK"}': 1,
      'bulc_verdicts_total{call="validate",verdict="ACTIVATION_LIMIT_EXCEEDED"}': 1,
      'bulc_verdicts_total{call="heartbeat",verdict="OK"}': 2,
      'bulc_request_seconds_count{method="GET",route="/api/v1/licenses/:id",status="200"}': 1,
      bulc_database_up: 1,
    });
    expect(Object.keys(figures).join()).not.toContain(license.id);
  });

  it('show a payment of unknown outcome until it is settled', async () => {
    const shop = await shopper(world);
    await loseWebhooks(world);
    await fault(world, 'confirm', 'drop-response');
    await fault(world, 'lookup', 'error');
    expect(await outcome(shop.confirm(await shop.pay()))).toBe('202');

    expect((await scrape()).bulc_payments_unknown).toBe(1);
    await world.advance(HOUR);
    expect((await scrape()).bulc_payments_unknown).toBe(0);
  });

  it('show mail and notices that cannot leave', async () => {
    world.expectedErrors.push('job failed');
    const [user, plan] = [await world.signUp(), await world.plan()];
    await world.advance(0);
    expect(await scrape()).toMatchObject({ 'bulc_queue_lag_seconds{queue="mail"}': 0 });
    await world.control('/smtp', { enabled: false });
    await ok(world.stranger.post('/auth/send-verification', { email: newEmail() }));
    await world.issue(user, plan);
    await world.advance(0);
    await world.advance(2);

    const figures = await scrape();
    expect(figures).toMatchObject({
      'bulc_queue_jobs{queue="mail"}': 1,
      'bulc_delivery_lag_seconds{kind="notices"}': 2,
    });
    expect(figures['bulc_queue_lag_seconds{queue="mail"}']).toBeGreaterThan(0);
  });

  it('are still served with the database away, while the jobs fall behind', async () => {
    world.expectedErrors.push('sweep failed', 'job failed', 'queue error');
    relay.refuse();
    await until(async () => (await scrape())['bulc_job_lag_seconds{name="keys-LICENSE"}'] > 1);
    const figures = await scrape();
    await relay.open();

    expect([figures.bulc_database_up, figures.bulc_payments_unknown]).toEqual([0, undefined]);
    await until(async () => (await scrape())['bulc_job_lag_seconds{name="keys-LICENSE"}'] === 0);
  });
});
