import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import PgBoss from 'pg-boss';
import { DataSource } from 'typeorm';
import { Database, poolOf } from '../database/database.js';
import { Transactions } from '../database/transactions.js';
import { Log } from '../log.js';
import { SecretBox } from '../secrets/secret-box.js';

interface Consumer {
  handle: (payload: never) => Promise<void>;
  workerIds: string[];
}

const WORKERS_PER_QUEUE = 4;
const RETRIES = { retryLimit: 12, retryDelay: 5, retryBackoff: true, expireInSeconds: 120 };

/**
 * Work that leaves the database. A job is stored with the caller's transaction and runs after the
 * commit, at least once. Payloads are encrypted, since mail may hold a verification code.
 */
@Injectable()
export class Queue implements BeforeApplicationShutdown {
  private readonly boss: PgBoss;
  private readonly consumers = new Map<string, Consumer>();

  constructor(
    dataSource: DataSource,
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly secrets: SecretBox,
    private readonly log: Log,
  ) {
    this.boss = new PgBoss({
      db: { executeSql: (text, values) => poolOf(dataSource).query(text, values) },
      migrate: false,
      schedule: false,
    });
    this.boss.on('error', (error) => log.error('queue error', error.message));
  }

  /** Declares a queue and what to do with its jobs. A handler that throws is retried with backoff. */
  async define(name: string, handle: (payload: never) => Promise<void>): Promise<void> {
    await this.transactions.run(async () => {
      await this.database.lockName('queues');
      await this.boss.createQueue(name, { name, ...RETRIES });
    });
    this.consumers.set(name, { handle, workerIds: [] });
  }

  async send(name: string, payload: object): Promise<void> {
    const db: PgBoss.Db = {
      executeSql: async (text, values) => ({ rows: await this.database.query(text, values) }),
    };
    await this.boss.send(name, { sealed: this.secrets.seal(JSON.stringify(payload)) }, { db });
    this.transactions.afterCommit(() => this.wake(name));
  }

  async start(): Promise<void> {
    await this.boss.start();
    for (const [name, consumer] of this.consumers) {
      while (consumer.workerIds.length < WORKERS_PER_QUEUE) {
        const id = await this.boss.work<{ sealed: string }>(name, (jobs) => this.run(name, consumer, jobs));
        consumer.workerIds.push(id);
      }
    }
  }

  /** Resolves once no job is due or running, or after `patienceMs`. */
  async drain(patienceMs: number): Promise<void> {
    const giveUp = AbortSignal.timeout(patienceMs);
    while (!giveUp.aborted) {
      const waiting = await this.database.query<{ name: string }>(
        `SELECT DISTINCT name FROM pgboss.job WHERE state <= 'active' AND start_after <= now()`,
      );
      if (waiting.length === 0) return;
      for (const { name } of waiting) this.wake(name);
      await sleep(15);
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.boss.stop({ graceful: true, timeout: 10_000 });
  }

  private async run(name: string, consumer: Consumer, jobs: PgBoss.Job<{ sealed: string }>[]): Promise<void> {
    try {
      for (const job of jobs) await consumer.handle(JSON.parse(this.secrets.open(job.data.sealed)) as never);
    } catch (error) {
      this.log.error('job failed', error, { queue: name });
      throw error;
    } finally {
      // Otherwise a worker rests for its polling interval after every job, however long the backlog.
      this.wake(name);
    }
  }

  private wake(name: string): void {
    for (const id of this.consumers.get(name)?.workerIds ?? []) this.boss.notifyWorker(id);
  }
}
