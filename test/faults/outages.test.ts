import { afterEach, describe, expect, it, jest } from '@jest/globals';
import { ok, outcome, race } from '../support/client.js';
import { useDatabaseRelay } from '../support/database-relay.js';
import { fault, shopper } from '../support/shop.js';
import { until } from '../support/until.js';
import { newEmail, PASSWORD, useWorld } from '../support/world.js';

const { pg } = globalThis.preloaded;
const relay = useDatabaseRelay();
// So long that only the watch for silence can end a wait within a test's time.
Object.assign(relay.environment, { BULC_STATEMENT_TIMEOUT_MS: '600000', BULC_POOL_TIMEOUT_MS: '600000' });
const world = useWorld(relay.environment);
const AWAY = '503 SERVICE_UNAVAILABLE';

afterEach(() => relay.open());

async function holding(statement, work) {
  const blocker = new pg.Client(relay.directUrl);
  await blocker.connect();
  await blocker.query(`BEGIN; ${statement}`);
  return work(blocker).finally(() => blocker.end());
}

describe('with the database away', () => {
  it.each(['refuse', 'fallSilent'])(
    '(%s) requests get a 503, and succeed again by themselves',
    async (way) => {
      world.expectedErrors.push('the database does not answer', 'queue error');
      const shop = await shopper(world);
      await shop.buy();
      await ok(shop.validate('pc'));
      const redirect = await shop.pay({}, { additional: true });
      const { serverPid } = world.sandbox.info;
      const form = { 'content-type': 'application/x-www-form-urlencoded' };
      const refresh = 'grant_type=refresh_token&client_id=bulc-desktop&refresh_token=any';

      relay[way]();
      const [crowd, oauth, page, ...answers] = await Promise.all([
        race(30, () => shop.order()),
        world.stranger.post('//oauth/token', refresh, form),
        world.stranger.get('//oauth/authorize?client_id=any'),
        ...[
          shop.heartbeat('pc'),
          shop.validate('pc'),
          shop.confirm(redirect),
          world.admin.get('/admin/orders'),
        ],
        world.stranger.post('/auth/login', { email: shop.user.email, password: PASSWORD }),
        ...['/catalog', '//health/ready'].map((path) => world.stranger.get(path)),
      ]);

      expect(crowd).toEqual({ [AWAY]: 30 });
      expect(await Promise.all(answers.map(outcome))).toEqual(answers.map(() => AWAY));
      expect(answers[0].headers.get('retry-after')).toBe('2');
      expect([await outcome(oauth), page.status]).toEqual(['503 temporarily_unavailable', 503]);
      expect([
        await outcome(shop.heartbeat('pc')),
        await outcome(world.stranger.get('//health/live')),
      ]).toEqual([AWAY, '200']);

      await relay.open();
      await until(async () => (await shop.heartbeat('pc')).status === 200);
      expect(await ok(shop.confirm(redirect))).toMatchObject({ status: 'PAID' });
      expect([(await shop.licenses()).length, world.sandbox.info.serverPid]).toEqual([2, serverPid]);
    },
  );

  it('a job that was under way does not end the server', async () => {
    world.expectedErrors.push('job failed', 'queue error');
    const { serverPid } = world.sandbox.info;
    const [{ mailbox }, known] = [world.sandbox, world.logs.length];
    // The database goes when the job has reached the mail server, which then refuses it.
    const refusal = jest
      .spyOn(mailbox, 'refusal')
      .mockImplementation(() => relay.refuse() ?? new Error('Try later'));
    await world.stranger.post('/auth/send-verification', { email: newEmail() });
    await until(
      () => world.logs.slice(known).some(({ msg }) => msg === 'queue error') || !world.sandbox.isReady,
    );
    refusal.mockRestore();
    await relay.open();

    expect(await world.codeFor(newEmail())).toMatch(/^\d{6}$/);
    expect(world.sandbox.info.serverPid).toBe(serverPid);
  });
});

