import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Database, poolOf } from '../database/database.js';
import { Sweeps } from '../jobs/sweeps.js';
import { Metrics, type Reading } from './metrics.js';

/** Retries count: mail that cannot leave is what this is for. */
const overWaitingJobs = (figure: string): string => `
  SELECT queue.name AS queue, ${figure}::float8 AS value
  FROM pgboss.queue LEFT JOIN pgboss.job ON job.name = queue.name AND job.state < 'active'
  WHERE NOT starts_with(queue.name, '__') GROUP BY 1`;

@Injectable()
export class PlatformGauges {
  constructor(metrics: Metrics, database: Database, dataSource: DataSource, sweeps: Sweeps) {
    metrics.gauge('bulc_database_up', 'Whether this instance reaches the database', [], () =>
      database.query<Reading>('SELECT 1 AS value').catch(() => [{ value: 0 }]),
    );
    metrics.gauge('bulc_database_waiting', 'Statements that wait for a connection of the pool', [], () => [
      { value: poolOf(dataSource).waitingCount },
    ]);
    metrics.gauge('bulc_queue_jobs', 'Jobs that wait for their first or next try', ['queue'], () =>
      database.query<Reading>(overWaitingJobs('count(job.id)')),
    );
    metrics.gauge('bulc_queue_lag_seconds', 'The age of the oldest job that waits', ['queue'], () =>
      database.query<Reading>(
        overWaitingJobs('coalesce(extract(epoch FROM now() - min(job.created_on)), 0)'),
      ),
    );
    metrics.gauge('bulc_job_lag_seconds', 'How long a periodic job is overdue to finish', ['name'], () =>
      sweeps.lags().map(({ name, seconds }) => ({ name, value: seconds })),
    );
  }
}
