import { createHash } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { calculateJwkThumbprint, createLocalJWKSet, decodeJwt, jwtVerify } from 'jose';
import { ok, outcome } from '../support/client.js';
import { DAY, later, useWorld } from '../support/world.js';

const world = useWorld();
const keySet = (name = 'license-keys') => ok(world.stranger.get(`//.well-known/${name}.json`));
const verify = async (token, audience) =>
  jwtVerify(token, createLocalJWKSet(await keySet()), { algorithms: ['RS256'], audience });
const lifeOf = (token) => decodeJwt(token).exp - decodeJwt(token).iat;
const hashOf = (token) => createHash('sha256').update(token).digest('hex');

describe('a session token', () => {
  it('verifies with jose and has exactly the promised claims, on real time', async () => {
    await world.advance(100 * DAY);
    const { license, plan, validate, heartbeat } = await world.licensed({ entitlements: ['core', '보고서'] });

    for (const verdict of [await ok(validate('pc')), await ok(heartbeat('pc'))]) {
      const { payload, protectedHeader } = await verify(verdict.sessionToken, plan.product.code);
      expect(protectedHeader).toEqual({ alg: 'RS256', typ: 'JWT', kid: (await keySet()).keys[0].kid });
      expect(payload).toEqual({
        iss: world.sandbox.info.serverUrl,
        aud: plan.product.code,
        sub: license.id,
        dfp: 'pc',
        ent: ['core', '보고서'],
        iat: expect.closeTo(Date.now() / 1000, -2),
        exp: payload.iat + 900,
        jti: expect.any(String),
      });
      expect(Date.parse(verdict.serverTime) / 1000).toBeCloseTo(Date.now() / 1000, -2);
    }
  });

  it('ends with the grace', async () => {
    const { license, validate, heartbeat } = await world.licensed();
    await world.moveTo(later(license.graceUntil, -100));

    expect([
      lifeOf((await ok(validate('pc'))).sessionToken),
      lifeOf((await ok(heartbeat('pc'))).sessionToken),
    ]).toEqual([100, 100]);
  });

  it('is refused as an access token, and an access token does not pass for one', async () => {
    const { user, validate } = await world.licensed({ allowOfflineDays: 7 });
    const { sessionToken, offlineToken } = await ok(validate('pc'));

    for (const accessToken of [sessionToken, offlineToken]) {
      expect(await outcome(world.stranger.as({ accessToken }).get('/me/licenses'))).toBe('401 UNAUTHORIZED');
    }
    await expect(verify(user.account.accessToken, undefined)).rejects.toThrow('no applicable key');
  });
});

describe('the keys', () => {
  it('are 2048-bit, named by thumbprint, published without private parts and stored encrypted', async () => {
    for (const name of ['license-keys', 'jwks']) {
      const [key] = (await keySet(name)).keys;
      expect(Object.keys(key).sort()).toEqual(['alg', 'e', 'kid', 'kty', 'n', 'use']);
      expect(Buffer.from(key.n, 'base64url')).toHaveLength(256);
      expect(key.kid).toBe(await calculateJwkThumbprint(key));
    }
    expect(JSON.stringify(await world.sql('SELECT * FROM platform.signing_keys'))).not.toMatch(
      /PRIVATE KEY|"d":/,
    );
  });
});

describe('an offline token', () => {
  it('exists only if the plan allows it', async () => {
    const { validate } = await world.licensed({ allowOfflineDays: 0 });

    expect(await ok(validate('pc'))).toMatchObject({ offlineToken: null, offlineTokenExpiresAt: null });
  });

  it('cannot be taken for a session token', async () => {
    const { plan, validate } = await world.licensed({ allowOfflineDays: 7 });
    const { offlineToken, offlineTokenExpiresAt } = await ok(validate('pc'));

    const { payload } = await verify(offlineToken, `${plan.product.code}:offline`);
    expect(payload).toMatchObject({
      typ: 'offline',
      dfp: 'pc',
      exp: Date.parse(offlineTokenExpiresAt) / 1000,
    });
    expect(lifeOf(offlineToken)).toBe(7 * DAY);
    await expect(verify(offlineToken, plan.product.code)).rejects.toThrow('"aud"');
  });

  it('is signed anew at half its life or when the dates change, never outlives the licence, and ends in grace', async () => {
    const { license, validate, heartbeat } = await world.licensed({ durationDays: 12, allowOfflineDays: 10 });
    const next = async (call = heartbeat) => (await ok(call('pc'))).offlineToken;
    const first = await next(validate);

    await world.advance(5 * DAY - 0.001);
    expect([await next(), await next(validate)]).toEqual([first, first]);
    await world.advance(0.001);
    expect(lifeOf(await next())).toBe(7 * DAY);

    const { validUntil } = await ok(
      world.admin.post(`/admin/licenses/${license.id}/extend`, { days: 1, reason: 'Outage' }),
    );
    expect(lifeOf(await next())).toBe(8 * DAY);
    await world.moveTo(validUntil);
    expect(await next()).toBeNull();
  });

  it.each([
    ['USER_REQUEST', ({ user, license }) => user.delete(`/licenses/${license.id}/activations/pc`)],
    ['ADMIN_REQUEST', ({ license }) => world.admin.delete(`/admin/licenses/${license.id}/activations/pc`)],
    [
      'LICENSE_SUSPENDED',
      ({ license }) => world.admin.post(`/admin/licenses/${license.id}/suspend`, { reason: 'x' }),
    ],
    [
      'LICENSE_REVOKED',
      ({ license }) => world.admin.post(`/admin/licenses/${license.id}/revoke`, { reason: 'x' }),
    ],
    [
      'FORCE_VALIDATE',
      async ({ user, license, force }) => {
        const { activations } = await ok(user.get(`/licenses/${license.id}`));
        return force('new', { licenseId: license.id, deactivateActivationIds: [activations[0].id] });
      },
    ],
  ])('is revoked on %s, with the replaced one that still runs', async (reason, act) => {
    const customer = await world.licensed({ allowOfflineDays: 10 });
    const tokens = [(await ok(customer.validate('pc'))).offlineToken];
    await world.advance(6 * DAY);
    tokens.push((await ok(customer.heartbeat('pc'))).offlineToken);

    await ok(act(customer));

    const { items } = await ok(customer.user.get(`/licenses/${customer.license.id}/revoked-offline-tokens`));
    expect(items.map((item) => [item.tokenHash, item.reason]).sort()).toEqual(
      tokens.map((token) => [hashOf(token), reason]).sort(),
    );
  });
});
