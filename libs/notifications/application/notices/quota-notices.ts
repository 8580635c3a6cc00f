import { Injectable } from '@nestjs/common';
import { isUsable, LicenseFacts, Meters, readingsOf, statusAt, UsageThresholdCrossed } from '#licensing';
import { Clock, DomainEvents, PlatformSettings } from '#platform';
import type { Draft } from '../../domain/notices/notice.js';
import { LicenseDrafts } from './license-drafts.js';
import { Notices } from './notices.js';

interface Quota extends Pick<UsageThresholdCrossed['reading'], 'metric' | 'per' | 'days' | 'resource'> {
  licenseId: string;
  /** The day on which it was reached. */
  day: string;
}

@Injectable()
export class QuotaNotices {
  constructor(
    private readonly drafts: LicenseDrafts,
    private readonly licenses: LicenseFacts,
    private readonly meters: Meters,
    private readonly clock: Clock,
    notices: Notices,
    events: DomainEvents,
    settings: PlatformSettings,
  ) {
    const reach = notices.topic('quota', (quota: Quota) => this.reached(quota));
    events.on(UsageThresholdCrossed, async ({ threshold, license, reading, change }) => {
      const { metric, per, days, resource } = reading;
      const day = change.at.toLocaleDateString('en-CA', { timeZone: settings.timeZone });
      if (threshold === 100) await reach({ licenseId: license.id, metric, per, days, resource, day });
    });
  }

  /** Once a day for a metric, however many of its resources and windows fill up. */
  private async reached({ licenseId, metric, per, days, resource, day }: Quota): Promise<Draft | null> {
    const [license, now] = [await this.licenses.state(licenseId), this.clock.now()];
    if (!license || !isUsable(statusAt(license, now))) return null;
    const meter = await this.meters.open(license, { metric, resource: resource ?? undefined }, now);
    const full = readingsOf(meter).find(
      (reading) =>
        reading.per === per &&
        reading.days === days &&
        reading.resource === resource &&
        reading.remaining === 0,
    );
    if (!full) return null;
    const facts = {
      metric,
      resource,
      limit: full.limit ?? 0,
      resetsAt: full.resetsAt?.toISOString() ?? null,
    };
    return this.drafts.of(license, `${metric} ${day}`, (licensed) => ({
      kind: 'QUOTA_REACHED',
      facts: { ...licensed, ...facts },
    }));
  }
}
