import { describe, expect, it } from '@jest/globals';
import { decodeJwt } from 'jose';
import { ok, outcome, race } from '../support/client.js';
import { shopper } from '../support/shop.js';
import { DAY, deviceCalls, useWorld } from '../support/world.js';

const world = useWorld();
const TOO_OFTEN = '403 TRANSFER_LIMIT_EXCEEDED';
const act = (id, action, extra = {}) =>
  world.admin.post(`/admin/licenses/${id}/${action}`, { reason: 'Ticket 9', ...extra });
const remove = ({ user, license }, device) =>
  ok(user.delete(`/licenses/${license.id}/activations/${device}`));
const revokedTokens = async ({ user, license }) =>
  (await ok(user.get(`/licenses/${license.id}/revoked-offline-tokens`))).items;

describe('a transfer limit', () => {
  const limited = (terms = {}) =>
    world.licensed({
      maxActivations: 1,
      maxTransfersPer30Days: 2,
      durationDays: 365,
      allowOfflineDays: 30,
      ...terms,
    });

  it('stops cycling for offline tokens, until 30 days after a removal; a recent device may come back', async () => {
    const customer = await limited();
    for (const device of ['a', 'b', 'c']) {
      await ok(customer.validate(device));
      await remove(customer, device);
      await world.advance(DAY);
    }

    expect(await outcome(customer.validate('d'))).toBe(TOO_OFTEN);
    expect(
      await outcome(
        customer.user.post('/licenses/offline-grants', {
          licenseId: customer.license.id,
          deviceFingerprint: 'd',
        }),
      ),
    ).toBe(TOO_OFTEN);
    await ok(customer.validate('c'));
    await remove(customer, 'c');
    await world.advance(27 * DAY - 0.001);
    expect(await outcome(customer.validate('d'))).toBe(TOO_OFTEN);
    await world.advance(0.001);
    expect(await outcome(customer.validate('d'))).toBe('200');
  });

  it('refuses a force whole, and does not count a removal by staff', async () => {
    const { user, license, validate, force, heartbeat } = await limited({ maxTransfersPer30Days: 0 });
    await ok(validate('old'));
    const deactivateActivationIds = (await ok(user.get(`/licenses/${license.id}`))).activations.map(
      ({ id }) => id,
    );

    expect([
      await outcome(force('new', { licenseId: license.id, deactivateActivationIds })),
      await outcome(heartbeat('old')),
    ]).toEqual([TOO_OFTEN, '200']);
    await ok(world.admin.delete(`/admin/licenses/${license.id}/activations/old`));
    expect(await outcome(validate('new'))).toBe('200');
  });

  it('is exact when ten devices want three freed slots with two transfers', async () => {
    const customer = await limited({ maxActivations: 3 });
    for (const device of ['a', 'b', 'c']) await ok(customer.validate(device));
    for (const device of ['a', 'b', 'c']) await remove(customer, device);

    expect(await race(10, (n) => customer.validate(`pc-${n}`))).toEqual({ 200: 2, [TOO_OFTEN]: 8 });
  });
});

