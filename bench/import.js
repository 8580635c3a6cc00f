// An import of 100,000 rows against one of 10,000, each on a new server and database.
import { execFileSync } from 'node:child_process';
import { mkdtemp, readFile } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { removeDataFolder } from '../dist/apps/sandbox/data-folder.js';
import { Sandbox } from '../dist/apps/sandbox/sandbox.js';

const TARGET = 12;
const WARM_UP_ROWS = 2000;

/** Every second address has an account. They copy the administrator's row, to stay true to the product. */
const USERS = `
  INSERT INTO identity.users SELECT (jsonb_populate_record(u, jsonb_build_object(
    'id', gen_random_uuid(), 'email', 'customer' || n || '@example.com', 'role', 'user'))).*
  FROM identity.users AS u, generate_series(0, $1 - 1, 2) AS n`;

function fileOf(first, rows) {
  const day = (year, n) => new Date(Date.UTC(year, 0, 1 + (n % 1000))).toISOString().slice(0, 10);
  const lines = Array.from({ length: rows }, (_, index) => first + index).map(
    (n) => `customer${n}@example.com,BULC_YEARLY,${day(2020, n)},${day(2090, n)},고객 ${n}`,
  );
  return ['email,planCode,validFrom,validUntil,name', ...lines].join('\r\n');
}

/** The most that the process has held on Linux; elsewhere, what it holds now. */
async function peakMegabytes(pid) {
  const status = await readFile(`/proc/${pid}/status`, 'utf8').catch(() => '');
  const kilobytes =
    /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]);
  return Math.round(Number(kilobytes) / 1024);
}

/** Times `work`, and meanwhile how long the server keeps another request waiting. */
async function timed(serverUrl, work) {
  let [running, slowest] = [true, 0];
  const probing = (async () => {
    while (running) {
      const asked = performance.now();
      await (await fetch(`${serverUrl}/health/live`)).text();
      slowest = Math.max(slowest, performance.now() - asked);
      await sleep(50);
    }
  })();
  const started = performance.now();
  await work().finally(() => (running = false));
  const seconds = Number(((performance.now() - started) / 1000).toFixed(2));
  await probing;
  return { seconds, slowest: Math.round(slowest) };
}

async function measure({ serverUrl, serverPid, databaseUrl, admin }, rows) {
  const call = async (path, headers, body) => {
    const response = await fetch(`${serverUrl}/api/v1${path}`, {
      method: body ? 'POST' : 'GET',
      headers,
      body,
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response;
  };
  const login = await call('/auth/login', { 'content-type': 'application/json' }, JSON.stringify(admin));
  const headers = { 'content-type': 'text/csv', authorization: `Bearer ${(await login.json()).accessToken}` };
  const send = async (file, expected) => {
    const { imported, errors } = await (await call('/admin/licenses/import', headers, file)).json();
    if (imported !== expected || errors.length > 0)
      throw new Error(`Imported ${imported} of ${expected}: ${JSON.stringify(errors[0])}`);
  };
  const database = new pg.Client(databaseUrl);
  await database.connect();
  await database.query(USERS, [WARM_UP_ROWS + rows]).finally(() => database.end());
  await send(fileOf(0, WARM_UP_ROWS), WARM_UP_ROWS);

  const [file, before] = [fileOf(WARM_UP_ROWS, rows), await peakMegabytes(serverPid)];
  const first = await timed(serverUrl, () => send(file, rows));
  const peak = await peakMegabytes(serverPid);
  const repeat = await timed(serverUrl, () => send(file, 0));
  const exported = await timed(serverUrl, async () =>
    (await call('/admin/exports/licenses.csv', headers)).text(),
  );
  return {
    'import s': first.seconds,
    'repeat s': repeat.seconds,
    'export s': exported.seconds,
    'longest wait ms': Math.max(first.slowest, repeat.slowest, exported.slowest),
    'MB before': before,
    'peak MB': peak,
    'after export': await peakMegabytes(serverPid),
  };
}

async function inSandbox(rows) {
  const dataFolder = await mkdtemp(join(tmpdir(), 'bulc-bench-'));
  let sandbox;
  try {
    sandbox = await Sandbox.start({
      dataFolder,
      environment: { BULC_RATE_LIMITS: 'off' },
      onLog: () => undefined,
    });
    console.log(`Importing ${rows} rows, half of them for addresses with an account…`);
    return await measure(sandbox.info, rows);
  } finally {
    await sandbox?.stop();
    await removeDataFolder(dataFolder);
  }
}

const { values } = parseArgs({ options: { rows: { type: 'string', default: '100000' } } });
if (!/^[1-9]\d*0$/.test(values.rows)) throw new Error('--rows must be a multiple of 10');
const rows = Number(values.rows);
const [small, large] = [await inSandbox(rows / 10), await inSandbox(rows)];
const ratio = large['import s'] / small['import s'];
console.table({ [rows / 10]: small, [rows]: large });
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
console.log(
  `Ten times the rows: ${ratio.toFixed(1)} × the time. ${TARGET} or less: ${ratio <= TARGET ? 'met' : 'MISSED'}`,
);
process.exitCode = ratio <= TARGET ? 0 : 1;
