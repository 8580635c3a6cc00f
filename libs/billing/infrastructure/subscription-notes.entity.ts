import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import type { Attribute } from '#platform';
import { SubscriptionEntity } from './subscription.entity.js';

/** Apart from the subscription, whose state goes into events that its owner can read. */
@Entity({ schema: 'billing', name: 'subscription_notes' })
export class SubscriptionNotesEntity {
  @ForeignKey(() => SubscriptionEntity) @PrimaryColumn('uuid') id!: string;
  @Column('text', { nullable: true }) internalNotes!: string | null;
  @Column('jsonb') metadata!: Record<string, Attribute>;
  @Column('timestamptz') updatedAt!: Date;
}
