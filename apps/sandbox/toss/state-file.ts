import { existsSync, readFileSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

const WRITE_DELAY_MS = 1000;

export function readState(path: string): unknown {
  if (!existsSync(path)) return undefined;
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch (cause) {
    throw new Error(`Cannot read the Toss simulator's state from ${path}.`, { cause });
  }
}

export class StateWriter {
  private timer: NodeJS.Timeout | undefined;
  private lastWrite = Promise.resolve();
  private closed = false;

  constructor(
    private readonly path: string,
    private readonly snapshot: () => object,
  ) {}

  schedule(): void {
    if (this.closed) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.write().catch((error: unknown) => {
        process.emitWarning(`Cannot save the Toss simulator's state: ${String(error)}`);
      });
    }, WRITE_DELAY_MS).unref();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.write();
  }

  /** Writes take turns because they share one temporary file. */
  private write(): Promise<void> {
    const write = this.lastWrite.then(() => this.replaceFile());
    this.lastWrite = write.catch(() => undefined);
    return write;
  }

  private async replaceFile(): Promise<void> {
    const temporary = `${this.path}.tmp`;
    await mkdir(dirname(this.path), { recursive: true });
    await writeFile(temporary, JSON.stringify(this.snapshot()));
    await rename(temporary, this.path);
  }
}
