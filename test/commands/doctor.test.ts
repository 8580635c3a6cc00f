import { describe, expect, it } from '@jest/globals';
import { vacantPort } from '../../dist/apps/sandbox/ports.js';
import { bulcServer } from '../support/command.js';
import { emptyDatabase, query } from '../support/database.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

async function doctor(changes = {}) {
  const { code, stdout } = await bulcServer(['doctor'], {
    ...world.sandbox.serverEnvironment(3000),
    ...changes,
  }).finished;
  const failed = [...new Set(stdout.match(/(?<=^FAIL )\w+/gm))];
  return { code, failed, stdout };
}

describe('bulc-server doctor', () => {
  it('passes a server that works, warns of what is unfit for production, and sends no mail', async () => {
    const { code, stdout } = await doctor({ PGOPTIONS: '' });

    expect(code).toBe(0);
    for (const line of [
      /^ok +keys +LICENSE key/m,
      /^ok +smtp/m,
      /^warn settings .*not https/m,
      /^warn database .*fsync/m,
      /^warn toss .*KRW is accepted, but is a test key/m,
    ])
      expect(stdout).toMatch(line);
    expect((await world.control('/mail')).items).toEqual([]);
  });

  it('names every fault at once, and quotes no secret', async () => {
    const { code, failed, stdout } = await doctor({
      PORT: 'hunter2',
      BULC_SECRET: 'hunter2'.repeat(5),
      SMTP_URL: `smtp://user:hunter2@127.0.0.1:${await vacantPort()}`,
      TOSS_SECRET_KEY_KRW: 'test_sk_hunter2',
    });

    expect([code, failed]).toEqual([1, ['settings', 'keys', 'smtp', 'toss']]);
    expect(stdout).toMatch(
      /PORT is malformed[^]*BULC_SECRET is not the one[^]*SMTP_URL[^]*TOSS_SECRET_KEY_KRW with UNAUTHORIZED_KEY/,
    );
    expect(stdout).not.toContain('hunter2');
  });

  it('changes nothing in a new database, and tells one that is away or too new', async () => {
    const DATABASE_URL = await emptyDatabase();
    expect(await doctor({ DATABASE_URL })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('migrations are pending'),
    });
    expect(await query(DATABASE_URL, 'SELECT FROM pg_stat_user_tables')).toEqual([]);

    const away = await doctor({ DATABASE_URL: `postgres://127.0.0.1:${await vacantPort()}/bulc` });
    expect(away.failed).toEqual(['database', 'keys']);
    await world.sql(`INSERT INTO migrations (timestamp, name) VALUES (1, 'Later')`);
    expect(await doctor()).toMatchObject({ code: 1, stdout: expect.stringContaining('A later release') });
  });
});
