import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, jest } from '@jest/globals';
import pg from 'pg';
import { ok } from '../support/client.js';
import { until } from '../support/until.js';
import { newEmail, useWorld } from '../support/world.js';

const world = useWorld();
const send = (email) => ok(world.stranger.post('/auth/send-verification', { email }));
/** Half of what the control waits for a job that hangs. */
const PROMPT_MS = 30_000;

async function millisecondsFor(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

/** The mail server keeps the next mail waiting. Answers what lets it through. */
async function hangNextMail(email) {
  const { smtp } = world.sandbox.mailbox;
  const hanging = jest.spyOn(smtp, 'onData').mockImplementationOnce(() => undefined);
  await send(email);
  const call = await until(() => hanging.mock.calls[0]);
  hanging.mockRestore();
  return () => smtp.onData(...call);
}

describe("the sandbox's GET /mail", () => {
  it('has the code of each of 200 people who sign up at once', async () => {
    const emails = Array.from({ length: 200 }, newEmail);

    const users = await Promise.all(emails.map((email) => world.signUp({ email })));

    expect(users.map(({ email }) => email)).toEqual(emails);
  });

  it('waits for a mail that takes seconds, with one query for all who wait', async () => {
    const email = newEmail();
    const release = await hangNextMail(email);
    const blocker = new pg.Client(world.sandbox.info.databaseUrl);
    await blocker.connect();
    try {
      await blocker.query('BEGIN; LOCK pgboss.job');
      const answers = Promise.all(Array.from({ length: 50 }, () => world.mailsTo(email)));
      const looks = async () =>
        (
          await world.sql(`SELECT 1 FROM pg_stat_activity
            WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE '%"dueSince"%'`)
        ).length;
      await until(looks);
      await sleep(100);
      expect(await looks()).toBe(1);
      await blocker.query('COMMIT');
      await sleep(2000);
      release();

      expect((await answers).map(({ length }) => length)).toEqual(Array(50).fill(1));
    } finally {
      await blocker.end();
    }
  });

  it('does not wait for a job that a dead process had taken', async () => {
    await world.codeFor(newEmail());
    await world.sql(`UPDATE pgboss.job SET state = 'active', started_on = pg_postmaster_start_time()
      WHERE id = (SELECT id FROM pgboss.job LIMIT 1)`);

    expect(await millisecondsFor(() => world.codeFor(newEmail()))).toBeLessThan(PROMPT_MS);
  });

  it('answers promptly in an outage, even while a mail hangs', async () => {
    const email = newEmail();
    const release = await hangNextMail(newEmail());
    world.expectedErrors.push('job failed');
    await world.control('/smtp', { enabled: false });
    await send(email);

    expect(await millisecondsFor(async () => expect(await world.mailsTo(email)).toEqual([]))).toBeLessThan(
      PROMPT_MS,
    );
    release();
  });
});
