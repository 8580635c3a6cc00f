import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { documentNumber, type DocumentPrefix, seriesOf } from '../../domain/invoices/numbering.js';

const COUNT_ONE = `
  INSERT INTO billing.document_counters AS counter (series, issued) VALUES ($1, 1)
  ON CONFLICT (series) DO UPDATE SET issued = counter.issued + 1
  RETURNING issued`;

/** Counts in a row and not in a sequence, so that a rollback gives its number back. */
@Injectable()
export class DocumentNumbers {
  constructor(private readonly database: Database) {}

  /** Everyone else who needs a number of this series waits until the transaction ends, so call it last. */
  async take(prefix: DocumentPrefix, at: Date, timeZone: string): Promise<string> {
    const series = seriesOf(prefix, at, timeZone);
    const rows = await this.database.query<{ issued: number }>(COUNT_ONE, [series]);
    const [{ issued }] = rows as [{ issued: number }];
    return documentNumber(series, issued);
  }
}
