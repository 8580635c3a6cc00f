import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import { stringify } from 'csv-stringify/sync';
import type { Response } from 'express';
import { AuditTrail } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { given, type Page, type PageRequest } from '../database/paging.js';
import { Log } from '../log.js';
import { PlatformSettings } from '../settings/platform-settings.js';
import { cellWriter, type CsvValue } from './csv-cells.js';

type PlainField<Row> = { [Name in keyof Row]-?: Row[Name] extends CsvValue ? Name : never }[keyof Row];

/** By heading: a field of the row, or how to work the cell out. */
export type CsvColumns<Row> = Record<string, PlainField<Row> | ((row: Row) => CsvValue)>;

const ROWS_PER_PAGE = 500;
/** The audit trail keeps that these were used, but not the name, address or key that was looked for. */
const PRIVATE_FILTERS = ['q', 'email', 'licenseKey'];

@Injectable()
export class CsvExports {
  private readonly write: (value: CsvValue) => string;

  constructor(
    private readonly audit: AuditTrail,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {
    this.write = cellWriter(settings.timeZone);
  }

  /**
   * Fetches a page only when the client has taken the one before, and holds no connection in between. After a
   * failure the response is cut off without its last chunk, so that no client takes it for complete.
   */
  async send<Row, Filters extends object>(
    response: Response,
    { name, filters, columns }: { name: string; filters: Filters; columns: CsvColumns<Row> },
    search: (request: Filters & PageRequest) => Promise<Page<Row>>,
  ): Promise<void> {
    const fetchPage = (cursor?: string): Promise<Page<Row>> =>
      search({ ...filters, limit: ROWS_PER_PAGE, cursor });
    const first = await fetchPage();
    const at = this.clock.now();
    const after = Object.fromEntries(
      Object.entries(given(filters)).map(([filter, value]) => [
        filter,
        PRIVATE_FILTERS.includes(filter) || value,
      ]),
    );
    await this.audit.record('export.started', { at, targetType: 'export', targetId: name, after });

    response.attachment(`${name}-${this.write(at).slice(0, 10)}.csv`);
    try {
      await pipeline(this.text(columns, first, fetchPage), response);
    } catch (error) {
      const clientLeft = (error as { code?: string }).code === 'ERR_STREAM_PREMATURE_CLOSE';
      if (!clientLeft) this.log.error('export failed', error, { name });
    }
  }

  private async *text<Row>(
    columns: CsvColumns<Row>,
    first: Page<Row>,
    fetchPage: (cursor: string) => Promise<Page<Row>>,
  ): AsyncGenerator<string> {
    const options = { record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ } as const;
    const cellsOf = (row: Row): string[] => [
      ...Object.values(columns).map((column) =>
        this.write(typeof column === 'function' ? column(row) : (row[column] as CsvValue)),
      ),
      this.write(this.settings.timeZone),
    ];
    yield stringify([[...Object.keys(columns), 'timeZone']], { ...options, bom: true });
    for (let page = first; ; page = await fetchPage(page.nextCursor)) {
      yield stringify(page.items.map(cellsOf), options);
      if (page.nextCursor === null) return;
    }
  }
}
