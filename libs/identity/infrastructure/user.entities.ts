import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { Sealed } from '#platform';
import type { Currency } from '#platform/domain';
import type { Provider } from '../domain/proof.js';
import type { Role } from '../domain/roles.js';
import type { Account, Language, UserStatus } from '../domain/user.js';

@Entity({ schema: 'identity', name: 'countries' })
export class CountryEntity {
  @PrimaryColumn('text') code!: string;
  @Column('text') name!: string;
  @Column('text') englishName!: string;
  @Column('text') currency!: Currency;
}

@Entity({ schema: 'identity', name: 'users' })
@Check('users_email_lower_case', 'email = lower(email)')
@Index(['createdAt', 'id'])
@Index('users_text', { synchronize: false })
export class UserEntity implements Account {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) email!: string;
  @Column('text', { nullable: true }) passwordHash!: string | null;
  @Column('boolean') secondFactorEnabled!: boolean;
  @Column('integer') epoch!: number;
  @Column('text') role!: Role;
  @Column('text') status!: UserStatus;
  @Column('text', { nullable: true }) name!: string | null;
  @Column('text', { nullable: true }) phone!: string | null;
  @ForeignKey(() => CountryEntity) @Column('text') countryCode!: string;
  @Column('text') language!: Language;
  @Column('boolean') marketingMail!: boolean;
  @Column('boolean') expiryReminders!: boolean;
  @Column('boolean') newDeviceAlerts!: boolean;
  @Column('boolean', { default: true }) quotaAlerts!: boolean;
  @Column('boolean') showEmailToMembers!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'identity', name: 'social_accounts' })
@Unique(['userId', 'provider'])
export class SocialAccountEntity {
  @PrimaryColumn('text') provider!: Provider;
  @PrimaryColumn('text') providerId!: string;
  @ForeignKey(() => UserEntity) @Column('uuid') userId!: string;
  @Column('timestamptz') createdAt!: Date;
}

/** It counts only once the user's `secondFactorEnabled` is set. Changed under the user's row lock. */
@Entity({ schema: 'identity', name: 'second_factors' })
export class SecondFactorEntity {
  @ForeignKey(() => UserEntity) @PrimaryColumn('uuid') userId!: string;
  @Sealed() @Column('text') sealedSecret!: string;
  /** The 30-second step of the last code used; a code works once. */
  @Column('bigint') lastStep!: number;
  @Column('text', { array: true }) recoveryDigests!: string[];
}
