import { describe, expect, it } from '@jest/globals';
import { SEALED_VALUE, SecretBox } from '../../dist/libs/platform/secrets/secret-box.js';
import { ok, outcome } from '../support/client.js';
import { bulcServer } from '../support/command.js';
import { enableSecondFactor } from '../support/second-factor.js';
import { fault, loseWebhooks, newPrice, REFUND_ACCOUNT, shopper } from '../support/shop.js';
import { saveCard } from '../support/subscriber.js';
import { until } from '../support/until.js';
import { PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({ BULC_WEBHOOK_PRIVATE_DESTINATIONS: 'allow' });
const [FIRST, SECOND, THIRD] = [process.env.TEST_SECRET, 'b'.repeat(32), 'c'.repeat(32)];

const rotate = (BULC_SECRET, BULC_NEW_SECRET) =>
  bulcServer(['rotate-secret'], {
    DATABASE_URL: world.sandbox.info.databaseUrl,
    BULC_SECRET,
    BULC_NEW_SECRET,
  }).finished;

/** From every table, whether or not its column is marked. */
async function sealedValues() {
  const values = {};
  for (const { name } of await world.sql(`SELECT relid::regclass::text AS name FROM pg_stat_user_tables`)) {
    const found = JSON.stringify(await world.sql(`SELECT * FROM ${name}`)).match(SEALED_VALUE);
    if (found) values[name] = found;
  }
  return values;
}

describe('bulc-server rotate-secret', () => {
  it('leaves nothing that a former secret opens, and everything working', async () => {
    const [user, price, shop] = [await world.signUp(), await newPrice(world), await shopper(world)];
    await saveCard(world, user);
    const { nextOtp, recoveryCodes } = await enableSecondFactor(user);
    const endpoint = await ok(
      world.admin.post('/admin/webhook-endpoints', {
        url: `${world.sandbox.info.sandboxUrl}/nothing`,
        events: ['license.revoked'],
      }),
    );
    await ok(world.admin.post(`/admin/webhook-endpoints/${endpoint.id}/rotate-secret`));
    const campaign = await ok(
      world.admin.post('/admin/redeem-campaigns', { name: 'Fair', planId: (await world.plan()).id }),
    );
    const { items: codes } = await ok(
      world.admin.post(`/admin/redeem-campaigns/${campaign.id}/codes`, { count: 1 }),
    );
    const order = await shop.buy({ method: 'VIRTUAL_ACCOUNT' });
    await world.control('/toss/deposit', { orderId: order.orderId });
    await until(async () => (await shop.orderNow(order)).status === 'PAID');
    await loseWebhooks(world);
    await fault(world, 'cancel', 'error', { times: 9 });
    expect(await outcome(shop.refund(order, { refundAccount: REFUND_ACCOUNT }))).toBe('202');
    const keys = await ok(world.stranger.get('//.well-known/license-keys.json'));

    expect(await rotate(FIRST, SECOND)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Stop them all'),
    });
    await world.sandbox.servers.pop().stop();
    const before = await sealedValues();
    expect(await rotate(THIRD, SECOND)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is not the one'),
    });
    expect(await sealedValues()).toEqual(before);
    expect([(await rotate(FIRST, SECOND)).code, (await rotate(SECOND, THIRD)).code]).toEqual([0, 0]);

    const { 'platform.kept_keys': kept, ...after } = await sealedValues();
    const opened = (values, secret) =>
      Object.values(values)
        .flat()
        .map((sealed) => new SecretBox({ secret }).open(sealed))
        .sort();
    expect(Object.keys(after)).toEqual(
      expect.arrayContaining([
        'billing.refunds',
        'billing.saved_cards',
        'identity.second_factors',
        'notifications.webhook_endpoints',
      ]),
    );
    expect([opened(after, THIRD), kept.length]).toEqual([opened(before, FIRST), 1]);
    world.expectedErrors.push('framework error');
    await expect(world.sandbox.addServer()).rejects.toThrow('is not the one');
    world.sandbox.servers.pop();

    await world.sandbox.addServer(Number(new URL(world.stranger.baseUrl).port), { BULC_SECRET: THIRD });
    expect(await ok(world.stranger.get('//.well-known/license-keys.json'))).toEqual(keys);
    expect(await outcome(user.post('/subscriptions', { priceId: price.id }))).toBe('201');
    expect(await outcome(user.post('/redeem', { code: codes[0].code }))).toMatch(/^20/);
    for (const otp of [nextOtp, recoveryCodes[0]])
      expect(
        await outcome(world.stranger.post('/auth/login', { email: user.email, password: PASSWORD, otp })),
      ).toBe('200');
    await fault(world, 'cancel', 'error', { times: 0 });
    await world.advance(3600);
    expect(await shop.orderNow(order)).toMatchObject({ status: 'REFUNDED' });
  });
});
