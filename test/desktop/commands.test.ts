import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, resolve } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { vacantPort } from '../../dist/apps/sandbox/ports.js';
import { ok } from '../support/client.js';
import { Desktop, shiftClock } from '../support/desktop.js';
import { DAY, HOUR, MINUTE, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
const unplugged = async () => ({ BULC_SERVER_URL: `http://127.0.0.1:${await vacantPort()}` });
const signIns = async ({ user }) =>
  (await ok(user.get('/me/sign-ins'))).items.filter(({ clientId }) => clientId);
const staff = ({ license }, action) =>
  ok(world.admin.post(`/admin/licenses/${license.id}/${action}`, { reason: 'Test' }));

describe('from login to verify', () => {
  it('writes session.json as the contract has it, and shows no secret on stderr', async () => {
    const desktop = await Desktop.licensed(world, { allowOfflineDays: 7, entitlements: ['core', '보고서'] });
    const { deviceFingerprint } = await desktop.run('bulc-lic', ['device-id']);
    const { license, plan } = desktop;
    expect(await desktop.run('bulc-auth', ['status'])).toMatchObject({
      code: 0,
      ok: true,
      signedIn: true,
      accessTokenExpiresAt: expect.any(String),
    });
    expect((await desktop.lic('list')).licenses).toMatchObject([{ id: license.id }]);
    expect((await desktop.run('bulc-lic', ['version'])).version).toMatch(/^\d+\.\d+\.\d+$/);

    const validated = await desktop.lic('validate');

    expect(validated).toMatchObject({
      code: 0,
      valid: true,
      licenseId: license.id,
      sessionPath: desktop.sessionPath,
    });
    expect(desktop.session).toEqual({
      schemaVersion: '2',
      productCode: plan.product.code,
      licenseId: license.id,
      deviceFingerprint,
      sessionToken: validated.sessionToken,
      status: 'ACTIVE',
      validUntil: license.validUntil,
      entitlements: ['core', '보고서'],
      offlineToken: validated.offlineToken,
      offlineTokenExpiresAt: validated.offlineTokenExpiresAt,
      issuedAt: validated.serverTime,
    });
    expect(
      await desktop.run('bulc-lic', ['verify', '--product', plan.product.code.toLowerCase()]),
    ).toMatchObject({
      code: 0,
      mode: 'online',
      entitlements: ['core', '보고서'],
    });
    expect((await desktop.lic('heartbeat')).sessionToken).toBe(desktop.session.sessionToken);
    expect(desktop.session.sessionToken).not.toBe(validated.sessionToken);
    expect(readdirSync(dirname(desktop.sessionPath))).toEqual(['session.json']);
    expect(statSync(desktop.file('Auth/tokens.dat')).mode & 0o777).toBe(0o600);
    expect(desktop.diagnostics).not.toMatch(/eyJ|code=|verifier/);
  });

  it('works with the device flow and with --out', async () => {
    const desktop = Object.assign(new Desktop(world), await world.licensed());
    await desktop.trustPublishedKeys();
    const { run, browser } = await desktop.beginLogin(['--device']);
    await (await browser.press('Sign in', { email: desktop.user.email, password: PASSWORD })).press('Allow');
    expect((await run.finished).code).toBe(0);
    const out = ['--out', '새 폴더/my session.json'];

    expect((await desktop.lic('validate', out)).sessionPath).toBe(desktop.file(out[1]));
    expect([await desktop.outcome('verify', out), await desktop.outcome('verify')]).toEqual([
      '0',
      '20 SESSION_NOT_FOUND',
    ]);
  });

  it('makes room with validate-force, and gives the session back with release', async () => {
    const desktop = await Desktop.licensed(world, { maxActivations: 1, allowOfflineDays: 7 });
    await ok(desktop.validate('old-laptop'));
    const { code, activeSessions } = await desktop.lic('validate');
    const [{ licenseId, activationId }] = activeSessions;

    const forced = await desktop.run('bulc-lic', [
      'validate-force',
      '--license',
      licenseId,
      '--deactivate',
      activationId,
    ]);

    expect([code, forced.code, await desktop.outcome('verify')]).toEqual([20, 0, '0']);
    expect(await desktop.lic('release')).toMatchObject({ code: 0, released: true });
    expect(await ok(desktop.user.get(`/licenses/${licenseId}`))).toMatchObject({
      usedActivations: 1,
      openSessions: 0,
    });
    expect([await desktop.outcome('verify'), await desktop.outcome('verify', ['--allow-offline'])]).toEqual([
      '20 TOKEN_MISSING',
      '0',
    ]);
  });
});

describe('signing in and out', () => {
  it('ignores a callback with another state, and reports a cancel and a timeout with 10', async () => {
    const desktop = new Desktop(world);
    const { run, browser } = await desktop.beginLogin();
    await browser.press('Cancel');

    expect((await fetch(`${browser.url.origin}/callback?code=planted&state=other`)).status).toBe(404);
    await fetch(browser.url);
    expect(await run.finished).toMatchObject({ code: 10, stdout: expect.stringContaining('ACCESS_DENIED') });
    expect(await desktop.run('bulc-auth', ['login', '--no-browser', '--timeout', '0.2'])).toMatchObject({
      code: 10,
      errorCode: 'LOGIN_TIMEOUT',
    });
  });

  it('keeps the user signed in when six commands must refresh at once', async () => {
    const desktop = await Desktop.licensed(world);
    const stored = JSON.parse(readFileSync(desktop.file('Auth/tokens.dat'), 'utf8'));
    stored.tokens.accessTokenExpiresAt = '2020-01-01T00:00:00Z';
    writeFileSync(desktop.file('Auth/tokens.dat'), JSON.stringify(stored));

    const outcomes = await Promise.all(Array.from({ length: 6 }, () => desktop.outcome('validate')));

    expect([outcomes, await desktop.outcome('verify')]).toEqual([Array(6).fill('0'), '0']);
    const [{ id }] = await signIns(desktop);
    expect(await world.sql('SELECT 1 FROM identity.refresh_tokens WHERE sign_in_id = $1', [id])).toHaveLength(
      2,
    );
  });

  it('ends the sign-in at the server on logout and on a second login, and logs out offline too', async () => {
    const desktop = await Desktop.licensed(world);
    await desktop.login();
    expect(await signIns(desktop)).toHaveLength(1);

    expect(await desktop.run('bulc-auth', ['logout'])).toEqual({ code: 0, ok: true });
    expect([await signIns(desktop), await desktop.run('bulc-auth', ['status'])]).toMatchObject([
      [],
      { code: 10, signedIn: false },
    ]);
    await desktop.login();
    expect((await desktop.run('bulc-auth', ['logout'], await unplugged())).code).toBe(0);
    expect(existsSync(desktop.file('Auth/tokens.dat'))).toBe(false);
  });

  it('uses the keyring where there is one, and a private file where it fails', async () => {
    const desktop = Object.assign(new Desktop(world), await world.licensed());
    const keyring = {
      PATH: `${resolve('test/fixtures/keyring')}:${process.env.PATH}`,
      KEYRING_FILE: desktop.file('keyring'),
    };
    Object.assign(desktop.environment, keyring, { BULC_HOME: '', HOME: desktop.home });
    const stored = () => readFileSync(desktop.file('.local/state/bulc/Auth/tokens.dat'), 'utf8');
    const broken = { KEYRING_FILE: desktop.file('no/such/folder') };

    await desktop.login();
    expect([stored().includes('refreshToken'), await desktop.outcome('list')]).toEqual([false, '0']);
    expect(await desktop.outcome('list', [], broken)).toBe('10 TOKENS_UNREADABLE');
    await desktop.run('bulc-auth', ['logout']);
    expect(existsSync(keyring.KEYRING_FILE)).toBe(false);

    Object.assign(desktop.environment, broken);
    await desktop.login();
    expect([stored().includes('refreshToken'), await desktop.outcome('list')]).toEqual([true, '0']);
  });
});

describe('exit codes', () => {
  it('are 10 without a sign-in, with a damaged store, and once the sign-in was ended', async () => {
    const desktop = await Desktop.licensed(world);
    await ok(desktop.user.delete('/me/sign-ins'));

    expect(await desktop.outcome('validate', [], shiftClock(20 * MINUTE))).toBe('10 SIGN_IN_ENDED');
    expect(await desktop.outcome('validate')).toBe('10 NOT_SIGNED_IN');
    writeFileSync(desktop.file('Auth/tokens.dat'), '{"tokens": "eyJ');
    expect(await desktop.outcome('list')).toBe('10 TOKENS_UNREADABLE');
  });

  it('are 20 for a refusal, which clears the stored tokens', async () => {
    const desktop = await Desktop.licensed(world, { allowOfflineDays: 7 });
    await desktop.lic('validate');
    expect(await desktop.outcome('validate', ['--license', desktop.plan.id])).toBe('20 LICENSE_NOT_FOUND');
    expect(await desktop.outcome('verify')).toBe('0');
    await staff(desktop, 'revoke');

    expect(await desktop.lic('heartbeat')).toMatchObject({
      code: 20,
      valid: false,
      errorCode: 'LICENSE_REVOKED',
    });
    expect(await desktop.outcome('verify', ['--allow-offline'])).toBe('20 SESSION_NOT_FOUND');
  });

  it('are 30 when the network is down, which leaves the session and the sign-in', async () => {
    const [desktop, down] = [await Desktop.licensed(world, { allowOfflineDays: 7 }), await unplugged()];
    await desktop.lic('validate');
    const before = desktop.session;
    const tomorrow = { ...down, ...shiftClock(DAY) };

    for (const command of ['validate', 'heartbeat', 'release'])
      expect(await desktop.outcome(command, [], tomorrow)).toBe('30 NETWORK_ERROR');
    expect([
      (await desktop.run('bulc-auth', ['login', '--no-browser'], down)).code,
      (await desktop.run('bulc-auth', ['status'], tomorrow)).code,
    ]).toEqual([30, 0]);

    expect([desktop.session, await desktop.outcome('verify', [], tomorrow)]).toEqual([before, '20 EXPIRED']);
    expect(await desktop.lic('verify', ['--allow-offline'], tomorrow)).toMatchObject({
      code: 0,
      mode: 'offline',
      entitlements: ['core'],
    });
  });

  it.each([
    [500, '{}', 'SERVER_ERROR'],
    [429, '{}', 'RATE_LIMITED'],
    [403, '<h1>Blocked by your proxy</h1>', 'UNEXPECTED_ANSWER'],
    [200, '{"valid": true}', 'UNEXPECTED_ANSWER'],
  ])('are 40 for HTTP %i with %s, which leaves the session too', async (status, body, errorCode) => {
    const desktop = await Desktop.licensed(world);
    await desktop.lic('validate');
    const server = createServer((_request, response) => response.writeHead(status).end(body)).listen(
      0,
      '127.0.0.1',
    );
    await once(server, 'listening');

    const outcome = await desktop.outcome('heartbeat', [], {
      BULC_SERVER_URL: `http://127.0.0.1:${server.address().port}`,
    });
    server.close();

    expect([outcome, await desktop.outcome('verify')]).toEqual([`40 ${errorCode}`, '0']);
  });

  it.each([
    [[], 'one of these commands'],
    [['constructor'], 'one of these commands'],
    [['validate'], '--product is required'],
    [['validate', '--product'], 'argument missing'],
    [['validate', '--prodcut', 'BULC'], '--prodcut'],
    [['validate', '--product', '../../etc'], 'product code'],
    [['validate', '--product', 'BULC', '--license', '42'], 'UUID'],
    [['validate-force', '--product', 'BULC'], '--deactivate'],
    [['version', 'extra'], 'too many'],
    [['run', '--product', 'BULC'], 'missing'],
    [['offline-import', 'absent.json'], 'no file'],
  ])('are 50, with JSON that names the cause, for %j', async (args, cause) => {
    expect(await new Desktop(world).run('bulc-lic', args)).toMatchObject({
      code: 50,
      ok: false,
      errorMessage: expect.stringContaining(cause),
    });
  });
});

describe('a clock that is set back', () => {
  it('is refused beyond two minutes behind the latest time seen, until it is right or the server is reached', async () => {
    const desktop = await Desktop.licensed(world, { allowOfflineDays: 7 });
    await desktop.lic('validate');
    const verifyAt = (seconds) => desktop.outcome('verify', ['--allow-offline'], shiftClock(seconds));

    expect([await verifyAt(-MINUTE), await verifyAt(-3 * MINUTE)]).toEqual(['0', '20 CLOCK_SET_BACK']);
    expect([await verifyAt(DAY), await verifyAt(HOUR), await verifyAt(DAY)]).toEqual([
      '0',
      '20 CLOCK_SET_BACK',
      '0',
    ]);
    expect([await verifyAt(8 * DAY), await verifyAt(2 * DAY)]).toEqual(['20 EXPIRED', '20 CLOCK_SET_BACK']);
    expect(await desktop.outcome('validate', [], shiftClock(-HOUR))).toBe('20 CLOCK_SET_BACK');
    expect([await desktop.outcome('validate'), await verifyAt(0)]).toEqual(['0', '0']);
  });
});

describe('--license without --product', () => {
  it('finds the session file, so that a release or a refusal reaches it', async () => {
    const desktop = await Desktop.licensed(world, { allowOfflineDays: 7 });
    const byLicense = (name) => desktop.run('bulc-lic', [name, '--license', desktop.license.id]);
    await byLicense('validate');

    await byLicense('release');
    expect(await desktop.outcome('verify')).toBe('20 TOKEN_MISSING');

    await ok(world.admin.post(`/admin/licenses/${desktop.license.id}/revoke`, { reason: 'Test' }));
    await byLicense('heartbeat');
    expect(await desktop.outcome('verify', ['--allow-offline'])).toBe('20 SESSION_NOT_FOUND');
  });
});
