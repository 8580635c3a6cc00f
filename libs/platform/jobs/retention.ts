import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Transactions } from '../database/transactions.js';
import { Sweeps } from './sweeps.js';

interface Rule {
  table: string;
  /** SQL that holds for the rows that have outlived `$1`. */
  where: string;
  before: () => Date | string;
  /** Assignments that empty the row, for one that must not be deleted. `where` must then no longer hold. */
  erase?: string;
}

const BATCH_SIZE = 2000;

/** Removes old rows every hour, a batch at a time. */
@Injectable()
export class Retention {
  private readonly rules: Rule[] = [];

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'retention', everySeconds: 3600, step: () => this.step() });
  }

  add(rule: Rule): void {
    this.rules.push(rule);
  }

  private step(): Promise<boolean> {
    return this.transactions.run(async () => {
      // The audit trail refuses every other deletion.
      await this.database.query(`SET LOCAL bulc.retention = 'on'`);
      let more = false;
      for (const { table, where, before, erase } of this.rules) {
        const rows = await this.database.query(
          `${erase ? `UPDATE ${table} SET ${erase}` : `DELETE FROM ${table}`} WHERE ctid = ANY(ARRAY(
             SELECT ctid FROM ${table} AS old WHERE ${where} LIMIT ${BATCH_SIZE} FOR UPDATE SKIP LOCKED
           )) RETURNING 1`,
          [before()],
        );
        more ||= rows.length === BATCH_SIZE;
      }
      return more;
    });
  }
}