describe('with a database that is only slow', () => {
  const serverWith = async (settings) =>
    world.stranger.at(await world.sandbox.addServer(undefined, settings));

  it('a statement may wait as long as its timeout allows, since a new connection is still answered', async () => {
    const [answer] = await holding('LOCK billing.prices, pgboss.job', async (blocker) => {
      const request = outcome(world.stranger.get('/catalog'));
      await blocker.query('SELECT pg_sleep(6)');

      return [request];
    });

    expect(await answer).toBe('200');
  });

  it('a statement that takes too long is a 503', async () => {
    const hasty = await serverWith({ BULC_STATEMENT_TIMEOUT_MS: '2000' });

    expect(await holding('LOCK billing.prices', () => outcome(hasty.get('/catalog')))).toBe(AWAY);
    expect(await outcome(hasty.get('/catalog'))).toBe('200');
  });

  it('so is a request that finds no free connection', async () => {
    const small = await serverWith({ BULC_POOL_SIZE: '4', BULC_POOL_TIMEOUT_MS: '2000' });
    const user = await world.signUp();

    const requests = await holding('LOCK billing.orders', async () => {
      const all = Array.from({ length: 8 }, () => outcome(user.at(small.baseUrl).get('/orders')));
      expect(await Promise.race(all)).toBe(AWAY);
      return all;
    });

    expect(await Promise.all(requests)).toContain('200');
  });

  it('a device whose row is held keeps no other heartbeat waiting', async () => {
    const { license, validate, heartbeat } = await world.licensed();
    for (const device of ['held', 'free']) await ok(validate(device));
    const other = await world.licensed();
    await ok(other.validate('free'));

    const lock = `SELECT FROM licensing.activations WHERE license_id = '${license.id}' AND device_fingerprint = 'held' FOR UPDATE`;
    const [held] = await holding(lock, async () => {
      const waiting = outcome(heartbeat('held'));
      expect(await race(20, () => other.heartbeat('free'))).toEqual({ 200: 20 });
      return [waiting];
    });

    expect(await held).toBe('200');
  });
});

describe('with its connections dead and the database alive', () => {
  const lossy = useDatabaseRelay();
  lossy.environment.BULC_STATEMENT_TIMEOUT_MS = '2000';
  const other = useWorld(lossy.environment);

  it('a heartbeat is answered with 503 at the timeout, and later ones succeed', async () => {
    other.expectedErrors.push('queue error');
    const { validate, heartbeat } = await other.licensed();
    await ok(validate('pc'));
    await other.advance(0);
    // Several, so that the queue's polling cannot have taken them all.
    await race(30, () => other.admin.get('/admin/orders'));

    lossy.loseConnections();
    const answer = await outcome(heartbeat('pc'));
    await until(async () => (await heartbeat('pc')).status === 200);
    // What is left of them would keep the server from stopping.
    lossy.refuse();
    await lossy.open();

    expect(answer).toBe(AWAY);
  });
});

describe('with Toss and SMTP away', () => {
  it('licence checks are answered while more payments hang than the pool has connections', async () => {
    world.expectedErrors.push('job failed');
    const shop = await shopper(world);
    await shop.buy();
    const redirects = await Promise.all(Array.from({ length: 15 }, () => shop.pay({}, { additional: true })));
    await fault(world, 'confirm', 'delay', { times: 15, delayMs: 600_000 });
    await fault(world, 'lookup', 'error', { times: 1000 });
    await world.control('/smtp', { enabled: false });
    let finished = 0;
    for (const redirect of redirects)
      shop.confirm(redirect).then(
        () => finished++,
        () => undefined,
      );
    await until(async () =>
      (await world.control('/toss/faults')).items.every(({ operation }) => operation !== 'confirm'),
    );

    expect(await race(3, (n) => shop.validate(`pc-${n}`))).toEqual({ 200: 3 });
    expect(await race(30, (n) => shop.heartbeat(`pc-${n % 3}`))).toEqual({ 200: 30 });
    expect(finished).toBe(0);
  });
});