describe('an override', () => {
  it('changes one licence, reaches both tokens at the next heartbeat, and is audited', async () => {
    const customer = await world.licensed({ maxActivations: 1, allowOfflineDays: 10 });
    const sibling = await world.issue(await world.signUp(), customer.plan);
    await ok(customer.validate('pc'));

    await ok(act(customer.license.id, 'override', { maxActivations: 2, entitlements: ['core', 'beta'] }));

    const { sessionToken, offlineToken } = await ok(customer.heartbeat('pc'));
    expect([sessionToken, offlineToken].map((token) => decodeJwt(token).ent)).toEqual(
      Array(2).fill(['core', 'beta']),
    );
    expect([await outcome(customer.validate('second')), await revokedTokens(customer)]).toMatchObject([
      '200',
      [{ reason: 'POLICY_CHANGED' }],
    ]);
    expect((await ok(world.admin.get(`/admin/licenses/${sibling.id}`))).maxActivations).toBe(1);
    expect(
      (await world.history(customer.license.id)).find(({ action }) => action === 'license.overridden'),
    ).toMatchObject({
      before: { maxActivations: 1, entitlements: ['core'] },
      after: { maxActivations: 2, entitlements: ['core', 'beta'] },
      reason: 'Ticket 9',
    });
  });

  it('never leaves a licence over its limits', async () => {
    const { license, validate, heartbeat } = await world.licensed();
    for (const device of ['a', 'b', 'c']) await world.advance(1).then(() => ok(validate(device)));

    expect((await act(license.id, 'override', { maxActivations: 1 })).body).toMatchObject({
      error: 'DEVICES_OVER_LIMIT',
      details: { excess: 2 },
    });
    expect((await ok(act(license.id, 'override', { maxConcurrentSessions: 1 }))).openSessions).toBe(1);
    expect([await outcome(heartbeat('a')), await outcome(heartbeat('c'))]).toEqual([
      '409 ALL_LICENSES_FULL',
      '200',
    ]);
    expect(await outcome(act(license.id, 'override', { maxActivation: 9 }))).toBe('400 VALIDATION_ERROR');
    expect(await outcome(act(license.id, 'override', {}))).toBe('400 VALIDATION_ERROR');
  });
});

describe('staff', () => {
  it('replace a key, after which the old one finds nothing and the devices go on', async () => {
    const { license, validate, heartbeat } = await world.licensed();
    await ok(validate('pc'));

    const { licenseKey } = await ok(act(license.id, 'replace-key'));

    const found = async (key) =>
      (await ok(world.admin.get(`/admin/licenses?licenseKey=${key}`))).items.length;
    expect([
      await found(license.licenseKey),
      await found(licenseKey),
      await outcome(heartbeat('pc')),
    ]).toEqual([0, 1, '200']);
  });

  it("revoke one device's offline tokens and no other's", async () => {
    const customer = await world.licensed({ allowOfflineDays: 10 });
    const [stolen, kept] = [await ok(customer.validate('stolen')), await ok(customer.validate('kept'))];

    await ok(act(customer.license.id, 'activations/stolen/revoke-offline-tokens'));

    expect(await revokedTokens(customer)).toMatchObject([
      { deviceFingerprint: 'stolen', reason: 'ADMIN_REQUEST' },
    ]);
    expect((await ok(customer.heartbeat('stolen'))).offlineToken).not.toBe(stolen.offlineToken);
    expect((await ok(customer.heartbeat('kept'))).offlineToken).toBe(kept.offlineToken);
  });

  it('transfer a licence with its subscription; the seller keeps the order, whose refund still revokes', async () => {
    const [seller, { id: ownerId, owner, member }] = [
      await shopper(world, { plan: { allowOfflineDays: 10, maxActivations: 1, maxTransfersPer30Days: 0 } }),
      await world.organization(),
    ];
    const order = await seller.buy();
    await ok(seller.validate('sellers-pc'));
    const { licenseKey } = await seller.licenseNow(order);
    const buyer = deviceCalls(member, seller.price.product);
    expect(await outcome(act(order.licenseId, 'transfer', { ownerType: 'USER', ownerId }))).toBe(
      '404 USER_NOT_FOUND',
    );

    await ok(act(order.licenseId, 'transfer', { ownerType: 'ORG', ownerId }));

    expect([
      await outcome(seller.heartbeat('sellers-pc')),
      await outcome(seller.user.get(`/subscriptions/${order.subscriptionId}`)),
    ]).toEqual(['404 LICENSE_NOT_FOUND', '403 ACCESS_DENIED']);
    const seen = JSON.stringify([
      await ok(owner.get(`/licenses/${order.licenseId}`)),
      await revokedTokens({ user: owner, license: { id: order.licenseId } }),
    ]);
    expect([seen.includes('sellers-pc'), seen.includes(licenseKey)]).toEqual([false, false]);
    expect([
      await outcome(buyer.validate('pc')),
      (await ok(owner.get(`/subscriptions/${order.subscriptionId}`))).ownerId,
    ]).toEqual(['200', ownerId]);
    await ok(seller.refund(order));
    expect(await outcome(buyer.heartbeat('pc'))).toBe('403 LICENSE_REVOKED');
  });
});
