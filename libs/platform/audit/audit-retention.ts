import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { plus } from '../domain/index.js';
import { Retention } from '../jobs/retention.js';
import { PlatformSettings } from '../settings/platform-settings.js';

@Injectable()
export class AuditRetention {
  constructor(retention: Retention, { auditRetentionDays: days }: PlatformSettings, clock: Clock) {
    if (days === undefined) return;
    const before = (): Date => plus(clock.now(), { days: -days });
    // Deleting an account finds its former addresses in these entries, to erase them elsewhere.
    const where = `created_at < $1 AND (action <> 'user.email-changed' OR redacted_at IS NOT NULL)`;
    retention.add({ table: 'platform.audit_entries', where, before });
  }
}
