import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';

interface OpenTransaction {
  manager: EntityManager;
  afterCommit: (() => void)[];
}

const DEADLOCK_DETECTED = '40P01';
const ATTEMPTS = 3;

@Injectable()
export class Transactions {
  private readonly open = new AsyncLocalStorage<OpenTransaction>();

  constructor(private readonly dataSource: DataSource) {}

  /** The open transaction's manager, if the caller is inside one. */
  get current(): EntityManager | undefined {
    return this.open.getStore()?.manager;
  }

  /**
   * Runs `work` in a transaction, or joins the one the caller is already in. If PostgreSQL breaks a
   * deadlock by aborting it, `work` runs again, so it must have no effect outside the database.
   */
  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.current) return work();
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.runOnce(work);
      } catch (error) {
        if ((error as { code?: string }).code !== DEADLOCK_DETECTED || attempt === ATTEMPTS) throw error;
      }
    }
  }

  private async runOnce<T>(work: () => Promise<T>): Promise<T> {
    const afterCommit: (() => void)[] = [];
    const result = await this.dataSource.transaction((manager) =>
      this.open.run({ manager, afterCommit }, work),
    );
    for (const callback of afterCommit) callback();
    return result;
  }

  afterCommit(callback: () => void): void {
    const transaction = this.open.getStore();
    if (transaction) transaction.afterCommit.push(callback);
    else callback();
  }
}
