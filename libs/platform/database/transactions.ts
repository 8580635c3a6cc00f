import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';

interface OpenTransaction {
  manager: EntityManager;
  afterCommit: (() => void)[];
}

@Injectable()
export class Transactions {
  private readonly open = new AsyncLocalStorage<OpenTransaction>();

  constructor(private readonly dataSource: DataSource) {}

  /** The open transaction's manager, if the caller is inside one. */
  get current(): EntityManager | undefined {
    return this.open.getStore()?.manager;
  }

  /** Runs `work` in a transaction, or joins the one the caller is already in. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.current) return work();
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
