import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import PgBoss from 'pg-boss';
import { DataSource } from 'typeorm';
import { Database, queryPool } from '../database/database.js';
import { type Prepared, prepared } from '../database/prepared.js';
import { Transactions } from '../database/transactions.js';
import { Log } from '../log.js';
import { SecretBox } from '../secrets/secret-box.js';
import { Workers } from './workers.js';

type Handler = (payload: never) => Promise<void>;

interface Sealed {
  sealed: string;
}

/** Both times are the database's. */
interface Backlog {
  seenAt: Date;
  dueSince: Date | null;
}

const WORKERS_PER_QUEUE = 4;
const POLL_MS = 2000;
const STOP_PATIENCE_MS = 10_000;
const BACKLOG_PAUSE_MS = 10;
/** The waits double, and add up to more than three days. */
const RETRIES = { retryLimit: 16, retryDelay: 5, retryBackoff: true, expireInSeconds: 120 };

/**
 * Work that leaves the database. A job is stored with the caller's transaction and runs after the
 * commit, at least once. Payloads are encrypted, since mail may hold a verification code.
 */
@Injectable()
export class Queue implements BeforeApplicationShutdown {
  private polling: NodeJS.Timeout | undefined;
  private readonly boss: PgBoss;
  /** Not pg-boss's own: they end the process if the database is away when a job finishes. */
  private readonly workers = new Map<string, Workers>();
  private readonly inHand = new Set<Promise<boolean>>();
  private nextLook: Promise<Backlog> | undefined;
  private lastLook: Promise<unknown> = Promise.resolve();

  constructor(
    dataSource: DataSource,
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly secrets: SecretBox,
    private readonly log: Log,
  ) {
    this.boss = new PgBoss({
      db: { executeSql: (text, values) => queryPool(dataSource, statementOf(text, values)) },
      migrate: false,
      schedule: false,
    });
    this.boss.on('error', (error) => log.error('queue error', error.message));
  }

  /** False in an operator's command, which only stores work and leaves it to the servers. */
  get isWorking(): boolean {
    return this.polling !== undefined;
  }

  /** Declares a queue and what to do with its jobs. A handler that throws is retried with backoff. */
  async define(name: string, handle: Handler): Promise<void> {
    await this.transactions.run(async () => {
      await this.database.lockName('queues');
      await this.boss.createQueue(name, { name, ...RETRIES });
      await this.boss.updateQueue(name, { name, ...RETRIES });
    });
    const onError = (error: unknown): void => this.log.error('queue error', error, { queue: name });
    const next = (): Promise<boolean> => {
      const run: Promise<boolean> = this.runNext(name, handle).finally(() => this.inHand.delete(run));
      this.inHand.add(run);
      return run;
    };
    this.workers.set(name, new Workers(WORKERS_PER_QUEUE, next, onError));
  }

  async send(name: string, payload: object): Promise<void> {
    const db: PgBoss.Db = {
      executeSql: async (text, values) => ({
        rows: await this.database.query(text, values, statementOf(text, values).name),
      }),
    };
    await this.boss.send(name, { sealed: this.secrets.seal(JSON.stringify(payload)) }, { db });
    this.transactions.afterCommit(() => this.wake(name));
  }

  async start(): Promise<void> {
    await this.boss.start();
    const wakeAll = (): void => this.workers.forEach((workers) => workers.wake());
    this.polling = setInterval(wakeAll, POLL_MS);
    wakeAll();
  }

  /**
   * Resolves once every job that is due now has been taken and this instance has tried its share, or after
   * `patienceMs`. Later jobs and retries are not waited for, so a steady stream of them holds nobody up.
   */
  async drain(patienceMs: number): Promise<void> {
    const deadline = performance.now() + patienceMs;
    let backlog = await this.backlog();
    const askedAt = backlog.seenAt;
    while (backlog.dueSince && backlog.dueSince <= askedAt && performance.now() < deadline) {
      backlog = await this.backlog();
    }
    const left = Math.max(0, deadline - performance.now());
    await Promise.race([Promise.allSettled(this.inHand), sleep(left, undefined, { ref: false })]);
  }

  async beforeApplicationShutdown(): Promise<void> {
    clearInterval(this.polling);
    const stopped = Promise.all([...this.workers.values()].map((workers) => workers.stop()));
    await Promise.race([stopped, sleep(STOP_PATIENCE_MS, undefined, { ref: false })]);
    await this.boss.stop({ graceful: false });
  }

  /** Callers share one query, but never one that is under way: it may have missed their job. */
  private backlog(): Promise<Backlog> {
    return (this.nextLook ??= this.lastLook.then(() => {
      this.nextLook = undefined;
      const look = this.lookAtBacklog();
      this.lastLook = look.catch(() => undefined).then(() => sleep(BACKLOG_PAUSE_MS));
      return look;
    }));
  }

  private async lookAtBacklog(): Promise<Backlog> {
    const [row] = await this.database.query<Backlog & { untaken: string[] | null }>(
      `SELECT now() AS "seenAt", min(start_after) AS "dueSince", array_agg(DISTINCT name) AS untaken
       FROM pgboss.job WHERE start_after <= now() AND state < 'active'`,
      [],
      'queue-backlog',
    );
    for (const name of row?.untaken ?? []) this.wake(name);
    return row as Backlog;
  }

  private async runNext(name: string, handle: Handler): Promise<boolean> {
    const [job] = await this.boss.fetch<Sealed>(name, { priority: false });
    if (!job) return false;
    try {
      await handle(JSON.parse(this.secrets.open(job.data.sealed)) as never);
    } catch (error) {
      this.log.error('job failed', error, { queue: name });
      await this.boss.fail(name, job.id);
      return true;
    }
    await this.boss.complete(name, job.id);
    return true;
  }

  private wake(name: string): void {
    if (this.isWorking) this.workers.get(name)?.wake();
  }
}

/** Planning pg-boss's statements costs more than running them. Those without values may be several in one. */
function statementOf(text: string, values: unknown[] = []): Partial<Prepared> & { text: string } {
  return values.length > 0 ? prepared(text, values) : { text };
}
