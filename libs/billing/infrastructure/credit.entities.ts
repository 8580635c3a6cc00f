import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import type { Currency, OwnerType } from '#platform/domain';
import type { CreditEntry, CreditLot, CreditSource, EntryKind } from '../domain/credit.js';
import { OrderEntity } from './order.entities.js';

/** A top-up's lot has the id of its order. */
@Entity({ schema: 'billing', name: 'credit_lots' })
@Check('credit_lots_not_negative', 'remaining >= 0 AND owed >= 0')
@Index(['ownerId', 'currency'], { where: 'remaining > 0' })
@Index(['expiresAt'], { where: 'remaining > 0' })
export class CreditLotEntity implements CreditLot {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') ownerType!: OwnerType;
  @Column('uuid') ownerId!: string;
  @Column('text') currency!: Currency;
  @Column('text') source!: CreditSource;
  @Column('bigint') remaining!: number;
  @Column('bigint') owed!: number;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  @Column('timestamptz') createdAt!: Date;
}

/** A trigger refuses every update and deletion. */
@Entity({ schema: 'billing', name: 'credit_entries' })
@Index(['ownerId', 'createdAt', 'id'])
export class CreditEntryEntity implements CreditEntry {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: number;
  @Index() @ForeignKey(() => CreditLotEntity) @Column('uuid') lotId!: string;
  @Column('uuid') ownerId!: string;
  @Column('text') currency!: Currency;
  @Column('text') kind!: EntryKind;
  @Column('bigint') amount!: number;
  @Index() @ForeignKey(() => OrderEntity) @Column('uuid', { nullable: true }) orderId!: string | null;
  @Column('text', { nullable: true }) reason!: string | null;
  @Column('timestamptz') createdAt!: Date;
}
