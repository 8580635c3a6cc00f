import { Injectable } from '@nestjs/common';
import { Between, In } from 'typeorm';
import { Database, DomainEvents, given } from '#platform';
import type { LimitWindow } from '../../domain/limit.js';
import { THRESHOLDS, UsageThresholdCrossed } from '../../domain/usage/events.js';
import type { Reading } from '../../domain/usage/reading.js';
import { WHOLE } from '../../domain/usage/tally.js';
import { keptUntil } from '../../domain/usage/usage-event.js';
import { windowOf } from '../../domain/usage/windows.js';
import type { MetricKey } from '../../infrastructure/usage/counters.js';
import { UsageAlertEntity } from '../../infrastructure/usage/usage.entities.js';
import type { Meter } from './meters.js';

/** Raises each threshold's event once a window. Call it under the licence's lock. */
@Injectable()
export class UsageAlerts {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
  ) {}

  /** `before` and `after` are readings of the same limits. */
  async raise(meter: Meter, before: Reading[], after: Reading[]): Promise<void> {
    for (const [index, reading] of after.entries()) {
      const [from, to] = [before[index]?.percentage ?? 0, reading.percentage ?? 0];
      for (const threshold of THRESHOLDS) {
        if (from < threshold && threshold <= to && (await this.claim(meter, reading, threshold)))
          await this.events.dispatch(new UsageThresholdCrossed(meter.license, threshold, reading, meter.now));
      }
    }
  }

  async rearm({ licenseId, metric }: MetricKey, kinds: LimitWindow[], resource?: string): Promise<void> {
    await this.database
      .table(UsageAlertEntity)
      .delete(given({ licenseId, metric, per: In(kinds), resource }));
  }

  private async claim(
    { licenseId, metric, moment }: Meter,
    reading: Reading,
    threshold: number,
  ): Promise<boolean> {
    const { per, days, resource } = reading;
    // A gauge has no window, but one that fills up again next year deserves another warning.
    const { first, last } = windowOf({ per: per === 'TOTAL' ? 'MONTH' : per, days }, moment);
    const alert = { licenseId, metric, per, days: days ?? 0, resource: resource ?? WHOLE, threshold };
    const alerts = this.database.table(UsageAlertEntity);
    if (await alerts.existsBy({ ...alert, key: Between(first, last) })) return false;
    await alerts.insert({ ...alert, key: last, keepUntil: keptUntil(per, moment) });
    return true;
  }
}
