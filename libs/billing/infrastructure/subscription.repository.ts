import { Injectable } from '@nestjs/common';
import { type LicenseState, OrderGrants } from '#licensing';
import { Clock, Database, DomainEvents, Transactions } from '#platform';
import { NotFound, plus } from '#platform/domain';
import { graceRuleOf, type SubscriptionState } from '../domain/subscriptions/subscription-state.js';
import { Subscription } from '../domain/subscriptions/subscription.js';
import { SubscriptionEntity } from './subscription.entity.js';

/** After this a claimed subscription comes round again, unless something has changed it. */
const CLAIM = { minutes: 5 };

/** Whoever needs both locks takes the licence's first. */
@Injectable()
export class SubscriptionRepository {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly grants: OrderGrants,
    private readonly events: DomainEvents,
    private readonly clock: Clock,
  ) {}

  /** A copy to read. */
  async get(id: string): Promise<SubscriptionState> {
    const [row] = await this.database.find(SubscriptionEntity, { where: { id } });
    if (!row) throw new NotFound('SUBSCRIPTION_NOT_FOUND', `No subscription has the id ${id}.`);
    return row;
  }

  /** Locks the subscription and its licence, runs `command` and saves it, in one transaction. */
  change<T>(
    id: string,
    command: (subscription: Subscription, now: Date, license: Readonly<LicenseState>) => T | Promise<T>,
  ): Promise<T> {
    return this.transactions.run(async () => {
      const license = await this.grants.lockLicense((await this.get(id)).licenseId);
      return (await this.changeForLicense(license.id, (subscription) =>
        command(subscription, this.clock.now(), license),
      )) as T;
    });
  }

  /** Runs `command` on a locked licence's subscription, if it has one. The licence's grace follows. */
  async changeForLicense<T>(
    licenseId: string,
    command: (subscription: Subscription) => T | Promise<T>,
  ): Promise<T | undefined> {
    const [row] = await this.database.lock(SubscriptionEntity, { where: { licenseId } });
    if (!row) return undefined;
    const [subscription, formerGrace] = [new Subscription(row), graceRuleOf(row)];
    const result = await command(subscription);
    await this.save(subscription);
    if (graceRuleOf(row) !== formerGrace) await this.grants.setGraceRule(licenseId, graceRuleOf(row));
    return result;
  }

  /** Takes subscriptions that are due, leaving out those that another instance has. Answers their ids. */
  async claimDue(take: number): Promise<string[]> {
    const now = this.clock.now();
    const claimed = await this.database.query<{ id: string }>(
      `WITH due AS (
         SELECT id FROM billing.subscriptions WHERE check_at <= $1
         ORDER BY check_at LIMIT $3 FOR NO KEY UPDATE SKIP LOCKED
       )
       UPDATE billing.subscriptions AS s SET check_at = $2 FROM due WHERE s.id = due.id RETURNING s.id`,
      [now, plus(now, CLAIM), take],
    );
    return claimed.map(({ id }) => id);
  }

  /** A new one, for a licence that has its plan's grace so far. */
  async add(subscription: Subscription): Promise<void> {
    await this.save(subscription);
    const rule = graceRuleOf(subscription.state);
    if (rule !== 'PLAN') await this.grants.setGraceRule(subscription.state.licenseId, rule);
  }

  /** Also dispatches the subscription's events. */
  private async save(subscription: Subscription): Promise<void> {
    await this.database.store(SubscriptionEntity, subscription.state);
    await this.events.dispatch(...subscription.pullEvents());
  }
}
