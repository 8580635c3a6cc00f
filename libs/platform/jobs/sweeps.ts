import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { SchedulerRegistry } from '@nestjs/schedule';
import { Log } from '../log.js';

export interface Sweep {
  name: string;
  everySeconds: number;
  /** Handles one batch of what is due, and answers whether more may be waiting. */
  step: () => Promise<boolean>;
  /** For a step that only starts its work: waits for that, so that `runAll` can. */
  settle?: () => Promise<void>;
}

/** Periodic work. Every instance runs every sweep; the steps claim their rows, so none is done twice. */
@Injectable()
export class Sweeps implements BeforeApplicationShutdown {
  private readonly sweeps: Sweep[] = [];
  private readonly running = new Map<Sweep, Promise<void>>();
  private readonly finishedAtMs = new Map<Sweep, number>();
  private stopping = false;

  constructor(
    private readonly scheduler: SchedulerRegistry,
    private readonly log: Log,
  ) {}

  add(sweep: Sweep): void {
    this.sweeps.push(sweep);
  }

  schedule(): void {
    for (const sweep of this.sweeps) {
      this.finishedAtMs.set(sweep, performance.now());
      const tick = (): void => void this.run(sweep);
      this.scheduler.addInterval(sweep.name, setInterval(tick, sweep.everySeconds * 1000));
      tick();
    }
  }

  /** Runs everything that is due at this moment. */
  async runAll(): Promise<void> {
    for (const sweep of this.sweeps) {
      // A run under way may have read the time before it was moved.
      await this.running.get(sweep);
      await this.run(sweep);
    }
    for (const sweep of this.sweeps) await sweep.settle?.();
  }

  /** A sweep that fails, hangs or cannot keep up falls ever further behind. */
  lags(): { name: string; seconds: number }[] {
    return [...this.finishedAtMs].map(([{ name, everySeconds }, atMs]) => ({
      name,
      seconds: Math.max(0, (performance.now() - atMs) / 1000 - everySeconds),
    }));
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.running.values());
  }

  private run(sweep: Sweep): Promise<void> {
    const run = this.running.get(sweep) ?? this.exhaust(sweep).finally(() => this.running.delete(sweep));
    this.running.set(sweep, run);
    return run;
  }

  private async exhaust(sweep: Sweep): Promise<void> {
    try {
      let more = true;
      while (more && !this.stopping) more = await sweep.step();
      this.finishedAtMs.set(sweep, performance.now());
    } catch (error) {
      this.log.error('sweep failed', error, { sweep: sweep.name });
    }
  }
}
