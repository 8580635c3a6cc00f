import { AsyncResource } from 'node:async_hooks';

/** Outside any request, or the logs and the audit trail would name whoever woke a worker. */
const background = new AsyncResource('workers');

/** Up to `most` loops that take one piece of work after another, and end when there is none. */
export class Workers {
  private readonly running = new Set<Promise<void>>();
  /** Counts calls for work, so that a worker who found none can tell whether some came meanwhile. */
  private calls = 0;
  private isStopped = false;

  /** `next` answers whether it found work. */
  constructor(
    private readonly most: number,
    private readonly next: () => Promise<boolean>,
    private readonly onError: (error: unknown) => void,
  ) {}

  get areIdle(): boolean {
    return this.running.size === 0;
  }

  wake(): void {
    this.calls++;
    if (this.isStopped || this.running.size >= this.most) return;
    const worker: Promise<void> = background
      .runInAsyncScope(() => this.work().catch(this.onError))
      .finally(() => this.running.delete(worker));
    this.running.add(worker);
  }

  /** Resolves when the work in hand is done. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all(this.running);
  }

  private async work(): Promise<void> {
    for (let found = 0; !this.isStopped;) {
      const { calls } = this;
      if (await this.next()) {
        // Two in a row are a backlog, which others should help with.
        if (++found > 1) this.wake();
      } else if (this.calls === calls) return;
    }
  }
}
