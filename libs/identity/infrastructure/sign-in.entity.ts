import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { UserEntity } from './user.entity.js';

/** One login, and the family of refresh tokens that descends from it. */
@Entity({ schema: 'identity', name: 'sign_ins' })
export class SignInEntity {
  @PrimaryColumn('uuid') id!: string;
  @Index() @ForeignKey(() => UserEntity) @Column('uuid') userId!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) endedAt!: Date | null;
}

@Entity({ schema: 'identity', name: 'refresh_tokens' })
export class RefreshTokenEntity {
  @PrimaryColumn('text') hash!: string;
  @Index() @ForeignKey(() => SignInEntity) @Column('uuid') signInId!: string;
  @Column('timestamptz') expiresAt!: Date;
  @Column('timestamptz', { nullable: true }) usedAt!: Date | null;
}
