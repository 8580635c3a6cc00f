import { existsSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { vacantPort } from '../../dist/apps/sandbox/ports.js';
import { ok } from '../support/client.js';
import { Desktop, shiftClock } from '../support/desktop.js';
import { until } from '../support/until.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
/** Runs until its stdin ends, and then exits with 7. */
const SIMULATION = `console.log('started', process.argv[1], process.env.BULC_SESSION_FILE); process.stdin.resume().on('end', () => process.exit(7))`;
const openSessions = async ({ user, license }) =>
  (await ok(user.get(`/licenses/${license.id}`))).openSessions;

async function simulate(desktop, flags = [], environment = {}) {
  const args = [
    'run',
    '--product',
    desktop.plan.product.code,
    '--interval',
    '0.2',
    ...flags,
    '--',
    process.execPath,
    '-e',
    SIMULATION,
    '--',
    '--out $(x)',
  ];
  const run = desktop.start('bulc-lic', args, environment);
  await until(() => run.stdout || run.code !== undefined);
  return Object.assign(run, { finish: () => (run.child.stdin.end(), run.finished) });
}

async function nextRenewal(desktop) {
  const current = () => existsSync(desktop.sessionPath) && desktop.session.sessionToken;
  const before = current();
  await until(() => current() && current() !== before);
}

describe('bulc-lic run', () => {
  it('renews the session while the program runs, releases it, and passes on the output and the exit code', async () => {
    const desktop = await Desktop.licensed(world);
    const run = await simulate(desktop);
    await nextRenewal(desktop);
    expect([await openSessions(desktop), await desktop.outcome('verify')]).toEqual([1, '0']);

    expect(await run.finish()).toMatchObject({
      code: 7,
      stdout: `started --out $(x) ${desktop.sessionPath}\n`,
    });
    expect([await openSessions(desktop), await desktop.outcome('verify')]).toEqual([0, '20 TOKEN_MISSING']);
  });

  it('passes SIGTERM on, and still releases', async () => {
    const desktop = await Desktop.licensed(world);
    const run = await simulate(desktop);

    run.child.kill('SIGTERM');

    expect([(await run.finished).code, await openSessions(desktop)]).toEqual([143, 0]);
  });

  it('leaves the session to the last of two programs on one machine', async () => {
    const desktop = await Desktop.licensed(world, { maxConcurrentSessions: 1 });
    const [first, second] = [
      await simulate(desktop, ['--interval', '600']),
      await simulate(desktop, ['--interval', '600', '--out', 'elsewhere.json']),
    ];

    await first.finish();
    expect([await openSessions(desktop), await desktop.outcome('verify')]).toEqual([1, '0']);
    await second.finish();
    expect(await openSessions(desktop)).toBe(0);
  });

  it('shares the session with the application that started it', async () => {
    const desktop = await Desktop.licensed(world, { maxConcurrentSessions: 1 });
    const state = async () => [await openSessions(desktop), await desktop.outcome('verify')];
    await desktop.lic('validate');

    await (await simulate(desktop, ['--keep-session'])).finish();
    expect(await state()).toEqual([1, '0']);

    const outlasting = await simulate(desktop, ['--interval', '600']);
    expect(await desktop.lic('release')).toMatchObject({ code: 0, released: false });
    expect(await state()).toEqual([1, '0']);
    await outlasting.finish();
    expect(await state()).toEqual([0, '20 TOKEN_MISSING']);
  });

  it('gives each of many short, overlapping programs a session, and releases after the last', async () => {
    const desktop = await Desktop.licensed(world, { maxConcurrentSessions: 1 });
    const needsToken = ['sh', '-c', `grep -q '"sessionToken": "' "$BULC_SESSION_FILE"`];
    const queue = async () => {
      const codes = [];
      const args = ['run', '--product', desktop.plan.product.code, '--', ...needsToken];
      while (codes.length < 6) codes.push((await desktop.start('bulc-lic', args).finished).code);
      return codes;
    };

    expect((await Promise.all([queue(), queue(), queue()])).flat()).toEqual(Array(18).fill(0));
    expect(await openSessions(desktop)).toBe(0);
  });

  it('is not held up by a run that was killed', async () => {
    const desktop = await Desktop.licensed(world);
    const killed = await simulate(desktop, ['--interval', '600']);
    killed.child.kill('SIGKILL');
    await killed.finish();

    expect(await desktop.lic('release')).toMatchObject({ released: true });
  });

  it('starts on an air-gapped machine, where nobody is signed in, once it has a grant', async () => {
    const owner = await Desktop.licensed(world, { allowOfflineDays: 7 });
    const isolated = Object.assign(new Desktop(world), { plan: owner.plan });
    await isolated.trustPublishedKeys();
    expect((await (await simulate(isolated, ['--allow-offline'])).finished).code).toBe(10);

    const { requestPath } = await isolated.lic('offline-request');
    const { grantPath } = await owner.run('bulc-lic', ['offline-grant', requestPath]);
    await isolated.lic('offline-import', [grantPath]);

    expect((await (await simulate(isolated, ['--allow-offline'])).finish()).code).toBe(7);
  });

  it('names a clock that is ahead, and holds no session then', async () => {
    const desktop = await Desktop.licensed(world);

    expect(await desktop.outcome('run', ['--', 'true'], shiftClock(1000))).toBe('20 CLOCK_AHEAD');
    expect(await openSessions(desktop)).toBe(0);
  });

  it('starts nothing without a licence, and holds nothing for a program that does not start', async () => {
    const desktop = await Desktop.licensed(world, { maxConcurrentSessions: 1 });
    expect(await desktop.outcome('run', ['--', desktop.file('no-such-program')])).toBe(
      '50 PROGRAM_NOT_STARTED',
    );
    await ok(desktop.validate('colleague'));

    expect(await desktop.outcome('run', ['--', process.execPath, '-e', 'console.log("ran")'])).toBe(
      '20 ALL_LICENSES_FULL',
    );
  });

  it('rides out a restart of the server and a suspension, without ending the program', async () => {
    const desktop = await Desktop.licensed(world);
    const act = (action) =>
      ok(world.admin.post(`/admin/licenses/${desktop.license.id}/${action}`, { reason: 'Test' }));
    const run = await simulate(desktop);

    process.kill(world.sandbox.info.serverPid, 'SIGKILL');
    await until(() => run.stderr.includes('Trying again'));
    await nextRenewal(desktop);
    await act('suspend');
    await until(() => !existsSync(desktop.sessionPath));
    await act('reinstate');
    await nextRenewal(desktop);

    expect((await run.finish()).code).toBe(7);
  });

  it('starts without the network only with --allow-offline and a good offline token', async () => {
    const [desktop, down] = [
      await Desktop.licensed(world, { allowOfflineDays: 7 }),
      { BULC_SERVER_URL: `http://127.0.0.1:${await vacantPort()}` },
    ];
    expect((await simulate(desktop, ['--allow-offline'], down)).stdout).toContain('SESSION_NOT_FOUND');
    await desktop.lic('validate');
    await desktop.lic('release');

    expect((await (await simulate(desktop, [], down)).finished).code).toBe(30);
    expect((await (await simulate(desktop, ['--allow-offline'], down)).finish()).code).toBe(7);
  });
});
