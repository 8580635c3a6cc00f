import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { LOOPBACK, vacantPort } from '../ports.js';
import { type Installation, prepareInstallation } from './installation.js';

/** A real PostgreSQL 16 on a free loopback port, with its data in the sandbox's folder. */
export class EmbeddedDatabase {
  private constructor(
    readonly url: string,
    private readonly installation: Installation,
    private readonly postmaster: ChildProcess,
  ) {}

  /** A `throwaway` database never waits for the disk, so a power cut may corrupt it. */
  static async start(
    dataFolder: string,
    password: string,
    { throwaway = false, port: wantedPort = 0 } = {},
  ): Promise<EmbeddedDatabase> {
    const installation = prepareInstallation(dataFolder);
    const { programs, cluster, user } = installation;
    if (!existsSync(join(cluster, 'PG_VERSION'))) await initialise(installation, password, throwaway);
    // A sandbox that was killed outright leaves its database running, or at least this file.
    if (existsSync(join(cluster, 'postmaster.pid'))) await shutDown(installation).catch(() => undefined);

    const port = await vacantPort(wantedPort);
    const settings = [`listen_addresses=${LOOPBACK}`, `port=${port}`, 'unix_socket_directories='];
    if (throwaway) settings.push('fsync=off', 'full_page_writes=off', 'synchronous_commit=off');
    const postmaster = spawn(
      join(programs, 'postgres'),
      ['-D', cluster, ...settings.flatMap((setting) => ['-c', setting])],
      {
        ...user,
        cwd: cluster,
        stdio: ['ignore', 'ignore', 'pipe'],
      },
    );
    await untilReady(postmaster);
    return new EmbeddedDatabase(
      `postgres://postgres:${password}@${LOOPBACK}:${port}/postgres`,
      installation,
      postmaster,
    );
  }

  async stop(): Promise<void> {
    if (this.postmaster.exitCode !== null || this.postmaster.signalCode !== null) return;
    const exited = once(this.postmaster, 'exit');
    // This fails if Ctrl-C has already reached PostgreSQL; it is then on its way out anyway.
    await shutDown(this.installation).catch(() => this.postmaster.kill('SIGINT'));
    await exited;
  }
}

async function run(
  { programs, cluster, user }: Installation,
  program: string,
  args: string[],
): Promise<void> {
  await promisify(execFile)(join(programs, program), ['-D', cluster, ...args], { ...user, cwd: programs });
}

function shutDown(installation: Installation): Promise<void> {
  return run(installation, 'pg_ctl', ['stop', '--mode=fast']);
}

async function initialise(installation: Installation, password: string, throwaway: boolean): Promise<void> {
  const { uid, gid } = installation.user;
  // Root's own temporary folder may be closed to the user that PostgreSQL runs as.
  const folder = mkdtempSync(join(uid === undefined ? tmpdir() : '/tmp', 'bulc-initdb-'));
  const passwordFile = join(folder, 'password');
  try {
    writeFileSync(passwordFile, password);
    if (uid !== undefined && gid !== undefined)
      for (const path of [folder, passwordFile]) chownSync(path, uid, gid);
    const options = [
      '--username=postgres',
      `--pwfile=${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      ...(throwaway ? ['--no-sync'] : []),
    ];
    await run(installation, 'initdb', options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function untilReady(postmaster: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = '';
    postmaster.stderr?.on('data', (chunk: Buffer) => {
      log = (log + chunk.toString()).slice(-4000);
      if (log.includes('ready to accept connections')) resolve();
    });
    postmaster.on('error', reject);
    postmaster.on('close', () => reject(new Error(`The embedded PostgreSQL did not start:\n${log}`)));
  });
}
