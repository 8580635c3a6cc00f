import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Log, Queue, Sweeps, Transactions, Workers } from '#platform';
import { WebhookCourier } from './webhook-courier.js';

/** What this instance is doing for one endpoint. */
interface Lane {
  endpointId: string;
  workers: Workers;
  /** The deliveries under way. */
  sending: Set<string>;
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
    this.transactions.afterCommit(() => this.wake(endpointId));
  }

  /** What is cut short is sent again when its claim ends. */
  async beforeApplicationShutdown(): Promise<void> {
    this.stopping = true;
    for (const { workers } of this.lanes.values()) void workers.stop();
    await this.settle();
  }

  private async wakeDue(): Promise<boolean> {
    for (const id of await this.courier.endpointsWithWork()) this.wake(id);
    return false;
  }

  private wake(endpointId: string): void {
    if (this.stopping || !this.queue.isWorking) return;
    const known = this.lanes.get(endpointId);
    const lane = known && !known.workers.areIdle ? known : this.newLane(endpointId);
    this.lanes.set(endpointId, lane);
    lane.workers.wake();
  }

  private newLane(endpointId: string): Lane {
    const onError = (error: unknown): void => this.log.error('webhook worker failed', error, { endpointId });
    const workers = new Workers(WORKERS_PER_ENDPOINT, () => this.sendNext(lane), onError);
    const lane: Lane = { endpointId, workers, sending: new Set(), failuresInARow: 0 };
    return lane;
  }

  private async sendNext(lane: Lane): Promise<boolean> {
    const parcel = await this.courier.claim(lane.endpointId, [...lane.sending]);
    if (!parcel) return false;
    lane.sending.add(parcel.id);
    // More may be waiting, and should not wait for this one's answer.
    lane.workers.wake();
    const arrived = await this.courier.deliver(parcel).finally(() => lane.sending.delete(parcel.id));
    lane.failuresInARow = arrived ? 0 : lane.failuresInARow + 1;
    if (lane.failuresInARow >= WHEN_DEAD.failuresInARow) await sleep(WHEN_DEAD.pauseMs);
    return true;
  }

  /** Waits until nothing is being sent, but not for long: an endpoint may hang, with thousands to go. */
  private async settle(): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    const isSending = (): boolean => [...this.lanes.values()].some(({ workers }) => !workers.areIdle);
    while (isSending() && performance.now() < deadline) await sleep(10);
  }
}
