import { mkdtemp, readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { removeDataFolder } from '../../dist/apps/sandbox/data-folder.js';
import { vacantPort } from '../../dist/apps/sandbox/ports.js';
import { Client, ok, outcome } from '../support/client.js';
import { bulcServer, isAlive, launch } from '../support/command.js';
import { query } from '../support/database.js';
import { until } from '../support/until.js';

let environment;
let controls;
const started = [];

beforeAll(async () => {
  // A private folder, which under root the database's own user cannot enter.
  const BULC_DATA_DIR = await mkdtemp(join(tmpdir(), 'bulc-sandbox-'));
  environment = {
    BULC_DATA_DIR,
    PORT: String(await vacantPort()),
    BULC_SANDBOX_PORT: String(await vacantPort()),
  };
  controls = new Client(`http://127.0.0.1:${environment.BULC_SANDBOX_PORT}`, undefined);
});

afterAll(async () => {
  for (const { child } of started) child.kill('SIGTERM');
  await Promise.all(started.map(({ finished }) => finished));
  await removeDataFolder(environment.BULC_DATA_DIR);
});

async function ready(run) {
  started.push(run);
  await until(() => run.stdout.includes('Ctrl-C') || run.code !== undefined);
  expect(run.stderr).toBe('');
  const info = await ok(controls.get('//info'));
  const postmaster = parseInt(
    await readFile(join(environment.BULC_DATA_DIR, 'postgres/postmaster.pid'), 'utf8'),
  );
  return { run, info, pids: [info.serverPid, postmaster] };
}

const demo = (settings) => launch(process.execPath, ['dist/apps/sandbox/demo/main.js'], settings).finished;

describe('bulc-server sandbox', () => {
  it('runs the demo, replaces a dead server, stops on Ctrl-C, and has everything again on the next run', async () => {
    const first = await ready(bulcServer(['sandbox'], environment, { detached: true }));
    expect(first.run.stdout).toContain(`${first.info.serverUrl}/docs`);
    expect((await query(first.info.databaseUrl, 'SHOW server_version'))[0].server_version).toMatch(/^16\./);
    expect(await demo(environment)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Using the sandbox[^]*LICENSE_REVOKED/),
    });
    expect(await outcome(controls.post('//clock', { to: '2020-01-01T00:00:00Z' }))).toBe(
      '400 VALIDATION_ERROR',
    );

    const rival = await bulcServer(['sandbox'], { ...environment, PORT: '0', BULC_SANDBOX_PORT: '0' })
      .finished;
    expect(rival).toMatchObject({ code: 1, stderr: expect.stringContaining('set BULC_DATA_DIR') });
    expect(await bulcServer(['sandbox'], environment).finished).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('set PORT'),
    });

    process.kill(first.info.serverPid, 'SIGKILL');
    const replacement = await until(async () => {
      const { serverPid } = (await controls.get('//info')).body;
      return serverPid !== first.info.serverPid && serverPid;
    });
    const api = new Client(first.info.serverUrl, undefined);
    const admin = api.as(await ok(api.post('/auth/login', first.info.admin)));
    const snapshot = () =>
      Promise.all(
        [admin.get('/admin/orders'), admin.get('/catalog'), controls.get('//toss/payments')].map(ok),
      );
    const [before, { now }] = [await snapshot(), await ok(controls.get('//clock'))];

    process.kill(-first.run.child.pid, 'SIGINT');
    expect((await first.run.finished).code).toBe(0);
    expect([...first.pids, replacement].filter(isAlive)).toEqual([]);

    const second = await ready(bulcServer(['sandbox'], environment));
    expect([await snapshot(), second.info.admin]).toEqual([before, first.info.admin]);
    expect((await ok(controls.get('//clock'))).now >= now).toBe(true);
    second.run.child.kill('SIGTERM');
    expect([(await second.run.finished).code, second.pids.filter(isAlive)]).toEqual([0, []]);
  });

  it('starts again after it was killed outright, and leaves nothing when only npm gets the SIGTERM', async () => {
    const killed = await ready(bulcServer(['sandbox'], environment));
    killed.run.child.kill('SIGKILL');
    await killed.run.finished;

    const { run, pids } = await ready(
      launch('npm', ['start', '--silent'], { ...environment, HOME: process.env.HOME }),
    );
    run.child.kill('SIGTERM');
    await run.finished;

    expect(pids.filter(isAlive)).toEqual([]);
  });
});

describe('npm run demo', () => {
  it('starts a throwaway sandbox when none is running', async () => {
    const { code, stdout } = await demo({ BULC_SANDBOX_PORT: String(await vacantPort()) });

    expect(code).toBe(0);
    expect(stdout).toMatch(/^Starting a throwaway[^]*9\. Refund[^]*Done/);
  });
});

describe('npm test', () => {
  it('exits non-zero when a test fails, with the embedded database running', async () => {
    const args = [
      'test',
      '--silent',
      '--',
      '--selectProjects',
      'api',
      '--testMatch',
      '**/test/fixtures/failing.ts',
    ];

    const { code, stderr } = await launch('npm', args, { HOME: process.env.HOME }).finished;

    expect(code).toBe(1);
    expect(stderr).toMatch(/Tests: +1 failed, 1 total/);
    expect(stderr).toContain('Received: 2');
  });
});
