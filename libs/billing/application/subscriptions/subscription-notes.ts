import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { AuditTrail, Clock, Database, Transactions } from '#platform';
import { SubscriptionNotesEntity } from '../../infrastructure/subscription-notes.entity.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';

export type Notes = Pick<SubscriptionNotesEntity, 'internalNotes' | 'metadata'>;

const NONE: Notes = { internalNotes: null, metadata: {} };

/** What staff write down about a subscription. */
@Injectable()
export class SubscriptionNotes {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly subscriptions: SubscriptionRepository,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  edit(id: string, edit: Partial<Notes>): Promise<void> {
    return this.transactions.run(async () => {
      await this.subscriptions.get(id);
      await this.database.insertIfAbsent(SubscriptionNotesEntity, {
        id,
        ...NONE,
        updatedAt: this.clock.now(),
      });
      const [notes] = (await this.database.lock(SubscriptionNotesEntity, { where: { id } })) as [
        SubscriptionNotesEntity,
      ];
      // A target type of its own keeps the entry out of timelines.
      await this.audit.applyEdit<SubscriptionNotesEntity>('subscription-notes', notes, edit);
      await this.database.store(SubscriptionNotesEntity, notes);
    });
  }

  async withNotes<Row extends { id: string }>(rows: Row[]): Promise<(Row & Notes)[]> {
    const notes = await this.database
      .table(SubscriptionNotesEntity)
      .findBy({ id: In(rows.map(({ id }) => id)) });
    return rows.map((row) => {
      const { internalNotes, metadata } = notes.find(({ id }) => id === row.id) ?? NONE;
      return { ...row, internalNotes, metadata };
    });
  }
}
