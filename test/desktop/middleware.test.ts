import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { afterEach, describe, expect, it, jest } from '@jest/globals';
import { decodeProtectedHeader } from 'jose';
import { AccessGate } from '../../libs/client/middleware/express.js';
import { Client, ok, outcome, race } from '../support/client.js';
import { bulcServer, launch } from '../support/command.js';
import { Desktop } from '../support/desktop.js';
import { FRAMEWORKS } from '../support/guarded-apps.js';
import { throughClient } from '../support/saas.js';
import { cardholder, stopRenewalsAfterEach } from '../support/subscriber.js';
import { deviceCalls, PASSWORD, unique, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const UNAVAILABLE = '503 LICENSE_SERVER_UNAVAILABLE';
const servers = [];

afterEach(() => {
  jest.useRealTimers();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

async function listen(server) {
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

/** Stops the time that the caches and tokens go by, and answers a function that moves it. */
function stopTime() {
  const timers = ['Timeout', 'Interval', 'Immediate'].flatMap((kind) => [`set${kind}`, `clear${kind}`]);
  jest.useFakeTimers({ doNotFake: [...timers, 'nextTick', 'queueMicrotask', 'hrtime', 'performance'] });
  return (seconds) => jest.setSystemTime(Date.now() + seconds * 1000);
}

/** Stands between the application and the server, to count its calls and to fail them. */
async function relay() {
  const link = {
    paths: [],
    fault: undefined,
    calls: (part) => link.paths.filter((path) => path.includes(part)).length,
  };
  const server = createServer((request, response) => {
    const { url, method, headers } = request;
    link.paths.push(url);
    if (link.fault) return link.fault(response);
    const onward = forward(world.sandbox.info.serverUrl + url, { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward);
  });
  return Object.assign(link, { url: await listen(server) });
}

async function saas(product, { routes = { open: {} }, framework = 'Express', ...options } = {}) {
  const link = await relay();
  const issuer = world.sandbox.info.serverUrl;
  const gate = new AccessGate({
    serverUrl: `${link.url}/`,
    issuer,
    productCode: product.code,
    timeoutMs: 60_000,
    ...options,
  });
  const url = await listen(await FRAMEWORKS[framework](gate, routes));
  const call = ({ account }, name = 'open', headers = {}) =>
    new Client(url, undefined, account).post(`//${name}`, {}, headers);
  return { link, call, verdict: (...request) => outcome(call(...request)) };
}

const holding = (accessToken) => ({ account: { accessToken } });
const encoded = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
const withHeader = ({ account }, header) => holding(account.accessToken.replace(/^[^.]+/, encoded(header)));

describe.each(Object.keys(FRAMEWORKS))('%s', (framework) => {
  it('hands the user and the licence to the route, and turns others away', async () => {
    const terms = { values: { uploadMb: 50 }, limits: [{ metric: 'exports', limit: 3, per: 'TOTAL' }] };
    const [{ user, plan, license }, other] = await Promise.all([world.licensed(terms), world.signUp()]);
    const routes = {
      open: {},
      core: { entitlement: 'core', plan: 'PRO', allowTrial: false },
      sso: { entitlement: 'sso' },
    };
    const { call, verdict } = await saas(plan.product, { framework, routes });

    expect(await ok(call(user, 'core'))).toMatchObject({
      user: { id: user.id, email: user.email, clientId: null },
      license: {
        id: license.id,
        plan: 'PRO',
        expiresAt: license.graceUntil,
        entitlements: ['core'],
        ...terms,
      },
    });
    expect([await verdict(user, 'sso'), await verdict(other), await verdict(world.stranger)]).toEqual([
      '403 ENTITLEMENT_REQUIRED',
      '403 SUBSCRIPTION_REQUIRED',
      '401 UNAUTHORIZED',
    ]);
    expect((await call(world.stranger)).headers.get('www-authenticate')).toBe('Bearer');
  });

  it('fails closed while the server is away or something else answers for it', async () => {
    const { user, plan } = await world.licensed();
    const { link, verdict } = await saas(plan.product, { framework, cacheMs: 0 });
    expect(await verdict(user)).toBe('201');

    for (link.fault of [
      (response) => response.destroy(),
      (response) => response.writeHead(502).end(),
      (response) => response.end('{}'),
      (response) => response.writeHead(403).end('<html>'),
    ])
      expect(await verdict(user)).toBe(UNAVAILABLE);
    link.fault = undefined;
    expect(await verdict(user)).toBe('201');
  });

  it('counts every request against a quota, whatever its Idempotency-Key, but no refused one', async () => {
    const { user, plan } = await world.licensed({ limits: [{ metric: 'exports', limit: 5, per: 'TOTAL' }] });
    const routes = {
      one: { quota: { metric: 'exports' } },
      many: { quota: { metric: 'exports', amount: (request) => Number(request.query.pages) } },
      sso: { quota: { metric: 'exports' }, entitlement: 'sso' },
    };
    const { call, verdict } = await saas(plan.product, { framework, routes });

    expect([
      await verdict(user, 'sso'),
      await verdict(user, 'many?pages=-1'),
      await verdict(user, 'many?pages=x'),
    ]).toEqual(['403 ENTITLEMENT_REQUIRED', '400 VALIDATION_ERROR', '400 VALIDATION_ERROR']);
    expect((await ok(call(user, 'many?pages=2'))).quota).toEqual({ used: 2, limit: 5, remaining: 3 });
    expect(await race(8, () => call(user, 'one', { 'idempotency-key': 'same' }))).toEqual({
      201: 3,
      '403 QUOTA_EXCEEDED': 5,
    });
  });
});

describe('a requirement', () => {
  it('passes on that a licence has too many resources, which no retry would cure', async () => {
    const limits = [{ metric: 'posts', limit: 5, per: 'TOTAL', perResource: true }];
    const { user, plan, license } = await world.licensed({ limits });
    await world.sql(
      `INSERT INTO licensing.usage_counters SELECT $1, 'posts', 'TOTAL', n, '', 1 FROM generate_series(1, 10000) AS n`,
      [license.id],
    );
    const routes = { open: { quota: { metric: 'posts', resource: () => 'new' } } };

    expect(await (await saas(plan.product, { routes })).verdict(user)).toBe('409 TOO_MANY_RESOURCES');
  });

  it('takes neither a missing amount for 1 nor an empty organization for any', async () => {
    const { user, plan } = await world.licensed({ limits: [{ metric: 'pages', limit: 5, per: 'TOTAL' }] });
    const routes = {
      print: { quota: { metric: 'pages', amount: (request) => request.query.pages } },
      team: { organizationId: (request) => request.query.id },
    };
    const { verdict } = await saas(plan.product, { routes });

    expect([await verdict(user, 'print?pages=2'), await verdict(user, 'team')]).toEqual(['201', '201']);
    for (const path of ['print', 'print?pages=', 'team?id='])
      expect([path, await verdict(user, path)]).toEqual([path, '400 VALIDATION_ERROR']);
  });

  it('tells trials and the free plan from a paid one', async () => {
    const { user, price, subscribe } = await cardholder(world);
    const { product } = price;
    await world.plan({ product, licenseType: 'PERPETUAL', isFreePlan: true });
    const routes = { open: {}, pro: { plan: 'PRO' }, paid: { plan: 'PRO', allowTrial: false } };
    const { verdict } = await saas(product, { routes, cacheMs: 0 });
    const verdicts = () => Promise.all(Object.keys(routes).map((name) => verdict(user, name)));
    const code = unique('TRY');
    await ok(
      world.admin.post('/admin/promotions', {
        code,
        name: 'Try',
        discountType: 'TRIAL_DAYS',
        discountValue: 1,
      }),
    );

    expect(await verdicts()).toEqual(['201', '403 PLAN_REQUIRED', '403 PLAN_REQUIRED']);
    const { currentPeriodEnd } = await ok(subscribe({ couponCode: code }));
    expect(await verdicts()).toEqual(['201', '201', '403 TRIAL_NOT_ALLOWED']);
    await world.moveTo(currentPeriodEnd);
    expect(await verdicts()).toEqual(['201', '201', '201']);
  });

  it("can ask for one organization's licence", async () => {
    const { user, plan } = await world.licensed();
    const [paying, other] = await Promise.all(
      ['A', 'B'].map((name) => ok(user.post('/organizations', { name }))),
    );
    await world.issue(paying, plan, { ownerType: 'ORG' });
    const routes = { team: { organizationId: (request) => request.query.id } };
    const { call, verdict } = await saas(plan.product, { routes });

    expect((await ok(call(user, `team?id=${paying.id}`))).license.ownerId).toBe(paying.id);
    expect(await verdict(user, `team?id=${other.id}`)).toBe('403 SUBSCRIPTION_REQUIRED');
  });
});

describe('the cache', () => {
  it('keeps a yes for 30 seconds, and never a no', async () => {
    const [user, plan] = await Promise.all([world.signUp(), world.plan()]);
    const [{ link, verdict }, wait] = [await saas(plan.product), stopTime()];
    expect(await verdict(user)).toBe('403 SUBSCRIPTION_REQUIRED');

    const { id } = await world.issue(user, plan);
    expect(await verdict(user)).toBe('201');
    await ok(world.admin.post(`/admin/licenses/${id}/revoke`, { reason: 'Refunded' }));
    wait(29);
    expect([await verdict(user), link.calls('current-license')]).toEqual(['201', 2]);
    wait(1);
    expect(await verdict(user)).toBe('403 SUBSCRIPTION_REQUIRED');
  });
});

describe('an access token', () => {
  it("is refused when altered, expired, a licence's, or another issuer's or application's", async () => {
    const { user, plan } = await world.licensed();
    const clientId = unique('saas');
    const { link, verdict } = await saas(plan.product, { clientIds: [clientId] });
    const [header, , signature] = user.account.accessToken.split('.');
    const { sessionToken } = await ok(deviceCalls(user, plan.product).validate('pc'));

    for (const caller of [
      holding('nonsense'),
      holding([header, encoded({ sub: user.id }), signature].join('.')),
      withHeader(user, { alg: 'none' }),
      holding(sessionToken),
    ])
      expect(await verdict(caller)).toBe('401 UNAUTHORIZED');
    expect(await verdict(await throughClient(world, user))).toBe('401 WRONG_CLIENT');
    expect(link.calls('current-license')).toBe(0);
    expect(await (await saas(plan.product, { issuer: 'https://other.example' })).verdict(user)).toBe(
      '401 UNAUTHORIZED',
    );
    expect(await verdict(await throughClient(world, user, clientId))).toBe('201');
    stopTime()(15 * 60);
    expect(await verdict(user)).toBe('401 TOKEN_EXPIRED');
  });

  it('with an unknown key causes one fetch in five seconds, whether or not the server answers', async () => {
    const { user, plan } = await world.licensed();
    const [{ link, verdict }, wait] = [await saas(plan.product), stopTime()];
    const flood = async () => {
      const verdicts = new Set();
      for (let kid = 0; kid < 10; kid++)
        verdicts.add(await verdict(withHeader(user, { alg: 'RS256', kid: `k${kid}` })));
      return [...verdicts, link.calls('jwks')];
    };

    expect(await flood()).toEqual(['401 UNAUTHORIZED', 1]);
    expect(await verdict(user)).toBe('201');
    link.fault = (response) => response.destroy();
    wait(5);
    expect(await flood()).toEqual([UNAVAILABLE, 2]);
    expect(await verdict(user)).toBe('201');
  });

  it('is accepted after the sign-in key was rotated', async () => {
    const { user, plan } = await world.licensed();
    const [{ verdict }, wait] = [await saas(plan.product), stopTime()];
    const environment = {
      DATABASE_URL: world.sandbox.info.databaseUrl,
      BULC_SECRET: process.env.TEST_SECRET,
    };
    const keys = async (...args) => (await bulcServer(['keys', ...args], environment).finished).stdout;
    expect(await verdict(user)).toBe('201');

    const { kid } = JSON.parse(await keys('add', '--purpose', 'sign-in'));
    await keys('activate', kid);
    await world.advance(0);
    const renewed = user.as(
      await ok(world.stranger.post('/auth/login', { email: user.email, password: PASSWORD })),
    );
    wait(5);

    expect(decodeProtectedHeader(renewed.account.accessToken).kid).toBe(kid);
    expect([await verdict(renewed), await verdict(user)]).toEqual(['201', '201']);
  });
});

describe('the package', () => {
  it('exports the middleware and the guard apart from the main entry', async () => {
    const script = `
      const entries = await Promise.all(['', '/express', '/nest'].map((entry) => import('bulc-licensing/client' + entry)));
      console.log(entries.map((entry) => ['requireAccess', 'SubscriptionGuard'].find((name) => name in entry)).join());`;

    expect(await launch(process.execPath, ['--input-type=module', '-e', script]).finished).toMatchObject({
      stdout: ',requireAccess,SubscriptionGuard\n',
    });
  });

  it("hands a plan's values to a desktop application from the token, not from the file", async () => {
    const values = { uploadMb: 50, support: '우선' };
    const desktop = await Desktop.licensed(world, { values });

    expect((await desktop.lic('validate')).values).toEqual(values);
    desktop.session = { ...desktop.session, values: { uploadMb: 5000 } };
    expect((await desktop.lic('verify')).values).toEqual(values);
  });
});
