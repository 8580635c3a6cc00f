import { Injectable } from '@nestjs/common';
import { Clock, Database, PlatformSettings } from '#platform';
import { Conflict, type Currency } from '#platform/domain';
import { type MonthRange, monthsOf } from '../../domain/reports/months.js';

export interface ReportFilter extends MonthRange {
  productId?: string;
}

export interface MonthlyRow {
  month: string;
  currency: Currency;
}

export interface Report<Row> {
  timeZone: string;
  items: Row[];
}

/** PostgreSQL is given instants and not the zone, because it reads an offset such as +09:00 with the opposite sign. */
const MONTHS = `
  WITH months AS (
    SELECT * FROM unnest($1::text[], $2::timestamptz[], $3::timestamptz[]) AS m (month, starts_at, ends_at)
  )`;

/** Runs the statements of reports. */
@Injectable()
export class Figures {
  constructor(
    private readonly database: Database,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
  ) {}

  /** `select` can read the table `months`, and finds its `values` from $4 on. */
  async byMonth<Row extends MonthlyRow>(
    select: string,
    range: MonthRange,
    values: unknown[],
  ): Promise<Report<Row>> {
    const { timeZone } = this.settings;
    const months = monthsOf(range, timeZone, this.clock.now());
    const columns = (['name', 'startsAt', 'endsAt'] as const).map((key) => months.map((month) => month[key]));
    const items = await this.exactly<Row>(`${MONTHS} ${select} ORDER BY month, currency`, [
      ...columns,
      ...values,
    ]);
    return { timeZone, items };
  }

  /** Refuses a sum that a JSON number would round. */
  async exactly<Row extends object>(statement: string, values: unknown[]): Promise<Row[]> {
    const rows = await this.database.query<Row>(statement, values);
    const isRounded = (value: unknown): boolean =>
      typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
    if (rows.some((row) => Object.values(row).some(isRounded)))
      throw new Conflict('REPORT_TOO_LARGE', 'A sum is too large to be given exactly.');
    return rows;
  }
}

/** As SQL: a fraction to four places, or null out of nothing. */
export function rate(part: string, whole: string): string {
  return `round((${part})::numeric / nullif(${whole}, 0), 4)::float8`;
}
