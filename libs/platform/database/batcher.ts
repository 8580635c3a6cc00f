const MOST_AT_ONCE = 200;
/** A statement on a dead connection must not hold up the calls behind it. */
const PATIENCE_MS = 1000;

interface Waiting<Call, Result> {
  call: Call;
  resolve: (result: Result | undefined) => void;
  reject: (error: unknown) => void;
  result: Promise<Result | undefined>;
}

/**
 * Merges the calls that arrive while a statement is under way into the next one. A call never joins
 * a statement that has begun, so it sees all that was committed before it. Use it outside transactions.
 */
export class Batcher<Call, Result> {
  /** Equal calls share one place. */
  private readonly waiting = new Map<string, Waiting<Call, Result>>();
  private isRunning = false;

  /** `run` answers the results in the order of the calls. */
  constructor(private readonly run: (calls: Call[]) => Promise<(Result | undefined)[]>) {}

  add(call: Call): Promise<Result | undefined> {
    const key = JSON.stringify(call);
    const equal = this.waiting.get(key);
    if (equal) return equal.result;

    const entry = { call } as Waiting<Call, Result>;
    entry.result = new Promise((resolve, reject) => Object.assign(entry, { resolve, reject }));
    this.waiting.set(key, entry);
    if (!this.isRunning) this.schedule();
    return entry.result;
  }

  /** After this turn of the event loop, which may bring more calls. */
  private schedule(): void {
    this.isRunning = this.waiting.size > 0;
    if (this.isRunning) setImmediate(() => void this.runNext());
  }

  private async runNext(): Promise<void> {
    const batch: Waiting<Call, Result>[] = [];
    for (const [key, entry] of this.waiting) {
      this.waiting.delete(key);
      if (batch.push(entry) === MOST_AT_ONCE) break;
    }
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      this.settle(batch),
      new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS))),
    ]);
    clearTimeout(timer);
    this.schedule();
  }

  private async settle(batch: Waiting<Call, Result>[]): Promise<void> {
    try {
      const results = await this.run(batch.map(({ call }) => call));
      batch.forEach(({ resolve }, index) => resolve(results[index]));
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  }
}
