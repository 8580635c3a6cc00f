import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { realpath, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type ClockState, REAL_TIME } from './movable-clock.js';

export const CLUSTER_FOLDER = 'postgres';

/** What the sandbox keeps between runs, beside the database. */
export class DataFolder {
  constructor(readonly path: string) {
    mkdirSync(path, { recursive: true });
  }

  /** Made on first use. */
  get secret(): string {
    const file = join(this.path, 'secret');
    if (!existsSync(file)) writeFileSync(file, randomBytes(32).toString('hex'), { mode: 0o600 });
    return readFileSync(file, 'utf8');
  }

  readClock(): ClockState {
    const file = join(this.path, 'clock.json');
    return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as ClockState) : REAL_TIME;
  }

  writeClock(state: ClockState): void {
    const file = join(this.path, 'clock.json');
    writeFileSync(`${file}.new`, JSON.stringify(state));
    renameSync(`${file}.new`, file);
  }

  get hasSampleData(): boolean {
    return existsSync(join(this.path, 'sample-data'));
  }

  markSampleData(): void {
    writeFileSync(join(this.path, 'sample-data'), '');
  }

  /** Keeps a second sandbox off the folder's database. Answers the function that lets go. */
  claim(): () => void {
    const file = join(this.path, 'sandbox.pid');
    const holder = existsSync(file) ? Number(readFileSync(file, 'utf8')) : 0;
    if (holder > 0 && holder !== process.pid && isRunning(holder)) {
      throw new Error(
        `A sandbox (process ${holder}) is using ${this.path}. Stop it, or set BULC_DATA_DIR to another folder.`,
      );
    }
    writeFileSync(file, String(process.pid));
    return () => rmSync(file, { force: true });
  }
}

/** Passwords and keys follow from one secret, so sandboxes that share it and a database agree on them. */
export function derive(secret: string, purpose: string): string {
  return createHmac('sha256', secret).update(purpose).digest('hex').slice(0, 24);
}

/** Also removes the database where it had to be kept outside the folder. */
export async function removeDataFolder(path: string): Promise<void> {
  const cluster = await realpath(join(path, CLUSTER_FOLDER)).catch(() => path);
  for (const folder of [cluster, path]) await rm(folder, { recursive: true, force: true });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
