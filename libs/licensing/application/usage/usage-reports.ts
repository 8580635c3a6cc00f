import { Injectable } from '@nestjs/common';
import { Organizations } from '#identity';
import { Clock, Database, given, type Page, type PageRequest, paginate, PlatformSettings } from '#platform';
import { InvalidInput } from '#platform/domain';
import { entitlementsOf, limitsOf } from '../../domain/allowance.js';
import type { Values } from '../../domain/policy.js';
import type { Reading } from '../../domain/usage/reading.js';
import type { UsageEvent } from '../../domain/usage/usage-event.js';
import { addDays, dayOf } from '../../domain/usage/windows.js';
import { type UsageDay, UsageDays } from '../../infrastructure/usage/usage-days.js';
import { UsageEventEntity } from '../../infrastructure/usage/usage.entities.js';
import type { HeldLicense } from '../current-license.js';
import { MeteredLicenses, type Target } from './metered-licenses.js';
import { Meters } from './meters.js';

const DEFAULT_HISTORY_DAYS = 30;

export interface UsageReport {
  licenseId: string;
  planCode: string;
  planName: string;
  entitlements: string[];
  values: Values;
  limits: Reading[];
}

export interface HistoryFilter {
  metric?: string;
  from?: string;
  to?: string;
}

export interface UsageHistory {
  timeZone: string;
  items: UsageDay[];
}

interface Sight {
  license: HeldLicense;
  /** Set for a plain member, who sees the totals but only their own events. */
  onlyUserId?: string;
  /** What lies before it was a former owner's. */
  since: Date | null;
}

/** A target without `userId` is for staff, who see everything. */
@Injectable()
export class UsageReports {
  constructor(
    private readonly database: Database,
    private readonly licenses: MeteredLicenses,
    private readonly meters: Meters,
    private readonly days: UsageDays,
    private readonly organizations: Organizations,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
  ) {}

  async current(target: Target, resource: string | undefined): Promise<UsageReport> {
    const { license, onlyUserId, since } = await this.sight(target);
    const moment = await this.meters.momentOf(license, this.clock.now());
    const hidesNames = resource === undefined && (onlyUserId !== undefined || since !== null);
    const limits: Reading[] = [];
    for (const limit of limitsOf(license)) {
      const reading = await this.meters.read(license.id, limit, moment, resource);
      limits.push(hidesNames ? { ...reading, resource: null } : reading);
    }
    const { planCode, planName, values } = license.policySnapshot;
    const entitlements = entitlementsOf(license, license.isGuest);
    return { licenseId: license.id, planCode, planName, entitlements, values, limits };
  }

  async events(
    target: Target,
    { metric, ...page }: PageRequest & { metric?: string },
  ): Promise<Page<UsageEvent>> {
    const { license, onlyUserId, since } = await this.sight(target);
    const query = this.database
      .table(UsageEventEntity)
      .createQueryBuilder('event')
      .where(given({ licenseId: license.id, userId: onlyUserId, metric }));
    if (since) query.andWhere('event.createdAt > :since', { since });
    return paginate(query, page, {
      name: 'position',
      order: 'DESC',
      sql: 'event.position',
      type: 'integer',
      of: ({ position }) => position,
    });
  }

  /** On any licence. */
  eventsOf(userId: string): Promise<UsageEvent[]> {
    return this.database.table(UsageEventEntity).find({ where: { userId }, order: { position: 'ASC' } });
  }

  async history(target: Target, filter: HistoryFilter): Promise<UsageHistory> {
    const { timeZone } = this.settings;
    const {
      metric,
      to = dayOf(this.clock.now(), timeZone),
      from = addDays(to, 1 - DEFAULT_HISTORY_DAYS),
    } = filter;
    if (from > to) throw InvalidInput.of('from', 'must not be after to');
    const { license, since } = await this.sight(target);
    const items = await this.days.between(license.id, metric, from, to);
    const lastHiddenDay = since ? dayOf(since, timeZone) : '';
    return { timeZone, items: items.filter(({ day }) => day > lastHiddenDay) };
  }

  private async sight(target: Target): Promise<Sight> {
    const { userId, licenseId } = target;
    if (userId === undefined) return { license: await this.licenses.named(target), since: null };
    const { managerOf } = await this.organizations.principal(userId);
    // An organization's admins need no seat to see a licence that they name.
    const named = licenseId === undefined ? undefined : await this.licenses.named(target);
    const license =
      named && managerOf.includes(named.ownerId) ? named : await this.licenses.find(target, 'account');
    return {
      license,
      since: license.transferredAt,
      ...(!managerOf.includes(license.ownerId) && { onlyUserId: userId }),
    };
  }
}
