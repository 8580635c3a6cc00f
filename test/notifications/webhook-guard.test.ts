import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ok } from '../support/client.js';
import { until } from '../support/until.js';
import { Receiver } from '../support/webhook-receiver.js';
import { useWorld, World } from '../support/world.js';

const world = useWorld();
const receiver = new Receiver();
beforeAll(() => receiver.start());
afterAll(() => receiver.stop());

describe('by default, a loopback destination', () => {
  it('cannot be registered', async () => {
    const { status, body } = await world.admin.post('/admin/webhook-endpoints', { url: receiver.url });

    expect([status, body.details[0].field]).toEqual([400, 'url']);
    expect(body.message).toContain('BULC_WEBHOOK_PRIVATE_DESTINATIONS');
  });

  it('is not called, even if it was registered while that was allowed', async () => {
    const lenient = new World();
    try {
      const DATABASE_URL = world.sandbox.info.databaseUrl;
      await lenient.start({ DATABASE_URL, BULC_WEBHOOK_PRIVATE_DESTINATIONS: 'allow' });
      await receiver.register(lenient);
    } finally {
      await lenient.stop();
    }

    const { id } = await ok(world.admin.post(`${receiver.path}/test`));
    const error = await until(
      async () => (await ok(world.admin.get(`/admin/webhook-deliveries/${id}`))).lastError,
    );

    expect([error, receiver.requests]).toEqual([expect.stringMatching(/^Refused/), []]);
    expect((await world.admin.put(receiver.path, { url: `${receiver.url}/other` })).status).toBe(400);
  });
});
