import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Phase, Standing } from '../domain/reports/standing.js';
import { SubscriptionEntity } from './subscription.entity.js';

/** A trigger refuses every update and deletion. */
@Entity({ schema: 'billing', name: 'standings' })
@Index(['subscriptionId', 'id'])
export class StandingEntity implements Standing {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: number;
  @ForeignKey(() => SubscriptionEntity) @Column('uuid') subscriptionId!: string;
  @Column('timestamptz') since!: Date;
  @Column('text') phase!: Phase;
  @Column('bigint') monthlyValue!: number;
  @Column('timestamptz', { nullable: true }) lapsesAt!: Date | null;
  @Column('integer') periodsBought!: number;
}
