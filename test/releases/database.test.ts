import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { SEALED_VALUE, SecretBox } from '../../dist/libs/platform/secrets/secret-box.js';
import { runAudit } from '../support/audit.js';
import { ok, outcome } from '../support/client.js';
import { bulcServer } from '../support/command.js';
import { emptyDatabase, query } from '../support/database.js';
import { World } from '../support/world.js';
import { recorded, RELEASES } from './recorded.js';

const TABLES = `
  SELECT table_schema || '.' || table_name AS name, string_agg(quote_ident(column_name), ',') AS columns
  FROM information_schema.columns
  WHERE table_schema NOT IN ('pg_catalog', 'information_schema', 'public', 'pgboss') GROUP BY 1`;

/** A migration that moves data on purpose says here how to read it from its new place. */
async function contents(url, tables) {
  const selects = tables.map(
    ({ name, columns }) =>
      `SELECT '${name}' AS name, count(*), md5(string_agg(ROW(${columns})::text, '' ORDER BY ROW(${columns})::text)) FROM ${name}`,
  );
  return query(url, `${selects.join(' UNION ALL ')} ORDER BY 1`);
}

describe.each(RELEASES)('a backup of release %s', (release) => {
  const { secret, now, publicUrl, logins, held, answers } = JSON.parse(recorded(release, 'record.json.gz'));
  const world = new World();
  let stored, migrated;

  beforeAll(async () => {
    const DATABASE_URL = await emptyDatabase();
    await query(DATABASE_URL, recorded(release, 'database.sql.gz'));
    const tables = await query(DATABASE_URL, TABLES);
    stored = await contents(DATABASE_URL, tables);
    expect(await bulcServer(['migrate'], { DATABASE_URL }).finished).toMatchObject({ code: 0 });
    migrated = await contents(DATABASE_URL, tables);

    await world.start({ DATABASE_URL, BULC_SECRET: secret, BULC_PUBLIC_URL: publicUrl });
    await world.sandbox.moveClock(new Date(now), true);
    // Refresh tokens go by real time, which has moved on since the recording.
    await world.sql(`UPDATE identity.refresh_tokens SET expires_at = now() + interval '1 day'`);
  });
  afterAll(() => world.stop());

  it('is migrated with every row as it was', () => {
    expect(migrated).toEqual(stored);
    expect(stored.filter(({ count }) => count > 0).length).toBeGreaterThan(50);
  });

  it('gives staff the answers that it gave then', async () => {
    for (const [path, answer] of Object.entries(answers)) {
      // A list of live sign-ins goes by real time.
      if (!path.endsWith('/sign-ins'))
        expect([path, await ok(world.admin.get(`/${path}`))]).toMatchObject([path, answer]);
    }
    expect(Object.keys(answers).length).toBeGreaterThan(80);
  });

  it('has books that agree with the licences, and nothing that cannot be decrypted', async () => {
    const { checked, differences } = JSON.parse((await runAudit(world)).stdout);
    const sealed = recorded(release, 'database.sql.gz').match(SEALED_VALUE);

    // The Toss that took these payments is gone.
    expect(differences.filter(({ check }) => !check.startsWith('toss-'))).toEqual([]);
    expect(checked.orders).toBeGreaterThan(100);
    expect(sealed.map((value) => new SecretBox({ secret }).open(value)).length).toBeGreaterThan(20);
  });

  it('honours the passwords, codes, keys and tokens that it handed out', async () => {
    const { stranger } = world;
    const customer = stranger.as(
      await ok(stranger.post('/auth/refresh', { refreshToken: held.refreshToken })),
    );
    const beat = await ok(
      customer.post('/licenses/heartbeat', { licenseId: held.licenseId, deviceFingerprint: 'recorded' }),
    );
    const keys = createLocalJWKSet(await ok(stranger.get('//.well-known/license-keys.json')));
    const [then, today] = [
      await jwtVerify(held.sessionToken, keys, { currentDate: new Date(now) }),
      await jwtVerify(beat.sessionToken, keys),
    ];

    expect(today.protectedHeader.kid).toBe(then.protectedHeader.kid);
    expect(await outcome(stranger.post('/auth/login', { ...logins.partner, otp: held.recoveryCode }))).toBe(
      '200',
    );
    expect(await outcome(stranger.get('/admin/licenses', { 'x-api-key': held.apiKey }))).toBe('200');
    expect(await ok(customer.post('/redeem', { code: held.redeemCode }))).toHaveProperty('licenseId');
  });
});
