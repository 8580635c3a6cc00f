import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { fault, REFUND_ACCOUNT, shopper } from '../support/shop.js';
import { until } from '../support/until.js';
import { newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();

describe('bad input', () => {
  it('names every wrong field at once', async () => {
    const { status, body } = await world.stranger.post('/auth/signup', {
      email: 'nobody',
      code: 12,
      name: 'a\u0000b',
    });

    expect([status, body.error]).toEqual([400, 'VALIDATION_ERROR']);
    expect(body.details.map(({ field }) => field).sort()).toEqual(['code', 'email', 'name', 'password']);
  });

  it.each([
    ['broken JSON', '{"password": "hunter2hunter2', {}, '400 VALIDATION_ERROR', /well-formed JSON/],
    ['a list', '[]', {}, '400 VALIDATION_ERROR', /JSON object/],
    [
      'deep nesting',
      `{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`,
      {},
      '400 VALIDATION_ERROR',
      /16 levels/,
    ],
    [
      'a form',
      'email=a',
      { 'content-type': 'application/x-www-form-urlencoded' },
      '400 VALIDATION_ERROR',
      /Content-Type/,
    ],
    ['over 1 MB', JSON.stringify({ email: 'x'.repeat(1024 * 1024) }), {}, '413 PAYLOAD_TOO_LARGE', /1 MB/],
  ])(
    'in the form of %s gets an error that names the cause',
    async (_what, body, headers, expected, cause) => {
      const answer = await world.stranger.post('/auth/login', body, headers);

      expect(await outcome(answer)).toBe(expected);
      expect(answer.body.message).toMatch(cause);
      expect(answer.body.message).not.toContain('hunter2');
    },
  );

  it('in a path or a query is 400, and an unknown route 404', async () => {
    const cursor = Buffer.from(`2027-01-01T00:00:00.000Z ${randomUUID()} createdAt DESC`).toString(
      'base64url',
    );
    for (const path of [
      '/licenses/42',
      '/licenses/%E0%A4%A',
      '/orders?limit=201',
      '/orders?limit=1&limit=2',
      '/orders?cursor=abc',
      `/admin/audit?cursor=${cursor}`,
    ]) {
      expect([path, await outcome(world.admin.get(path))]).toEqual([path, '400 VALIDATION_ERROR']);
    }
    expect(await outcome(world.stranger.get('/nothing-here'))).toBe('404 NOT_FOUND');
  });
});

describe('the log', () => {
  it("has a JSON line for each request, under the caller's request id or a new one", async () => {
    const answer = await world.admin.get('/me?secret=1', { 'x-request-id': 'trace-123' });
    const generated = (await world.stranger.get('/me', { 'x-request-id': 'not a valid id' })).headers.get(
      'x-request-id',
    );

    expect(answer.headers.get('x-request-id')).toBe('trace-123');
    expect(await until(() => world.logs.find(({ requestId }) => requestId === generated))).toMatchObject({
      status: 401,
    });
    expect(world.logs.find(({ requestId }) => requestId === 'trace-123')).toMatchObject({
      level: 'info',
      method: 'GET',
      path: '/api/v1/me',
      status: 200,
      actorId: world.admin.id,
    });
  });

  it('and the audit trail hold no secret', async () => {
    const shop = await shopper(world, { plan: { allowOfflineDays: 3 } });
    await fault(world, 'confirm', 'error');
    const order = await shop.buy({ method: 'VIRTUAL_ACCOUNT' });
    const { secret } = await world.control('/toss/deposit', { orderId: order.orderId });
    const { sessionToken, offlineToken } = await ok(shop.validate('pc'));
    await ok(shop.refund(order, { refundAccount: REFUND_ACCOUNT }));
    const code = await world.codeFor(newEmail());
    const { accessToken, refreshToken } = shop.user.account;

    await ok(world.admin.get('/me', { 'x-request-id': 'last-line' }));
    await until(() => world.logs.some(({ requestId }) => requestId === 'last-line'));
    const written = JSON.stringify([world.logs, await world.sql('SELECT * FROM platform.audit_entries')]);

    const secrets = [
      PASSWORD,
      accessToken,
      refreshToken,
      sessionToken,
      offlineToken,
      secret,
      '110123456789',
      'test_sk_',
      '$argon2',
      `"${code}"`,
    ];
    expect(secrets.filter((value) => written.includes(value))).toEqual([]);
  });

  it('tells of a fault that the caller only sees as a 500, and the transaction leaves nothing behind', async () => {
    world.expectedErrors.push('request failed');
    const email = newEmail();
    const request = { email, code: await world.codeFor(email), password: PASSWORD };
    await world.sql('ALTER TABLE licensing.trial_grants ADD CONSTRAINT broken CHECK (false) NOT VALID');

    const failed = await world.stranger.post('/auth/signup', request);
    await world.sql('ALTER TABLE licensing.trial_grants DROP CONSTRAINT broken');

    expect(await outcome(failed)).toBe('500 INTERNAL_ERROR');
    expect(failed.body.message).not.toContain('trial_grants');
    const line = await until(() => world.logs.find(({ level }) => level === 'error'));
    expect(line).toMatchObject({
      requestId: failed.headers.get('x-request-id'),
      error: { message: expect.stringContaining('broken') },
    });
    expect(await outcome(world.stranger.post('/auth/signup', request))).toBe('201');
  });
});

describe('the audit trail', () => {
  it.each([
    "UPDATE platform.audit_entries SET reason = 'x'",
    "UPDATE platform.audit_entries SET reason = 'x', redacted_at = now()",
    `UPDATE platform.audit_entries SET after = '{"status": "ACTIVE"}', redacted_at = now()`,
    'UPDATE platform.audit_entries SET actor_id = NULL, redacted_at = now()',
    'UPDATE platform.audit_entries SET ip = NULL',
    'DELETE FROM platform.audit_entries',
    'TRUNCATE platform.audit_entries',
  ])('refuses %s', async (statement) => {
    await expect(world.sql(statement)).rejects.toThrow('append-only');
  });
});

describe('the API reference', () => {
  it('is served, and describes the body of every request and answer', async () => {
    const { operations, document } = world.contract;
    const bodiless = operations.filter(
      ({ responses }) =>
        !Object.entries(responses).some(
          ([status, { content }]) => status === '204' || (status < '300' && content),
        ),
    );

    expect((await world.stranger.get('//docs')).body).toContain('swagger-ui');
    expect(bodiless.map(({ path }) => path).sort()).toEqual(['/api/v1/webhooks/toss', '/oauth/revoke']);
    expect(
      Object.entries(document.components.schemas).filter(
        ([, { properties }]) => Object.keys(properties).length === 0,
      ),
    ).toEqual([]);
  });
});

describe('the console', () => {
  const get = (path) => world.stranger.get(`/${path}`);

  it("is served at its own paths with a new nonce each time, and leaves others to the API's 404", async () => {
    const [first, second] = [await get('/account/licenses/any'), await get('/')];
    const nonceOf = ({ headers }) => /'nonce-([\w-]+)'/.exec(headers.get('content-security-policy'))[1];

    expect(first.body).toContain(`nonce="${nonceOf(first)}"`);
    expect(nonceOf(first)).not.toBe(nonceOf(second));
    for (const path of ['/accounts', '/api/v1/account', '/assets/none.js', '/assets/..%2findex.html'])
      expect([path, await outcome(get(path))]).toEqual([path, '404 NOT_FOUND']);
  });

  it("lets Toss's script into one page only", async () => {
    const scripts = async (path) =>
      /script-src ([^;]+)/.exec((await get(path)).headers.get('content-security-policy'))[1];

    expect(await scripts('/admin')).toBe("'self'");
    expect(await scripts('/window')).toBe(
      `'self' ${world.sandbox.info.sandboxUrl} https://*.tosspayments.com`,
    );
  });
});

describe('X-Audit-Reason', () => {
  it("is kept for staff's changes, and not for a customer's", async () => {
    const { user, license, validate } = await world.licensed();
    const remove = async (client, path, reason) => {
      await ok(validate('pc'));
      return outcome(
        client.send('DELETE', `${path}/${license.id}/activations/pc`, undefined, {
          'x-audit-reason': reason,
        }),
      );
    };

    expect(await remove(world.admin, '/admin/licenses', 'x'.repeat(501))).toBe('400 VALIDATION_ERROR');
    await remove(world.admin, '/admin/licenses', `${encodeURIComponent('분실')}%00100%`);
    await remove(user, '/licenses', 'Mine');

    const removals = (await world.history(license.id)).filter(
      ({ action }) => action === 'license.device-deactivated',
    );
    expect(removals.map(({ reason }) => reason)).toEqual(['분실 100%', 'USER_REQUEST']);
  });
});
