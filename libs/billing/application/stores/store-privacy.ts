import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { AccountDeleted, type User, Users } from '#identity';
import { Clock, Database, DomainEvents, PlatformSettings, Retention } from '#platform';
import { plus } from '#platform/domain';
import {
  StoreDeliveryEntity,
  StoreFactEntity,
  StorePurchaseEntity,
} from '../../infrastructure/stores/store.entities.js';
import type { Delivery } from './delivery-log.js';

interface Traces {
  subjects: string[];
  /** The account's, and former ones that it bought with and that nobody else has taken. */
  addresses: string[];
}

/** What the stores told us of a person. The facts stay without the address, so that no repeat grants again. */
@Injectable()
export class StorePrivacy {
  constructor(
    private readonly database: Database,
    private readonly users: Users,
    settings: PlatformSettings,
    clock: Clock,
    events: DomainEvents,
    retention: Retention,
  ) {
    retention.add({
      table: 'billing.store_deliveries',
      // One that is pending or failed may be a payment that nobody has been licensed for.
      where: `updated_at < $1 AND body IS NOT NULL AND status IN ('APPLIED', 'IGNORED')`,
      before: () => plus(clock.now(), { days: -settings.deliveryRetentionDays }),
      erase: 'body = NULL, email = NULL',
    });
    events.on(AccountDeleted, ({ user }) => this.erase(user));
  }

  async deliveriesOf(userId: string): Promise<Delivery[]> {
    const { subjects, addresses } = await this.tracesOf(await this.users.get(userId));
    const where = [{ subject: In(subjects) }, { email: In(addresses) }];
    return this.database.table(StoreDeliveryEntity).find({ where, order: { createdAt: 'DESC' } });
  }

  private async erase(user: User): Promise<void> {
    const { subjects, addresses } = await this.tracesOf(user);
    const theirs = [{ subject: In(subjects) }, { email: In(addresses) }];
    const erased = { userId: null, email: null, status: 'ERASED' } as const;
    await this.database.table(StorePurchaseEntity).update({ userId: user.id }, erased);
    await this.database.table(StoreFactEntity).update({ subject: In(subjects) }, { email: null });
    const deliveries = this.database.table(StoreDeliveryEntity);
    for (const where of theirs) {
      await deliveries.update({ ...where, status: 'PENDING' }, { status: 'FAILED', nextAttemptAt: null });
      await deliveries.update(where, { body: null, email: null });
    }
  }

  private async tracesOf({ id: userId, email }: User): Promise<Traces> {
    const purchases = await this.database.table(StorePurchaseEntity).findBy({ userId });
    const subjects = purchases.map(({ subject }) => subject);
    const facts = await this.database.table(StoreFactEntity).findBy({ subject: In(subjects) });
    const addresses = [email];
    for (const former of new Set(facts.map((fact) => fact.email)))
      if (former !== null && !(await this.users.findByEmail(former))) addresses.push(former);
    return { subjects, addresses };
  }
}
