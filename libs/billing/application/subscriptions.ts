import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { LicenseExtended, LicenseRevoked, LicenseTransferred } from '#licensing';
import {
  Clock,
  Database,
  DomainEvents,
  type Page,
  type PageRequest,
  paginate,
  Sweeps,
  Transactions,
} from '#platform';
import { NotFound } from '#platform/domain';
import type { PaidPeriod } from '../domain/paid-time.js';
import { statusAt, type SubscriptionState } from '../domain/subscription.js';
import { PaidPeriodEntity } from '../infrastructure/order.entities.js';
import { SubscriptionEntity } from '../infrastructure/subscription.entity.js';
import { SubscriptionRepository } from '../infrastructure/subscription.repository.js';
import { Buyers } from './buyers.js';

const BATCH_SIZE = 100;

export interface SubscriptionReport extends SubscriptionState {
  currentPeriodStart: Date;
  periods: PaidPeriod[];
}

/** Keeps subscriptions in step with their licences and with time, and reads them. */
@Injectable()
export class Subscriptions {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly repository: SubscriptionRepository,
    private readonly buyers: Buyers,
    private readonly clock: Clock,
    events: DomainEvents,
    sweeps: Sweeps,
  ) {
    events.on(LicenseRevoked, ({ license, change }) =>
      repository.changeForLicense(license.id, (subscription) =>
        subscription.cancel(change.reason, change.at),
      ),
    );
    events.on(LicenseExtended, ({ license: { id, validUntil }, change }) =>
      repository.changeForLicense(id, (subscription) => {
        if (validUntil) subscription.extendTo(validUntil, change.reason, change.at);
      }),
    );
    events.on(LicenseTransferred, ({ license, change }) =>
      repository.changeForLicense(license.id, (subscription) =>
        subscription.transferTo(license, change.reason, change.at),
      ),
    );
    sweeps.add({ name: 'subscription-expiry', everySeconds: 60, step: () => this.expireRunOut() });
  }

  async get(id: string, userId: string): Promise<SubscriptionReport> {
    const [report] = await this.report(await this.database.table(SubscriptionEntity).findBy({ id }));
    if (!report) throw new NotFound('SUBSCRIPTION_NOT_FOUND', `No subscription has the id ${id}.`);
    await this.buyers.assertManages(userId, report);
    return report;
  }

  async list(ownerId: string, page: PageRequest): Promise<Page<SubscriptionReport>> {
    const query = this.database
      .table(SubscriptionEntity)
      .createQueryBuilder('subscription')
      .where({ ownerId });
    const { items, nextCursor } = await paginate(query, page);
    return { items: await this.report(items), nextCursor };
  }

  private async report(rows: SubscriptionEntity[]): Promise<SubscriptionReport[]> {
    const now = this.clock.now();
    const paid = await this.database
      .table(PaidPeriodEntity)
      .find({ where: { licenseId: In(rows.map(({ licenseId }) => licenseId)) }, order: { startsAt: 'ASC' } });
    return rows.map((row) => {
      const periods = paid.filter(({ licenseId }) => licenseId === row.licenseId);
      const currentPeriodStart =
        periods.findLast(({ startsAt }) => startsAt <= now)?.startsAt ?? row.createdAt;
      return { ...row, status: statusAt(row, now), currentPeriodStart, periods };
    });
  }

  private async expireRunOut(): Promise<boolean> {
    return this.transactions.run(async () => {
      const now = this.clock.now();
      const subscriptions = await this.repository.claimRunOut(now, BATCH_SIZE);
      for (const subscription of subscriptions) {
        subscription.catchUp(now);
        await this.repository.save(subscription);
      }
      return subscriptions.length > 0;
    });
  }
}
