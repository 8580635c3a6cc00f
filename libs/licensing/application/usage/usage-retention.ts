import { Injectable } from '@nestjs/common';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { Clock, Database, DomainEvents, PlatformSettings, Retention } from '#platform';
import { plus } from '#platform/domain';
import { EVENT_RETENTION_DAYS, HISTORY_RETENTION_DAYS } from '../../domain/usage/usage-event.js';
import { addDays, dayOf } from '../../domain/usage/windows.js';
import { UsageEventEntity } from '../../infrastructure/usage/usage.entities.js';
import { Departures } from '../departures.js';

const TABLES = ['usage_events', 'usage_days', 'usage_counters', 'usage_alerts'] as const;

/** Deletes usage when it is old, or its owner goes. */
@Injectable()
export class UsageRetention {
  constructor(
    private readonly database: Database,
    settings: PlatformSettings,
    clock: Clock,
    // Depending on it makes it subscribe first. Its revocations wait for any use that is being counted.
    _runsAfter: Departures,
    events: DomainEvents,
    retention: Retention,
  ) {
    const keep = (table: (typeof TABLES)[number], column: string, before: () => Date | string): void =>
      retention.add({ table: `licensing.${table}`, where: `${column} < $1`, before });
    const today = (): string => dayOf(clock.now(), settings.timeZone);
    keep('usage_events', 'created_at', () => plus(clock.now(), { days: -EVENT_RETENTION_DAYS }));
    keep('usage_days', 'day', () => addDays(today(), -HISTORY_RETENTION_DAYS));
    keep('usage_counters', 'keep_until', today);
    keep('usage_alerts', 'keep_until', today);

    events.on(OrganizationClosed, ({ organization }) => this.eraseOwned(organization.id));
    events.on(AccountDeleted, async ({ user }) => {
      await this.eraseOwned(user.id);
      await database.table(UsageEventEntity).update({ userId: user.id }, { userId: null });
    });
  }

  private async eraseOwned(ownerId: string): Promise<void> {
    for (const table of TABLES) {
      await this.database.query(
        `DELETE FROM licensing.${table} WHERE license_id IN (SELECT id FROM licensing.licenses WHERE owner_id = $1)`,
        [ownerId],
      );
    }
  }
}
