// Records what later releases must stay compatible with. See docs/testing.md.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { TOTP } from 'otpauth';
import { Sandbox } from '../dist/apps/sandbox/sandbox.js';

const BULC_SECRET = 'the secret of the recorded releases';
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const { DATABASE_URL } = process.env;
if (!DATABASE_URL)
  throw new Error('Set DATABASE_URL to an empty database that the pg_dump on PATH can read.');

function callerOf({ serverUrl }, token) {
  return async (path, body, headers = {}) => {
    const response = await fetch(serverUrl + path, {
      method: body ? 'POST' : 'GET',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${token}`, ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    if (body && !response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.ok && response.headers.get('content-type')?.includes('json')
      ? response.json()
      : undefined;
  };
}

async function signIn(info, login) {
  const session = await callerOf(info)('/api/v1/auth/login', login);
  return [callerOf(info, session.accessToken), session];
}

/** Things that customers and programs hold, and that the sample year lacks. */
async function handOut(info) {
  const [[admin], [partner], [customer, { refreshToken }]] = await Promise.all(
    [info.admin, info.samples.partner, info.samples.customer].map((login) => signIn(info, login)),
  );
  const { secret } = await partner('/api/v1/me/second-factor', { password: info.samples.partner.password });
  const { recoveryCodes } = await partner('/api/v1/me/second-factor/confirm', {
    otp: new TOTP({ secret }).generate(),
  });
  const { key } = await admin('/api/v1/admin/api-keys', { name: 'Reports', scopes: ['licenses:read'] });
  await admin('/api/v1/admin/webhook-endpoints', {
    url: `${info.sandboxUrl}/gone`,
    events: ['license.issued'],
  });
  await callerOf({ serverUrl: info.sandboxUrl })('/latpeed/pay', {
    service: 'BULC',
    email: info.samples.customer.email,
  });
  const [plan] = (await admin('/api/v1/admin/license-plans')).items;
  const campaign = await admin('/api/v1/admin/redeem-campaigns', { name: 'Fair', planId: plan.id });
  const [{ code }] = (await admin(`/api/v1/admin/redeem-campaigns/${campaign.id}/codes`, {})).items;
  const license = await admin('/api/v1/admin/licenses', {
    ownerType: 'USER',
    ownerId: (await customer('/api/v1/me')).id,
    planId: plan.id,
  });
  const { sessionToken } = await customer('/api/v1/licenses/validate', {
    licenseId: license.id,
    deviceFingerprint: 'recorded',
  });
  const headers = { 'content-type': 'text/csv' };
  await admin('/api/v1/admin/licenses/import', `email,planCode\nwaiting@example.com,${plan.code}`, headers);
  await admin(`/api/v1/admin/licenses/${license.id}/suspend`, { reason: 'Revokes its offline token' });
  await admin(`/api/v1/admin/licenses/${license.id}/reinstate`, { reason: 'Recorded' });
  return {
    refreshToken,
    recoveryCode: recoveryCodes[0],
    apiKey: key,
    redeemCode: code,
    licenseId: license.id,
    sessionToken,
  };
}

/** Every list that staff can read, and the first records of each in full. */
async function readAll(info, { paths }) {
  const [admin] = await signIn(info, info.admin);
  const answers = {};
  const lists = Object.keys(paths).filter(
    (path) => paths[path].get && /^\/api\/v1\/admin\/[^{.]+$/.test(path),
  );
  for (const list of lists.filter((path) => !path.endsWith('/audit'))) {
    answers[list] = await admin(list);
    const details = Object.keys(paths).filter((path) => paths[path].get && path.startsWith(`${list}/{`));
    for (const { id, orderId } of answers[list]?.items?.slice(0, 3) ?? []) {
      for (const path of details.map((detail) => detail.replace(/\{\w+\}/, id ?? orderId)))
        answers[path] = await admin(path);
    }
  }
  return answers;
}

const dataFolder = mkdtempSync(join(tmpdir(), 'bulc-release-'));
const environment = {
  DATABASE_URL,
  BULC_SECRET,
  BULC_RATE_LIMITS: 'off',
  BULC_WEBHOOK_PRIVATE_DESTINATIONS: 'allow',
};
const sandbox = await Sandbox.start({
  dataFolder,
  environment,
  sampleData: true,
  timers: false,
  onLog: () => undefined,
});
try {
  const { info } = sandbox;
  const now = new Date();
  await sandbox.moveClock(now, true);
  const openApi = await callerOf(info)('/openapi.json');
  const held = await handOut(info);
  await sandbox.runJobs();
  const answers = await readAll(info, openApi);
  const dump = execFileSync('pg_dump', ['--no-owner', '--no-acl', '--rows-per-insert=500', DATABASE_URL], {
    maxBuffer: 1e9,
  });

  const folder = join('test/releases', version);
  const record = { secret: BULC_SECRET, now, publicUrl: info.serverUrl, logins: info.samples, held, answers };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'openapi.json'), `${JSON.stringify(openApi, null, 1)}\n`);
  writeFileSync(join(folder, 'record.json.gz'), gzipSync(JSON.stringify(record)));
  // Without psql's own commands, any client can run it.
  writeFileSync(
    join(folder, 'database.sql.gz'),
    gzipSync(dump.toString().replace(/^\\(un)?restrict .*$/gm, '')),
  );
  console.log(`Recorded ${folder}`);
} finally {
  await sandbox.stop();
  rmSync(dataFolder, { recursive: true });
}
