import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { Desktop, shiftClock } from '../support/desktop.js';
import { DAY, useWorld } from '../support/world.js';

const world = useWorld();
const grant = ({ user, plan }, deviceFingerprint) =>
  user.post('/licenses/offline-grants', { productCode: plan.product.code, deviceFingerprint });

/** A machine that never signs in, and its request file. */
async function airGapped(connected) {
  const machine = Object.assign(new Desktop(world), { plan: connected.plan });
  await machine.trustPublishedKeys();
  const { requestPath } = await machine.lic('offline-request', ['--name', '격리 PC']);
  const fetchGrant = async (name = 'grant.json') =>
    (await connected.run('bulc-lic', ['offline-grant', requestPath, '--out', name])).grantPath;
  return { machine, requestPath, fetchGrant };
}

describe('an air-gapped machine', () => {
  it('is licensed by two files, takes a slot but no session, and runs until the grant ends', async () => {
    const connected = await Desktop.licensed(world, { allowOfflineDays: 20, maxConcurrentSessions: 1 });
    await ok(connected.validate('busy'));
    const { machine, fetchGrant } = await airGapped(connected);

    expect(await machine.lic('offline-import', [await fetchGrant()])).toMatchObject({
      code: 0,
      mode: 'offline',
      sessionPath: machine.sessionPath,
    });

    expect(await ok(connected.user.get(`/licenses/${connected.license.id}`))).toMatchObject({
      usedActivations: 2,
      openSessions: 1,
      activations: expect.arrayContaining([expect.objectContaining({ deviceDisplayName: '격리 PC' })]),
    });
    const verifyOn = (day) => machine.outcome('verify', ['--allow-offline'], shiftClock(day * DAY));
    expect([await machine.outcome('verify'), await verifyOn(19), await verifyOn(20)]).toEqual([
      '20 TOKEN_MISSING',
      '0',
      '20 EXPIRED',
    ]);
  });

  it("takes the API's answer as its grant, however Windows saved it", async () => {
    const connected = await Desktop.licensed(world, { allowOfflineDays: 20 });
    const { machine, requestPath } = await airGapped(connected);
    const text = `\uFEFF${JSON.stringify(await ok(connected.user.post('/licenses/offline-grants', readFileSync(requestPath, 'utf8'))), null, 2).replaceAll('\n', '\r\n')}`;

    for (const bytes of [
      Buffer.from(text),
      Buffer.from(text, 'utf16le'),
      Buffer.from(text, 'utf16le').swap16(),
    ]) {
      writeFileSync(machine.file('grant.json'), bytes);
      expect((await machine.run('bulc-lic', ['offline-import', 'grant.json'])).code).toBe(0);
    }
  });

  it("keeps its grant when handed another machine's, or the wrong file", async () => {
    const connected = await Desktop.licensed(world, { allowOfflineDays: 20 });
    const { machine, requestPath, fetchGrant } = await airGapped(connected);
    await machine.lic('offline-import', [await fetchGrant()]);
    writeFileSync(machine.file('other.json'), JSON.stringify(await ok(grant(connected, 'other-machine'))));

    expect([
      await machine.outcome('offline-import', ['other.json']),
      await machine.outcome('offline-import', [requestPath]),
    ]).toEqual(['20 WRONG_DEVICE', '50 WRONG_FILE']);
    expect(await machine.outcome('verify', ['--allow-offline'])).toBe('0');
  });

  it('gets over a clock that was once ahead with a new grant, but not with the old one', async () => {
    const { machine, fetchGrant } = await airGapped(await Desktop.licensed(world, { allowOfflineDays: 20 }));
    const old = await fetchGrant('old.json');
    await machine.lic('offline-import', [old]);
    await machine.lic('verify', ['--allow-offline'], shiftClock(400 * DAY));
    // Tokens count time in whole seconds.
    await sleep(1000);

    expect([
      await machine.outcome('offline-import', [old]),
      await machine.outcome('offline-import', [await fetchGrant()]),
    ]).toEqual(['20 CLOCK_SET_BACK', '0']);
  });
});

describe('offline grants', () => {
  it('take exactly the free slots when twenty are asked for at once', async () => {
    const customer = await world.licensed({
      allowOfflineDays: 20,
      maxActivations: 3,
      maxConcurrentSessions: 1,
    });

    expect(await race(20, (n) => grant(customer, `pc-${n}`))).toEqual({
      200: 3,
      '403 ACTIVATION_LIMIT_EXCEEDED': 17,
    });
  });

  it('are refused, taking no slot, on a plan without offline use and in grace', async () => {
    const [online, ending] = [await world.licensed(), await world.licensed({ allowOfflineDays: 20 })];
    expect(await outcome(grant(online, 'pc'))).toBe('403 OFFLINE_NOT_ALLOWED');
    await world.moveTo(ending.license.validUntil);

    expect(await outcome(grant(ending, 'pc'))).toBe('403 OFFLINE_NOT_ALLOWED');
    expect((await ok(ending.user.get(`/licenses/${ending.license.id}`))).usedActivations).toBe(0);
  });
});
