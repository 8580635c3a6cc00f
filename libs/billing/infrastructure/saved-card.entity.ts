import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

@Entity({ schema: 'billing', name: 'saved_cards' })
@Index(['ownerId'], { unique: true, where: 'is_default' })
@Index(['ownerId', 'createdAt'])
export class SavedCardEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') ownerId!: string;
  @ForeignKey('users') @Column('uuid') addedBy!: string;
  /** The gateway's billing key, encrypted. Null once the card is removed; its orders still name the row. */
  @Column('text', { nullable: true }) sealedKey!: string | null;
  /** A repeated registration is given the same key, and must not make a second card. */
  @Column('text', { unique: true }) keyDigest!: string;
  @Column('text', { nullable: true }) brand!: string | null;
  @Column('text', { nullable: true }) lastDigits!: string | null;
  @Column('boolean') isDefault!: boolean;
  @Column('timestamptz') createdAt!: Date;
}
