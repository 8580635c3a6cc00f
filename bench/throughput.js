// Heartbeat and validate beside a bare server and better-auth.
import { execSync, fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { copyRow, idOf, settle } from './support/copies.js';
import { loadOf } from './support/load.js';
import { callersOf, populate } from './support/population.js';
import { withProduct } from './support/product.js';
import { alternate, judge, medianOf, ratios } from './support/rounds.js';

const [LICENSES, CALLERS] = [100_000, 10_000];
const JSON_BODY = { 'content-type': 'application/json' };
const RUN = { duration: 6 };
/** Fewer than the callers, so that each request of a run finds its session closed. */
const RESTARTS = { amount: 1600 };

async function withServer(file, env, work) {
  const child = fork(new URL(file, import.meta.url), { env: { NODE_ENV: 'production', ...env } });
  try {
    const ready = await new Promise((resolve, reject) =>
      child.on('message', resolve).on('exit', () => reject(new Error(`${file} did not start`))),
    );
    return await work({ ...ready, url: `http://127.0.0.1:${ready.port}/` });
  } finally {
    child.kill();
  }
}

/** For sizing: a running application also renews its access token. Each refresh token works once. */
async function refreshes(product, users, count) {
  const signIn = idOf('sign-in');
  await copyRow(product, 'identity.sign_ins', {
    where: 'true',
    count,
    changes: { id: signIn, user_id: idOf('user', `1 + n % ${users}`) },
  });
  const hash = `encode(sha256(('token' || n)::bytea), 'hex')`;
  await copyRow(product, 'identity.refresh_tokens', {
    where: 'true',
    count,
    changes: { hash, sign_in_id: signIn },
  });
  const requests = Array.from({ length: count }, (_, index) => ({
    headers: JSON_BODY,
    body: JSON.stringify({ refreshToken: `token${index + 1}` }),
  }));
  return loadOf(`${product.url}/auth/refresh`, requests, (body) => body.includes('"accessToken"'));
}

async function compare(product, requests, { baseline, peer }, rounds) {
  const keyChecks = peer.keys.map((key) => ({ headers: JSON_BODY, body: JSON.stringify({ key }) }));
  const timed = (load) => () => load(RUN);
  const validate = loadOf(`${product.url}/licenses/validate`, requests);
  const setSessions = (open) =>
    product.sql(`UPDATE licensing.activations SET session_open = $1 WHERE user_id = ANY($2)`, [
      open,
      requests.map(({ userId }) => userId),
    ]);
  const refresh = await refreshes(product, requests.length, RESTARTS.amount * (rounds + 2));
  const subjects = {
    'token refresh': () => refresh(RESTARTS),
    baseline: timed(loadOf(baseline.url, requests)),
    heartbeat: timed(loadOf(`${product.url}/licenses/heartbeat`, requests)),
    validate: timed(validate),
    'better-auth': timed(loadOf(peer.url, keyChecks)),
    'validate, session closed': async () => {
      await setSessions(false);
      return validate(RESTARTS).finally(() => setSessions(true));
    },
  };
  await settle(product);
  const runs = await alternate(subjects, { rounds });

  const row = (results) => ({
    'requests/s': medianOf(results, 'perSecond'),
    'p99 ms': medianOf(results, 'p99'),
  });
  console.table(Object.fromEntries(Object.entries(runs).map(([name, results]) => [name, row(results)])));
  for (const [one, other, atLeast] of [
    ['heartbeat', 'baseline', 0.7],
    ['heartbeat', 'better-auth', 1.5],
    ['validate', 'heartbeat', 0.6],
  ])
    judge(`${one} against ${other}`, ratios(runs[one], runs[other], 'perSecond'), { atLeast });
  judge("the server's peak memory, MB", [product.peakMegabytes()], { atMost: 300 });
}

export function run({ rounds = 5 }) {
  const folder = new URL('./peer/', import.meta.url);
  if (!existsSync(new URL('node_modules', folder))) execSync('npm ci --no-audit --no-fund', { cwd: folder });
  return withProduct(async (product) => {
    await populate(product, LICENSES);
    const { callers, signInJwk } = await callersOf(product, CALLERS);
    const requests = callers.map(({ id, request }) => ({ ...request, userId: id }));
    const DATABASE_URL = product.sandbox.info.databaseUrl;
    await withServer(
      './support/baseline.js',
      { DATABASE_URL, SIGN_IN_JWK: JSON.stringify(signInJwk) },
      (baseline) =>
        withServer('./peer/server.js', { DATABASE_URL, STORED: LICENSES, CALLERS }, (peer) =>
          compare(product, requests, { baseline, peer }, rounds),
        ),
    );
  });
}
