import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The `run` commands that share one session file. They share the device's one session too, so only the last releases it. */
export class Holders {
  private readonly folder: string;

  constructor(sessionPath: string) {
    this.folder = `${sessionPath}.holders`;
  }

  join(): void {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, String(process.pid)), '');
  }

  /** Answers whether this was the last one. */
  leave(): boolean {
    const holders = readdirSync(this.folder);
    const gone = holders.filter((pid) => Number(pid) === process.pid || !isRunning(Number(pid)));
    for (const pid of gone) rmSync(join(this.folder, pid), { force: true });
    return gone.length === holders.length;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
