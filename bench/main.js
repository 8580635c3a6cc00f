// Heartbeat and validate beside a bare server, in alternating rounds on one machine. See docs/performance.md.
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeDataFolder } from '../dist/apps/sandbox/data-folder.js';
import { Sandbox } from '../dist/apps/sandbox/sandbox.js';
import { CONNECTIONS, load, median } from './load.js';
import { populate } from './population.js';

const SIZE = { licenses: 100_000, callers: 5000 };
const ROUNDS = 5;
const SECONDS = 6;
const HEARTBEAT_TARGET = 0.45;

async function measure(sandbox, secret) {
  const { serverUrl, databaseUrl } = sandbox.info;
  console.log(`Storing ${SIZE.licenses} licences, each with an open session…`);
  const { requests, signInJwk } = await populate(sandbox.info, secret, SIZE);
  const baseline = fork(new URL('./baseline.js', import.meta.url), {
    env: { DATABASE_URL: databaseUrl, SIGN_IN_JWK: JSON.stringify(signInJwk) },
  });
  const [baselinePort] = await once(baseline, 'message');
  const subjects = [
    { name: 'baseline', url: `http://127.0.0.1:${baselinePort}/`, runs: [] },
    { name: 'heartbeat', url: `${serverUrl}/api/v1/licenses/heartbeat`, runs: [] },
    { name: 'validate', url: `${serverUrl}/api/v1/licenses/validate`, runs: [] },
  ];
  try {
    console.log(
      `${requests.length} distinct users, ${CONNECTIONS} connections, ${ROUNDS} rounds of ${SECONDS} s after a warm-up…`,
    );
    for (const { url } of subjects) await load(url, requests, SECONDS);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { url, runs } of subjects) runs.push(await load(url, requests, SECONDS));
    }
    return subjects;
  } finally {
    baseline.kill();
  }
}

function report(subjects) {
  const ratios = ({ runs }) => runs.map((run, round) => run.perSecond / subjects[0].runs[round].perSecond);
  const rows = Object.fromEntries(
    subjects.map((subject) => [
      subject.name,
      {
        'requests/s': Math.round(median(subject.runs.map(({ perSecond }) => perSecond))),
        '× baseline': Number(median(ratios(subject)).toFixed(2)),
        'lowest round': Number(Math.min(...ratios(subject)).toFixed(2)),
        'p99 ms': median(subject.runs.map(({ p99 }) => p99)),
        errors: subject.runs.reduce((sum, { errors }) => sum + errors, 0),
      },
    ]),
  );
  console.table(rows);
  const met =
    median(ratios(subjects[1])) >= HEARTBEAT_TARGET &&
    Object.values(rows).every(({ errors }) => errors === 0);
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
  console.log(
    `Heartbeat at ${HEARTBEAT_TARGET} × baseline or more, with no errors: ${met ? 'met' : 'MISSED'}`,
  );
  return met;
}

const secret = randomBytes(32).toString('hex');
const dataFolder = await mkdtemp(join(tmpdir(), 'bulc-bench-'));
// The server writes its request log as in production; the lines are read and dropped.
const sandbox = await Sandbox.start({
  dataFolder,
  environment: { BULC_SECRET: secret },
  onLog: () => undefined,
});
try {
  process.exitCode = report(await measure(sandbox, secret)) ? 0 : 1;
} finally {
  await sandbox.stop();
  await removeDataFolder(dataFolder);
}
