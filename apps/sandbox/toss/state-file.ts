import { existsSync, readFileSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

const SHORTEST_WRITE_DELAY_MS = 1000;
// Serializing blocks every request, so a larger state is saved less often.
const DELAY_PER_BLOCKED_MS = 50;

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
  private delayMs = SHORTEST_WRITE_DELAY_MS;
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
    }, this.delayMs).unref();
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
    const startedAt = performance.now();
    const bytes = Buffer.from(JSON.stringify(this.snapshot()));
    this.delayMs = Math.max(SHORTEST_WRITE_DELAY_MS, (performance.now() - startedAt) * DELAY_PER_BLOCKED_MS);
    await writeFile(temporary, bytes);
    await rename(temporary, this.path);
  }
}
