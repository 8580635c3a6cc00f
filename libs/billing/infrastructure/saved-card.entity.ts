import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Sealed } from '#platform';

@Entity({ schema: 'billing', name: 'saved_cards' })
@Index(['ownerId'], { unique: true, where: 'is_default' })
@Index(['ownerId', 'createdAt'])
export class SavedCardEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') ownerId!: string;
  /** The gateway's billing key, encrypted. Erased with the card, unless an undecided charge needs it. */
  @Sealed() @Column('text', { nullable: true }) sealedKey!: string | null;
  /** A repeated registration is given the same key, and must not make a second card. */
  @Column('text', { unique: true }) keyDigest!: string;
  @Column('text', { nullable: true }) brand!: string | null;
  @Column('text', { nullable: true }) lastDigits!: string | null;
  @Column('boolean') isDefault!: boolean;
  @Column('timestamptz') createdAt!: Date;
  /** The row stays, because its orders name it. */
  @Column('timestamptz', { nullable: true }) removedAt!: Date | null;
}
