import { Injectable } from '@nestjs/common';
import { In, IsNull, LessThan } from 'typeorm';
import { Clock, Database, given, type Page, type PageRequest, paginate } from '#platform';

import { billFor } from '../../domain/bill.js';
import { sumOf } from '../../domain/lines.js';
import type { PaidPeriod } from '../../domain/subscriptions/paid-time.js';
import {
  dueAt,
  isRunning,
  renewsItself,
  statusAt,
  type SubscriptionState,
} from '../../domain/subscriptions/subscription-state.js';
import type { SubscriptionStatus } from '../../domain/subscriptions/transitions.js';
import { PaidPeriodEntity } from '../../infrastructure/order.entities.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { Buyers } from '../buyers.js';

export interface SubscriptionSearch extends PageRequest {
  ownerId?: string;
  productId?: string;
  status?: SubscriptionStatus;
  renewsBefore?: Date;
}

export interface SubscriptionReport extends SubscriptionState {
  currentPeriodStart: Date;
  currentPeriodEnd: Date;
  cancelAtPeriodEnd: boolean;
  nextChargeAt: Date | null;
  nextAmount: number;
  pendingChange: { priceId: string; name: string; amount: number; effectiveAt: Date } | null;
  periods: PaidPeriod[];
}

@Injectable()
export class SubscriptionQueries {
  constructor(
    private readonly database: Database,
    private readonly repository: SubscriptionRepository,
    private readonly buyers: Buyers,
    private readonly clock: Clock,
  ) {}

  /** `userId` is left out for staff. */
  async get(id: string, userId?: string): Promise<SubscriptionReport> {
    const row = await this.repository.get(id);
    if (userId !== undefined) await this.buyers.assertManages(userId, row);
    const [report] = (await this.report([row])) as [SubscriptionReport];
    return report;
  }

  async assertOwn(id: string, userId: string): Promise<void> {
    await this.buyers.assertManages(userId, await this.repository.get(id));
  }

  async search({
    ownerId,
    productId,
    status,
    renewsBefore,
    ...page
  }: SubscriptionSearch): Promise<Page<SubscriptionReport>> {
    const query = this.database
      .table(SubscriptionEntity)
      .createQueryBuilder('subscription')
      .where(given({ ownerId, productId, status }));
    if (renewsBefore)
      query.andWhere({
        autoRenew: true,
        cancellation: IsNull(),
        pause: IsNull(),
        checkAt: LessThan(renewsBefore),
      });
    const { items, nextCursor } = await paginate(query, page);
    return { items: await this.report(items), nextCursor };
  }

  private async report(rows: SubscriptionState[]): Promise<SubscriptionReport[]> {
    const now = this.clock.now();
    const paid = await this.database
      .table(PaidPeriodEntity)
      .find({ where: { licenseId: In(rows.map(({ licenseId }) => licenseId)) }, order: { startsAt: 'ASC' } });
    return rows.map((stored) => {
      const row = { ...stored, status: statusAt(stored, now) };
      const change = row.scheduledChange;
      const changeAt = new Date(change?.at ?? row.paidThrough);
      const periods = paid.filter(({ licenseId }) => licenseId === row.licenseId);
      return {
        ...row,
        periods,
        currentPeriodStart: periods.findLast(({ startsAt }) => startsAt <= now)?.startsAt ?? row.createdAt,
        currentPeriodEnd: row.paidThrough,
        autoRenew: renewsItself(row),
        cancelAtPeriodEnd: isRunning(row) && row.cancellation !== null,
        nextChargeAt: renewsItself(row) ? dueAt(row) : null,
        nextAmount: sumOf(billFor({ ...row, ...(change && changeAt <= row.paidThrough && change.to) })),
        pendingChange: change && { ...change.to, effectiveAt: changeAt },
      };
    });
  }
}
