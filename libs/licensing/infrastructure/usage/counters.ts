import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { LimitWindow } from '../../domain/limit.js';
import { type Counter, Tally, WHOLE } from '../../domain/usage/tally.js';
import type { Window } from '../../domain/usage/windows.js';

export interface MetricKey {
  licenseId: string;
  metric: string;
}

/** OFFSET 0 keeps it one index range for each window, however many counters the licence has. */
const LOAD = `
  SELECT DISTINCT c.* FROM unnest($3::text[], $4::text[], $5::text[]) AS w (per, first, last),
    unnest($6::text[]) AS r (resource),
    LATERAL (
      SELECT per, resource, key, used FROM licensing.usage_counters
      WHERE license_id = $1 AND metric = $2 AND per = w.per AND resource = r.resource
        AND key BETWEEN w.first AND w.last
      OFFSET 0
    ) AS c`;

const SAVE = `
  INSERT INTO licensing.usage_counters AS held (license_id, metric, per, resource, key, used, keep_until)
  SELECT $1, $2, * FROM jsonb_to_recordset($3) AS c (per text, resource text, key text, used bigint, until date)
  ON CONFLICT (license_id, metric, per, resource, key) DO UPDATE SET used = excluded.used,
    keep_until = CASE WHEN held.keep_until IS NOT NULL OR excluded.used = 0 THEN excluded.keep_until END`;

const RESOURCES = `
  SELECT count(*) FROM licensing.usage_counters
  WHERE license_id = $1 AND metric = $2 AND per = 'TOTAL' AND resource <> '' AND used > 0`;

const FULLEST = `
  SELECT resource FROM licensing.usage_counters
  WHERE license_id = $1 AND metric = $2 AND per = $3 AND resource <> '' AND key BETWEEN $4 AND $5 AND used > 0
  GROUP BY resource ORDER BY sum(used) DESC, resource LIMIT 1`;

const CLEAR_RESOURCES = `
  DELETE FROM licensing.usage_counters WHERE license_id = $1 AND metric = $2 AND per = ANY($3) AND resource <> ''`;

@Injectable()
export class Counters {
  constructor(private readonly database: Database) {}

  async load({ licenseId, metric }: MetricKey, resource: string, windows: Window[]): Promise<Tally> {
    const columns = (['per', 'first', 'last'] as const).map((name) => windows.map((window) => window[name]));
    const values = [licenseId, metric, ...columns, [...new Set([WHOLE, resource])]];
    return new Tally(await this.database.query<Counter>(LOAD, values, 'load-usage-counters'), resource);
  }

  /** Under the licence's lock. A counter that was once to be kept for ever stays so while it holds anything. */
  async save(
    { licenseId, metric }: MetricKey,
    { changed }: Tally,
    keepUntil: (counter: Counter) => string | null,
  ): Promise<void> {
    const rows = [...changed].map((counter) => ({ ...counter, until: keepUntil(counter) }));
    await this.database.query(SAVE, [licenseId, metric, JSON.stringify(rows)], 'save-usage-counters');
  }

  async resourcesInUse({ licenseId, metric }: MetricKey): Promise<number> {
    const [row] = await this.database.query<{ count: number }>(RESOURCES, [licenseId, metric]);
    return row?.count ?? 0;
  }

  /** `WHOLE` if no resource has any use in the window. */
  async fullestResource({ licenseId, metric }: MetricKey, { per, first, last }: Window): Promise<string> {
    const [row] = await this.database.query<{ resource: string }>(FULLEST, [
      licenseId,
      metric,
      per,
      first,
      last,
    ]);
    return row?.resource ?? WHOLE;
  }

  async clearResources({ licenseId, metric }: MetricKey, kinds: LimitWindow[]): Promise<void> {
    await this.database.query(CLEAR_RESOURCES, [licenseId, metric, kinds]);
  }
}
