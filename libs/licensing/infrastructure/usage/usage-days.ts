import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { MAX_USAGE } from '../../domain/limit.js';
import type { MetricKey } from './counters.js';

export interface UsageDay {
  metric: string;
  day: string;
  count: number;
  sum: number;
  maximum: number;
  average: number;
  released: number;
  level: { maximum: number; average: number; last: number };
}

const RECORD = `
  INSERT INTO licensing.usage_days AS d
    (license_id, metric, day, rises, rise_sum, largest_rise, fall_sum, changes, level_sum, highest_level, last_level)
  SELECT $1, $2, $3, (by > 0)::integer, greatest(by, 0), greatest(by, 0), greatest(-by, 0),
    1, level, greatest(level, level - by), level
  FROM (VALUES ($4::bigint, $5::bigint)) AS change (by, level)
  ON CONFLICT (license_id, metric, day) DO UPDATE SET
    rises = d.rises + excluded.rises,
    rise_sum = d.rise_sum + excluded.rise_sum,
    largest_rise = greatest(d.largest_rise, excluded.largest_rise),
    fall_sum = d.fall_sum + excluded.fall_sum,
    changes = d.changes + 1,
    level_sum = d.level_sum + excluded.level_sum,
    highest_level = greatest(d.highest_level, excluded.highest_level),
    last_level = excluded.last_level`;

const BETWEEN = `
  SELECT metric, to_char(day, 'YYYY-MM-DD') AS day, rises AS count, least(rise_sum, ${MAX_USAGE})::bigint AS sum,
    largest_rise AS maximum, round(rise_sum / greatest(rises, 1), 2)::float8 AS average,
    least(fall_sum, ${MAX_USAGE})::bigint AS released,
    json_build_object('maximum', highest_level, 'average', round(level_sum / changes, 2), 'last', last_level) AS level
  FROM licensing.usage_days AS d
  WHERE license_id = $1 AND metric = coalesce($2, metric) AND d.day BETWEEN $3 AND $4
  ORDER BY d.day, metric`;

/** Each day's figures are kept up as they change, so that they outlive the events. */
@Injectable()
export class UsageDays {
  constructor(private readonly database: Database) {}

  /** The metric's total moved `by` so much, to `level`. */
  async record({ licenseId, metric }: MetricKey, day: string, by: number, level: number): Promise<void> {
    await this.database.query(RECORD, [licenseId, metric, day, by, level], 'record-usage-day');
  }

  between(licenseId: string, metric: string | undefined, from: string, to: string): Promise<UsageDay[]> {
    return this.database.query<UsageDay>(BETWEEN, [licenseId, metric, from, to]);
  }
}
