import { AsyncResource } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Log, Queue, Sweeps, Transactions } from '#platform';
import { WebhookCourier } from './webhook-courier.js';

/** What this instance is doing for one endpoint. */
interface Lane {
  endpointId: string;
  workers: Set<Promise<void>>;
  /** The deliveries under way. */
  sending: Set<string>;
  /** Counts calls for work, so that a worker who found none can tell whether some came meanwhile. */
  calls: number;
  failuresInARow: number;
}

const WORKERS_PER_ENDPOINT = 4;
const PATIENCE_MS = 5000;
/** A backlog that fails at once would otherwise take all the processor and database time it can get. */
const WHEN_DEAD = { failuresInARow: 50, pauseMs: 500 };

/**
 * Each endpoint has workers of its own, so that a slow one delays no other. They do not come from `Queue`,
 * whose workers a slow endpoint's backlog would use up.
 */
@Injectable()
export class WebhookDispatcher implements BeforeApplicationShutdown {
  private readonly lanes = new Map<string, Lane>();
  /** Outside any request, or the logs and the audit trail would name whoever woke the worker. */
  private readonly background = new AsyncResource('webhooks');
  private stopping = false;

  constructor(
    private readonly courier: WebhookCourier,
    private readonly transactions: Transactions,
    private readonly queue: Queue,
    private readonly log: Log,
    sweeps: Sweeps,
  ) {
    sweeps.add({
      name: 'webhook-deliveries',
      everySeconds: 5,
      step: () => this.wakeDue(),
      settle: () => this.settle(),
    });
  }

  wakeAfterCommit(endpointId: string): void {
    this.transactions.afterCommit(() => this.background.runInAsyncScope(() => this.wake(endpointId)));
  }

  /** What is cut short is sent again when its claim ends. */
  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    await this.settle();
  }

  private async wakeDue(): Promise<boolean> {
    for (const id of await this.courier.endpointsWithWork()) this.wake(id);
    return false;
  }

  private wake(endpointId: string): void {
    if (this.stopping || !this.queue.isWorking) return;
    const lane = this.lanes.get(endpointId) ?? {
      endpointId,
      workers: new Set(),
      sending: new Set(),
      calls: 0,
      failuresInARow: 0,
    };
    this.lanes.set(endpointId, lane);
    lane.calls++;
    if (lane.workers.size >= WORKERS_PER_ENDPOINT) return;
    const worker: Promise<void> = this.work(lane)
      .catch((error: unknown) => this.log.error('webhook worker failed', error, { endpointId }))
      .finally(() => {
        lane.workers.delete(worker);
        if (lane.workers.size === 0) this.lanes.delete(endpointId);
      });
    lane.workers.add(worker);
  }

  private async work(lane: Lane): Promise<void> {
    while (!this.stopping) {
      const { calls } = lane;
      const parcel = await this.courier.claim(lane.endpointId, [...lane.sending]);
      if (!parcel && lane.calls === calls) return;
      if (!parcel) continue;
      lane.sending.add(parcel.id);
      // More may be waiting, and should not wait for this one's answer.
      this.wake(lane.endpointId);
      const arrived = await this.courier.deliver(parcel).finally(() => lane.sending.delete(parcel.id));
      lane.failuresInARow = arrived ? 0 : lane.failuresInARow + 1;
      if (lane.failuresInARow >= WHEN_DEAD.failuresInARow) await sleep(WHEN_DEAD.pauseMs);
    }
  }

  /** Waits until nothing is being sent, but not for long: an endpoint may hang, with thousands to go. */
  private async settle(): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    while (this.lanes.size > 0 && performance.now() < deadline) await sleep(10);
  }
}
