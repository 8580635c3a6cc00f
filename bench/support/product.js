import { execFileSync, fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { removeDataFolder } from '../../dist/apps/sandbox/data-folder.js';
import { Sandbox } from '../../dist/apps/sandbox/sandbox.js';

const SERVER = new URL('../../dist/apps/sandbox/server/server-entry.js', import.meta.url);

export async function call(url, body, authorization = '') {
  const response = await fetch(url, {
    method: body ? 'POST' : 'GET',
    headers: { 'content-type': 'application/json', authorization },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${url}: ${await response.text()}`);
  return response.json();
}

/** A server on its own PostgreSQL with default settings. It writes its request log to a file. */
class Product {
  secret = randomBytes(32).toString('hex');

  async start(dataFolder, log, timers) {
    this.sandbox = await Sandbox.start({
      dataFolder,
      timers,
      environment: { BULC_SECRET: this.secret, BULC_RATE_LIMITS: 'off' },
      forkServer: (env) =>
        fork(SERVER, { env, execArgv: profiling(), stdio: ['ignore', log, 'inherit', 'ipc'] }),
    });
    this.url = `${this.sandbox.info.serverUrl}/api/v1`;
    this.database = new pg.Client(this.sandbox.info.databaseUrl);
    await this.database.connect();
    await this.signIn();
  }

  /** An access token lasts 15 minutes. */
  async signIn() {
    const { accessToken, user } = await call(`${this.url}/auth/login`, this.sandbox.info.admin);
    Object.assign(this, { adminId: user.id, authorization: `Bearer ${accessToken}` });
  }

  asAdmin(path, body) {
    return call(this.url + path, body, this.authorization);
  }

  async sql(text, values) {
    return (await this.database.query(text, values)).rows;
  }

  /** The most that the server has held on Linux; elsewhere, what it holds now. */
  peakMegabytes() {
    const pid = this.sandbox.info.serverPid;
    const kilobytes = existsSync('/proc/self/status')
      ? /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]
      : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]);
    return Math.round(Number(kilobytes) / 1024);
  }
}

function profiling() {
  return process.env.PROFILE ? ['--cpu-prof', `--cpu-prof-dir=${process.env.PROFILE}`] : [];
}

/** Without `timers`, jobs run only through `sandbox.runJobs()`. */
export async function withProduct(work, { timers = true } = {}) {
  const [product, dataFolder] = [new Product(), await mkdtemp(join(tmpdir(), 'bulc-bench-'))];
  const log = openSync(join(dataFolder, 'server.log'), 'a');
  try {
    await product.start(dataFolder, log, timers);
    return await work(product);
  } finally {
    await product.database?.end();
    await product.sandbox?.stop();
    closeSync(log);
    await removeDataFolder(dataFolder);
  }
}
