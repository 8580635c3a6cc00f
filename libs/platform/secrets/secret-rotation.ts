import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AuditTrail } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { Transactions } from '../database/transactions.js';
import { KeptKeyEntity, SEALED } from './sealed.js';
import { SEALED_VALUE, SecretBox } from './secret-box.js';

interface Place {
  table: string;
  column: string;
  type: string;
}

const QUEUE_PAYLOADS: Place[] = ['job', 'archive'].map((name) => ({
  table: `pgboss.${name}`,
  column: 'data',
  type: 'jsonb',
}));
const BATCH_SIZE = 1000;

@Injectable()
export class SecretRotation {
  constructor(
    private readonly dataSource: DataSource,
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly present: SecretBox,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Encrypts everything anew, all or nothing, and answers how many rows that changed. No server may be running. */
  rotate(secret: string): Promise<number> {
    const next = new SecretBox({ secret });
    return this.transactions.run(async () => {
      // A server that starts now waits here, and then finds that its secret no longer fits.
      await this.database.lockName('migrations');
      await this.assertAlone();
      let rows = 0;
      for (const place of this.places()) rows += await this.reseal(place, next);
      const kept = { purpose: 'DIGEST' as const, sealedKey: this.present.digestKeySealedBy(next) };
      await this.database.table(KeptKeyEntity).upsert(kept, ['purpose']);
      const target = { targetType: 'secret', targetId: 'BULC_SECRET' };
      await this.audit.record('secret.rotated', { ...target, at: this.clock.now(), after: { rows } });
      await this.assertAlone();
      return rows;
    });
  }

  /** A server that went on would store values under the old secret, which nobody could read. */
  private async assertAlone(): Promise<void> {
    await this.database.query('SELECT pg_stat_clear_snapshot()');
    const others = await this.database.query(
      `SELECT FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()
       AND application_name IN ('bulc-server', current_setting('application_name'))`,
    );
    if (others.length > 0)
      throw new Error('A server or another command is using this database. Stop them all first.');
  }

  private places(): Place[] {
    const ours = this.dataSource.entityMetadatas.flatMap(({ tablePath, target, columns }) =>
      columns
        .filter(({ propertyName }) =>
          Reflect.hasMetadata(SEALED, (target as () => void).prototype as object, propertyName),
        )
        .map(({ databaseName, type }) => ({ table: tablePath, column: databaseName, type: String(type) })),
    );
    return [...ours, ...QUEUE_PAYLOADS];
  }

  private async reseal({ table, column, type }: Place, next: SecretBox): Promise<number> {
    await this.database.query(
      `DECLARE sealed CURSOR FOR SELECT tableoid AS part, ctid::text AS place, ${column}::text AS text FROM ${table}
       WHERE ${column}::text ~ $1`,
      [SEALED_VALUE.source],
    );
    let count = 0;
    for (;;) {
      const rows = await this.database.query<{ text: string }>(`FETCH ${BATCH_SIZE} FROM sealed`);
      if (rows.length === 0) break;
      for (const row of rows)
        row.text = row.text.replace(SEALED_VALUE, (sealed) => next.seal(this.present.open(sealed)));
      await this.database.query(
        `UPDATE ${table} AS t SET ${column} = fresh.text::${type}
         FROM json_to_recordset($1) AS fresh (part oid, place tid, text text)
         WHERE t.tableoid = fresh.part AND t.ctid = fresh.place`,
        [JSON.stringify(rows)],
      );
      count += rows.length;
    }
    await this.database.query('CLOSE sealed');
    return count;
  }
}
