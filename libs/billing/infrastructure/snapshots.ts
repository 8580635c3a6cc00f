import { Injectable } from '@nestjs/common';
import { Database, Transactions } from '#platform';

@Injectable()
export class Snapshots {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
  ) {}

  /** Every query of `work` sees the database as of one moment, and none can write. */
  read<T>(work: () => Promise<T>): Promise<T> {
    return this.transactions.run(async () => {
      await this.database.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY');
      return work();
    });
  }
}
