import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { OwnerDirectory } from '#identity';
import { LicenseFacts, Plans } from '#licensing';
import { Clock, Database, type Page, type PageRequest, paginate } from '#platform';
import { billFor } from '../../domain/bill.js';
import { sumOf } from '../../domain/lines.js';
import type { Makeup } from '../../domain/makeup.js';
import type { PaidPeriod } from '../../domain/subscriptions/paid-time.js';
import type { PriceTerms } from '../../domain/subscriptions/plan-terms.js';
import {
  dueAt,
  isRunning,
  renewsItself,
  statusAt,
  type SubscriptionState,
} from '../../domain/subscriptions/subscription-state.js';
import { PaidPeriodEntity } from '../../infrastructure/order.entities.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Buyers } from '../buyers.js';
import { Prices } from '../prices.js';
import { applyFilter, sortOf, type SubscriptionFilter } from '../reports/subscription-filters.js';

export interface SubscriptionSearch extends PageRequest, SubscriptionFilter {
  q?: string;
}

export interface SubscriptionReport extends SubscriptionState, Makeup {
  /** Its price or its plan's terms have been edited since it was sold. */
  newerVersionAvailable: boolean;
  currentPeriodStart: Date;
  currentPeriodEnd: Date;
  cancelAtPeriodEnd: boolean;
  nextChargeAt: Date | null;
  nextAmount: number;
  pendingChange: (PriceTerms & Makeup & { effectiveAt: Date }) | null;
  periods: PaidPeriod[];
}

@Injectable()
export class SubscriptionQueries {
  constructor(
    private readonly database: Database,
    private readonly repository: SubscriptionRepository,
    private readonly prices: Prices,
    private readonly plans: Plans,
    private readonly licenses: LicenseFacts,
    private readonly buyers: Buyers,
    private readonly owners: OwnerDirectory,
    private readonly clock: Clock,
  ) {}

  /** `userId` is left out for staff. */
  async get(id: string, userId?: string): Promise<SubscriptionReport> {
    const row = await this.repository.get(id);
    if (userId !== undefined) await this.buyers.assertManages(userId, row);
    const [report] = (await this.report([row], this.clock.now())) as [SubscriptionReport];
    return report;
  }

  async assertOwn(id: string, userId: string): Promise<void> {
    await this.buyers.assertManages(userId, await this.repository.get(id));
  }

  async search(search: SubscriptionSearch): Promise<Page<SubscriptionReport>> {
    const now = this.clock.now();
    const query = this.database.table(SubscriptionEntity).createQueryBuilder('s');
    applyFilter(query, search, now);
    if (search.q !== undefined)
      query.andWhere('s.ownerId = ANY(:owners)', { owners: await this.owners.idsMatching(search.q) });
    const { items, nextCursor } = await paginate(query, search, sortOf(search));
    return { items: await this.report(items, now), nextCursor };
  }

  private async report(rows: SubscriptionState[], now: Date): Promise<SubscriptionReport[]> {
    const paid = await this.database
      .table(PaidPeriodEntity)
      .find({ where: { licenseId: In(rows.map(({ licenseId }) => licenseId)) }, order: { startsAt: 'ASC' } });
    const prices = await this.prices.getMany(rows.map(({ priceId }) => priceId));
    const planVersions = await this.plans.versionsOnSale(prices.map(({ licensePlanId }) => licensePlanId));
    const licenses = await this.licenses.terms(rows.map(({ licenseId }) => licenseId));
    const isOutdated = ({ priceId, licenseId, makeup }: SubscriptionState): boolean => {
      const price = prices.find(({ id, isActive }) => id === priceId && isActive);
      const planVersion = price && planVersions.get(price.licensePlanId);
      if (!price || planVersion === undefined) return false;
      return (
        price.version > makeup.priceVersion ||
        planVersion > (licenses.get(licenseId)?.policySnapshot.planVersion ?? 0)
      );
    };
    return rows.map((stored) => {
      const row = { ...stored, status: statusAt(stored, now) };
      const change = row.scheduledChange;
      const changeAt = new Date(change?.at ?? row.paidThrough);
      const periods = paid.filter(({ licenseId }) => licenseId === row.licenseId);
      return {
        ...row,
        ...row.makeup,
        newerVersionAvailable: isOutdated(row),
        periods,
        currentPeriodStart: periods.findLast(({ startsAt }) => startsAt <= now)?.startsAt ?? row.createdAt,
        currentPeriodEnd: row.paidThrough,
        autoRenew: renewsItself(row),
        cancelAtPeriodEnd: isRunning(row) && row.cancellation !== null,
        nextChargeAt: renewsItself(row) ? dueAt(row) : null,
        nextAmount: sumOf(billFor({ ...row, ...(change && changeAt <= row.paidThrough && change.to) })),
        pendingChange: change && { ...change.to, ...change.to.makeup, effectiveAt: changeAt },
      };
    });
  }
}
