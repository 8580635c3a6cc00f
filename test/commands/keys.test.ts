import { writeFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { decodeProtectedHeader } from 'jose';
import { ok, outcome } from '../support/client.js';
import { bulcServer } from '../support/command.js';
import { Desktop } from '../support/desktop.js';
import { PASSWORD, useWorld } from '../support/world.js';

const BULC_SECRET = 's'.repeat(32);
const world = useWorld({ BULC_SECRET });
const run = (args, secret = BULC_SECRET) =>
  bulcServer(['keys', ...args], { DATABASE_URL: world.sandbox.info.databaseUrl, BULC_SECRET: secret })
    .finished;
const keys = async (...args) => JSON.parse((await run(args)).stdout);
const kidOf = (token) => decodeProtectedHeader(token).kid;
const published = async (name) =>
  (await ok(world.stranger.get(`//.well-known/${name}.json`))).keys.map(({ kid }) => kid);

describe('bulc-server keys', () => {
  it('rotates the licence key under a running server without locking out a client that has both', async () => {
    const desktop = await Desktop.licensed(world, { allowOfflineDays: 30 });
    const [old] = await published('license-keys');
    await desktop.lic('validate');

    const { kid } = await keys('add');
    expect([await published('license-keys'), kidOf((await desktop.lic('heartbeat')).sessionToken)]).toEqual([
      [old, kid],
      old,
    ]);
    writeFileSync(desktop.file('both.pem'), (await run(['export', '--pem'])).stdout);
    const updated = { BULC_PUBLIC_KEY_FILE: desktop.file('both.pem') };

    await keys('activate', kid);
    await world.advance(0);
    expect([await desktop.outcome('heartbeat'), await desktop.outcome('verify', [], updated)]).toEqual([
      '20 UNKNOWN_KEY',
      '0',
    ]);
    const { sessionToken, offlineToken } = await desktop.lic('heartbeat', [], updated);
    expect([kidOf(sessionToken), kidOf(offlineToken), await desktop.outcome('verify', [], updated)]).toEqual([
      kid,
      kid,
      '0',
    ]);

    expect(await run(['retire', kid])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Activate another'),
    });
    await keys('retire', old);
    expect([await published('license-keys'), (await keys('export')).keys]).toMatchObject([[kid], [{ kid }]]);
    expect(await run(['activate', old])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('retired'),
    });
    expect(
      await world.sql('SELECT sealed_private_key FROM platform.signing_keys WHERE kid = $1', [old]),
    ).toEqual([{ sealed_private_key: null }]);
    expect(await world.actions(old)).toEqual(['signing-key.created', 'signing-key.retired']);
  });

  it('rotates the sign-in key without signing anybody out, even on an instance that has not caught up', async () => {
    const [user, lagging] = [await world.signUp(), await world.sandbox.addServer()];
    const [old] = await published('jwks');
    const { kid } = await keys('add', '--purpose', 'sign-in');
    await keys('activate', kid);
    expect(await published('jwks')).toEqual([kid, old]);

    const fresh = world.stranger.as(
      await ok(world.stranger.post('/auth/login', { email: user.email, password: PASSWORD })),
    );
    expect([
      kidOf(fresh.account.accessToken),
      await outcome(fresh.at(lagging).get('/me')),
      await outcome(user.get('/me')),
    ]).toEqual([kid, '200', '200']);

    await keys('retire', old);
    await world.advance(0);
    expect([
      await outcome(user.get('/me')),
      await outcome(world.stranger.post('/auth/refresh', user.account)),
    ]).toEqual(['401 UNAUTHORIZED', '200']);
  });

  it('adds nothing under a wrong BULC_SECRET', async () => {
    const before = await keys('list');

    expect(await run(['add'], 'x'.repeat(32))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('BULC_SECRET is not the one'),
    });
    expect(await keys('list')).toEqual(before);
  });
});
