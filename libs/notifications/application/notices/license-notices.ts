import { Injectable } from '@nestjs/common';
import { BillingFacts, RenewalFailed, renewsItself, SubscriptionExpired } from '#billing';
import {
  DeviceActivated,
  LicenseExpired,
  LicenseFacts,
  LicenseGraceBegan,
  LicenseIssued,
  statusAt,
} from '#licensing';
import { Clock, DomainEvents, sha256 } from '#platform';
import type { Draft } from '../../domain/notices/notice.js';
import { LicenseDrafts } from './license-drafts.js';
import { Notices } from './notices.js';

/** A licence's beginning, its end, and its new devices. */
@Injectable()
export class LicenseNotices {
  constructor(
    private readonly notices: Notices,
    private readonly drafts: LicenseDrafts,
    private readonly licenses: LicenseFacts,
    private readonly billing: BillingFacts,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    const issue = notices.topic('issue', (licenseId: string) => this.issue(licenseId));
    const lapse = notices.topic('lapse', (licenseId: string) => this.lapse(licenseId));
    events.on(LicenseIssued, ({ license }) => issue(license.id));
    events.on(LicenseGraceBegan, ({ license }) => lapse(license.id));
    events.on(LicenseExpired, ({ license }) => lapse(license.id));
    // What was held back while the renewal was undecided.
    events.on(RenewalFailed, ({ subscription }) => lapse(subscription.licenseId));
    events.on(SubscriptionExpired, ({ subscription }) => lapse(subscription.licenseId));
    events.on(DeviceActivated, (event) => this.newDevice(event));
  }

  private async issue(licenseId: string): Promise<Draft | null> {
    const license = await this.licenses.state(licenseId);
    if (!license || license.isFallback) return null;
    if (!['PENDING', 'ACTIVE'].includes(statusAt(license, this.clock.now()))) return null;
    const { validFrom, validUntil, seats } = license;
    const dates = { validFrom: validFrom.toISOString(), validUntil: validUntil?.toISOString() ?? null };
    return this.drafts.of(license, '', (licensed) => ({
      kind: 'LICENSE_ISSUED',
      facts: { ...licensed, ...dates, seats },
    }));
  }

  private async lapse(licenseId: string): Promise<Draft | null> {
    const license = await this.licenses.state(licenseId);
    if (!license?.validUntil || !license.graceUntil) return null;
    const status = statusAt(license, this.clock.now());
    if (status !== 'EXPIRED_GRACE' && status !== 'EXPIRED_HARD') return null;
    const subscription = await this.billing.subscription({ licenseId });
    if (subscription && renewsItself(subscription) && subscription.status !== 'PAST_DUE') return null;
    // A store reports a renewal only after the period has ended.
    if (status === 'EXPIRED_GRACE' && (await this.billing.isRenewedByStore(licenseId))) return null;
    if (await this.drafts.isReplaced(license, subscription !== undefined)) return null;

    const [endsAt, graceUntil] = [license.validUntil.toISOString(), license.graceUntil.toISOString()];
    return this.drafts.of(license, endsAt, (licensed) =>
      status === 'EXPIRED_GRACE'
        ? { kind: 'GRACE_BEGAN', facts: { ...licensed, endsAt, graceUntil } }
        : { kind: 'LICENSE_EXPIRED', facts: { ...licensed, endsAt: graceUntil } },
    );
  }

  /** To the device's user. One that they have had for this product before is not new. */
  private async newDevice({ license, change }: DeviceActivated): Promise<void> {
    const device = change.after as { deviceFingerprint: string; deviceDisplayName: string | null };
    const draft = await this.drafts.of(license, '', (licensed) => ({
      kind: 'NEW_DEVICE',
      facts: { ...licensed, device: device.deviceDisplayName, at: change.at.toISOString() },
    }));
    const ownerId = change.userId as string;
    const key = `NEW_DEVICE ${ownerId} ${license.productId} ${sha256(device.deviceFingerprint)}`;
    await this.notices.raise({ ...draft, key, ownerType: 'USER', ownerId });
  }
}
