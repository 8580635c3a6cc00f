import { describe, expect, it } from '@jest/globals';
import pg from 'pg';
import { vacantPort } from '../../dist/apps/sandbox/ports.js';
import { Client, ok, outcome } from '../support/client.js';
import { bulcServer } from '../support/command.js';
import { emptyDatabase, query } from '../support/database.js';
import { until } from '../support/until.js';

async function settings() {
  const nobody = await vacantPort();
  return {
    PORT: String(await vacantPort()),
    BULC_HOST: '127.0.0.1',
    DATABASE_URL: await emptyDatabase(),
    BULC_SECRET: 'a'.repeat(32),
    BULC_PUBLIC_URL: 'https://licensing.example.com',
    SMTP_URL: `smtp://127.0.0.1:${nobody}`,
    MAIL_FROM: 'Vendor <no-reply@example.com>',
    TOSS_API_URL: `http://127.0.0.1:${nobody}`,
    TOSS_CLIENT_KEY_KRW: 'test_ck_abc',
    TOSS_SECRET_KEY_KRW: 'test_sk_abc',
  };
}

async function withServer(environment, work) {
  const run = bulcServer(['start'], environment);
  try {
    await until(() => run.stdout.includes('"listening"') || run.code !== undefined);
    await work(new Client(`http://127.0.0.1:${environment.PORT}`, undefined), run);
  } finally {
    run.child.kill('SIGTERM');
    await run.finished;
  }
}

describe('bulc-server start', () => {
  it('names every missing setting at once', async () => {
    const { code, stderr } = await bulcServer(['start']).finished;

    expect(code).toBe(1);
    expect(stderr.match(/\w+(?= is missing)/g).sort()).toEqual([
      'BULC_PUBLIC_URL',
      'BULC_SECRET',
      'DATABASE_URL',
      'MAIL_FROM',
      'SMTP_URL',
      'TOSS_CLIENT_KEY_KRW',
      'TOSS_SECRET_KEY_KRW',
    ]);
  });

  it('names every malformed setting at once, and quotes none', async () => {
    const wrong = {
      PORT: 'eighty',
      DATABASE_URL: 'mysql://root:hunter2@127.0.0.1/shop',
      BULC_SECRET: 'hunter2',
      ADMIN_API_KEY: 'hunter2'.padEnd(31, 'x'),
      BULC_TIME_ZONE: 'Seoul',
      TOSS_TIMEOUT_MS: '1',
      TOSS_SECRET_KEY_KRW: 'live_sk_hunter2',
      TOSS_SECRET_KEY_USD: 'test_ck_hunter2',
    };

    const { code, stderr } = await bulcServer(['start'], { ...(await settings()), ...wrong }).finished;

    expect(code).toBe(1);
    expect(stderr.match(/\w+(?= is malformed)/g).sort()).toEqual(Object.keys(wrong).sort());
    expect(stderr).toContain('TOSS_CLIENT_KEY_USD is missing');
    expect(stderr).not.toContain('hunter2');
  });

  it('starts empty, keeps its keys, and refuses another BULC_SECRET', async () => {
    const environment = await settings();
    const keys = [];
    for (let run = 0; run < 2; run++) {
      await withServer(environment, async (api) => {
        expect(await ok(api.get('//health/ready'))).toEqual({ status: 'ok' });
        expect(await ok(api.get('/catalog'))).toEqual({ products: [] });
        expect(await outcome(api.post('//clock', { advanceSeconds: 1 }))).toBe('404 NOT_FOUND');
        keys.push(await ok(api.get('//.well-known/license-keys.json')));
      });
    }
    const other = await bulcServer(['start'], { ...environment, BULC_SECRET: 'b'.repeat(32) }).finished;

    expect(await query(environment.DATABASE_URL, 'SELECT * FROM identity.users')).toEqual([]);
    expect(keys[1]).toEqual(keys[0]);
    expect(other).toMatchObject({ code: 1, stderr: expect.stringContaining('BULC_SECRET is not the one') });
  });

  it('is live but not ready while the database refuses it, and recovers', async () => {
    const environment = await settings();
    const name = new URL(environment.DATABASE_URL).pathname.slice(1);
    const sql = (text) => query(process.env.TEST_DATABASE_URL, text);

    await withServer(environment, async (api) => {
      await sql(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
      await sql(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
      expect([await outcome(api.get('//health/live')), await outcome(api.get('//health/ready'))]).toEqual([
        '200',
        '503 SERVICE_UNAVAILABLE',
      ]);
      await sql(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
      expect(await outcome(api.get('//health/ready'))).toBe('200');
    });
  });

  it('finishes a request that is under way when it is told to stop', async () => {
    const environment = await settings();
    await withServer(environment, async (api, run) => {
      const blocker = new pg.Client(environment.DATABASE_URL);
      await blocker.connect();
      await blocker.query('BEGIN; LOCK billing.prices');
      const request = outcome(api.get('/catalog'));
      await until(
        async () =>
          (
            await blocker.query(
              `SELECT 1 FROM pg_locks WHERE relation = 'billing.prices'::regclass AND NOT granted`,
            )
          ).rowCount,
      );

      run.child.kill('SIGTERM');
      await until(() =>
        api.get('//health/live').then(
          () => false,
          () => true,
        ),
      );
      await blocker.end();

      expect([await request, (await run.finished).code]).toEqual(['200', 0]);
    });
  });
});

describe('bulc-server migrate and create-admin', () => {
  it('need only DATABASE_URL, and make administrators who can sign in', async () => {
    const environment = await settings();
    const { DATABASE_URL } = environment;
    const run = (args, input = '') => {
      const command = bulcServer(args, { DATABASE_URL });
      command.child.stdin.end(input);
      return command.finished;
    };

    expect(await run(['migrate'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Applied Platform'),
    });
    expect(await run(['migrate'])).toMatchObject({ code: 0, stdout: 'The database is up to date.\n' });
    const generated = /once: (\S+)/.exec(
      (await run(['create-admin', '--email', 'One@Example.com'])).stdout,
    )[1];
    expect(
      (await run(['create-admin', '--email', 'two@example.com', '--password-stdin'], 'my own password\n'))
        .code,
    ).toBe(0);
    expect(await run(['create-admin', '--email', 'one@example.com'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already has'),
    });

    const hashes = await query(DATABASE_URL, 'SELECT password_hash AS hash FROM identity.users');
    expect(hashes.map(({ hash }) => hash.split('$').slice(1, 4).join())).toEqual(
      Array(2).fill('argon2id,v=19,m=19456,t=2,p=1'),
    );
    await withServer(environment, async (api) => {
      for (const [email, password] of [
        ['one@example.com', generated],
        ['two@example.com', 'my own password'],
      ]) {
        expect((await ok(api.post('/auth/login', { email, password }))).user.role).toBe('admin');
      }
    });
  });

  it('say so when the database cannot be reached', async () => {
    const DATABASE_URL = `postgres://bulc:hunter2@127.0.0.1:${await vacantPort()}/bulc`;

    const { code, stderr } = await bulcServer(['migrate'], { DATABASE_URL }).finished;

    expect([code, stderr.includes('hunter2')]).toEqual([1, false]);
    expect(stderr).toContain('Cannot connect to the database at DATABASE_URL');
  });
});
