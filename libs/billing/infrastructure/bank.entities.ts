import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Currency } from '#platform/domain';
import type { BankDetails, BankTransfer, TransferStatus } from '../domain/bank-transfer.js';
import { OrderEntity } from './order.entities.js';

@Entity({ schema: 'billing', name: 'bank_accounts' })
export class BankAccountEntity implements BankDetails {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') bankName!: string;
  @Column('text') accountNumber!: string;
  @Column('text') holderName!: string;
  @Column('text', { nullable: true }) instructions!: string | null;
  @Column('text') currency!: Currency;
  @Column('boolean') isActive!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** Changed only under its order's lock. */
@Entity({ schema: 'billing', name: 'bank_transfers' })
@Index('bank_transfers_one_live_per_order', ['orderId'], { unique: true, where: `status <> 'REJECTED'` })
@Index(['status', 'createdAt', 'id'])
export class BankTransferEntity implements BankTransfer {
  @PrimaryColumn('uuid') id!: string;
  @Index() @ForeignKey(() => OrderEntity) @Column('uuid') orderId!: string;
  @Index() @Column('uuid') ownerId!: string;
  @Column('bigint') amount!: number;
  @Column('text') currency!: Currency;
  @Column('text', { nullable: true }) reference!: string | null;
  @Column('text', { nullable: true }) proofUrl!: string | null;
  @Column('text') status!: TransferStatus;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('timestamptz', { nullable: true }) decidedAt!: Date | null;
  @Column('timestamptz') createdAt!: Date;
}
