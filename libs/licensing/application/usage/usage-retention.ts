import { Injectable } from '@nestjs/common';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { Clock, Database, DomainEvents, PlatformSettings, Sweeps } from '#platform';
import { plus } from '#platform/domain';
import { EVENT_RETENTION_DAYS, HISTORY_RETENTION_DAYS } from '../../domain/usage/usage-event.js';
import { addDays, dayOf } from '../../domain/usage/windows.js';
import { UsageEventEntity } from '../../infrastructure/usage/usage.entities.js';
import { Departures } from '../departures.js';

const BATCH_SIZE = 5000;
const TABLES = ['usage_events', 'usage_days', 'usage_counters', 'usage_alerts'] as const;

/** Deletes usage when it is old, or its owner goes. */
@Injectable()
export class UsageRetention {
  constructor(
    private readonly database: Database,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
    // Depending on it makes it subscribe first. Its revocations wait for any use that is being counted.
    _runsAfter: Departures,
    events: DomainEvents,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'usage-retention', everySeconds: 3600, step: () => this.step() });
    events.on(OrganizationClosed, ({ organization }) => this.eraseOwned(organization.id));
    events.on(AccountDeleted, async ({ user }) => {
      await this.eraseOwned(user.id);
      await database.table(UsageEventEntity).update({ userId: user.id }, { userId: null });
    });
  }

  private async step(): Promise<boolean> {
    const now = this.clock.now();
    const today = dayOf(now, this.settings.timeZone);
    const deleted = [
      await this.deleteBefore('usage_events', 'created_at', plus(now, { days: -EVENT_RETENTION_DAYS })),
      await this.deleteBefore('usage_days', 'day', addDays(today, -HISTORY_RETENTION_DAYS)),
      await this.deleteBefore('usage_counters', 'keep_until', today),
      await this.deleteBefore('usage_alerts', 'keep_until', today),
    ];
    return deleted.includes(BATCH_SIZE);
  }

  private async deleteBefore(
    table: (typeof TABLES)[number],
    column: string,
    end: Date | string,
  ): Promise<number> {
    const rows = await this.database.query(
      `DELETE FROM licensing.${table} WHERE ctid = ANY(ARRAY(
         SELECT ctid FROM licensing.${table} WHERE ${column} < $1 LIMIT ${BATCH_SIZE} FOR UPDATE SKIP LOCKED
       )) RETURNING 1`,
      [end],
    );
    return rows.length;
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
