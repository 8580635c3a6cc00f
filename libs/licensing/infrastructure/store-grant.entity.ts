import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { ProductEntity } from './catalog.entities.js';
import { LicenseEntity } from './license.entities.js';

/** The keys are the rule: a purchase at a store has one licence, which no other purchase shares. */
@Entity({ schema: 'licensing', name: 'store_grants' })
export class StoreGrantEntity {
  @PrimaryColumn('uuid') purchaseId!: string;
  @Index() @ForeignKey('users') @Column('uuid') userId!: string;
  @ForeignKey(() => ProductEntity) @Column('uuid') productId!: string;
  /** Null if it was over before it could be issued. */
  @ForeignKey(() => LicenseEntity) @Column('uuid', { nullable: true, unique: true }) licenseId!:
    string | null;
  /** Quota periods count from here. */
  @Column('timestamptz') startedAt!: Date;
  /** The end that the purchase accounts for. Any time after it came from staff. */
  @Column('timestamptz', { nullable: true }) endsAt!: Date | null;
  /** Its end was set by a refund, a dispute, the end of a subscription or a deactivation. */
  @Column('boolean') isCancelled!: boolean;
  @Column('boolean') isDeactivated!: boolean;
  @Column('timestamptz') createdAt!: Date;
}
