import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { foldersFor } from '../storage/folders.js';
import { readJson } from '../storage/read.js';
import { replaceFile, withLock } from '../storage/write.js';

/** Until a `run` has validated, only its product is known. */
export interface Hold {
  productCode?: string;
  licenseId?: string;
}

/** The `run` commands of this machine, a file each. A device has one session per licence, so they share it. */
const folder = (): string => join(foldersFor().sessions, '.runs');
const ownFile = (): string => join(folder(), String(process.pid));

export function hold(held: Hold): Promise<void> {
  return withLock(folder(), () => replaceFile(ownFile(), held, 0o644));
}

export function letGo(): void {
  rmSync(ownFile(), { force: true });
}

/** Calls `release` unless a `run` needs the session, and answers whether it did. No `run` can begin meanwhile. */
export function unlessHeld({ productCode, licenseId }: Hold, release: () => Promise<void>): Promise<boolean> {
  return withLock(folder(), async () => {
    const needed = liveHolds().some((other) =>
      other.licenseId === undefined
        ? other.productCode?.toUpperCase() === productCode?.toUpperCase()
        : other.licenseId === licenseId,
    );
    if (!needed) await release();
    return !needed;
  });
}

function liveHolds(): Hold[] {
  const pids = existsSync(folder()) ? readdirSync(folder()).filter((name) => /^\d+$/.test(name)) : [];
  return pids.flatMap((pid) => {
    if (isRunning(Number(pid))) return [readJson(join(folder(), pid)) ?? {}];
    rmSync(join(folder(), pid), { force: true });
    return [];
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
