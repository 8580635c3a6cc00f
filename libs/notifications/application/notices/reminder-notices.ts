import { Injectable } from '@nestjs/common';
import { BillingFacts, lastPeriodStart, renewsItself } from '#billing';
import { LicenseFacts, statusAt } from '#licensing';
import { Clock, Database, Sweeps, Transactions } from '#platform';
import { plus } from '#platform/domain';
import type { Draft } from '../../domain/notices/notice.js';
import { daysLeft, leadAt } from '../../domain/notices/reminders.js';
import { ReminderCursorEntity } from '../../infrastructure/notice.entities.js';
import { LicenseDrafts } from './license-drafts.js';
import { Notices } from './notices.js';

const BATCH_SIZE = 100;
const LAST_ID = 'ffffffff-ffff-ffff-ffff-ffffffffffff';

/** Tells of a trial's end, a renewal or an expiry ahead of time. */
@Injectable()
export class ReminderNotices {
  private readonly remind: (licenseId: string) => Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly drafts: LicenseDrafts,
    private readonly licenses: LicenseFacts,
    private readonly billing: BillingFacts,
    private readonly clock: Clock,
    notices: Notices,
    sweeps: Sweeps,
  ) {
    this.remind = notices.topic('reminder', (licenseId: string) => this.reminder(licenseId));
    sweeps.add({ name: 'reminders', everySeconds: 60, step: () => this.step() });
  }

  /** Each lead has a cursor that follows the clock through the licences' ends, so a sweep reads only what is new. */
  private step(): Promise<boolean> {
    return this.transactions.run(async () => {
      const cursors = await this.database.lock(ReminderCursorEntity, { order: { days: 'ASC' } });
      const now = this.clock.now();
      let more = false;
      for (const cursor of cursors) {
        const until = plus(now, { days: cursor.days });
        if (cursor.endsAt > until) continue;
        const after = cursor.endsAt < now ? { endsAt: now, licenseId: LAST_ID } : cursor;
        const ending = await this.licenses.ending(after, until, BATCH_SIZE);
        for (const { licenseId } of ending) await this.remind(licenseId);
        const last = ending[BATCH_SIZE - 1];
        more ||= last !== undefined;
        Object.assign(cursor, last ?? { endsAt: until, licenseId: LAST_ID });
        await this.database.store(ReminderCursorEntity, cursor);
      }
      return more;
    });
  }

  private async reminder(licenseId: string): Promise<Draft | null> {
    const [license, now] = [await this.licenses.state(licenseId), this.clock.now()];
    if (!license?.validUntil || statusAt(license, now) !== 'ACTIVE') return null;
    const subscription = await this.billing.subscription({ licenseId });
    const startsAt = subscription && !license.isTrial ? lastPeriodStart(subscription) : license.validFrom;
    const lead = leadAt({ startsAt, endsAt: license.validUntil }, now);
    if (lead === undefined) return null;
    // Only the store knows whether it will charge again, and how much.
    if (!subscription && (await this.billing.isRenewedByStore(licenseId))) return null;

    const next =
      subscription && renewsItself(subscription)
        ? { ...(await this.billing.nextRenewal(subscription)), currency: subscription.currency }
        : null;
    if (next ? next.amount === 0 : await this.drafts.isReplaced(license, subscription !== undefined))
      return null;

    const [endsAt, days] = [license.validUntil.toISOString(), daysLeft(license.validUntil, now)];
    // A renewal is announced once, and again only if its amount changes.
    const occasion = `${endsAt} ${next && !license.isTrial ? next.amount : lead}`;
    const draft = await this.drafts.of(license, occasion, (licensed) => {
      if (license.isTrial) return { kind: 'TRIAL_ENDING', facts: { ...licensed, endsAt, days, next } };
      if (next) return { kind: 'RENEWAL_DUE', facts: { ...licensed, endsAt, next } };
      return { kind: 'LICENSE_EXPIRING', facts: { ...licensed, endsAt, days } };
    });
    return { ...draft, links: { licenseId, subscriptionId: subscription?.id } };
  }
}
