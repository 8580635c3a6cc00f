import { Injectable } from '@nestjs/common';
import { LessThanOrEqual } from 'typeorm';
import { Database, DomainEvents } from '#platform';
import { Subscription } from '../domain/subscription.js';
import { SubscriptionEntity } from './subscription.entity.js';

/** Whoever needs both locks takes the licence's first. */
@Injectable()
export class SubscriptionRepository {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
  ) {}

  /** Runs `command` on the licence's subscription, if it has one. */
  async changeForLicense<T>(
    licenseId: string,
    command: (subscription: Subscription) => T,
  ): Promise<T | undefined> {
    const [row] = await this.database.lock(SubscriptionEntity, { where: { licenseId } });
    if (!row) return undefined;
    const subscription = new Subscription(row);
    const result = command(subscription);
    await this.save(subscription);
    return result;
  }

  async claimRunOut(now: Date, take: number): Promise<Subscription[]> {
    const where = { status: 'ACTIVE' as const, paidThrough: LessThanOrEqual(now) };
    const rows = await this.database.lock(SubscriptionEntity, { where, take }, 'skip_locked');
    return rows.map((row) => new Subscription(row));
  }

  /** Also dispatches the subscription's events. */
  async save(subscription: Subscription): Promise<void> {
    await this.database.store(SubscriptionEntity, subscription.state);
    await this.events.dispatch(...subscription.pullEvents());
  }
}
