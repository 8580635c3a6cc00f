import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Currency } from '#platform/domain';
import type { Role } from '../domain/roles.js';
import type { Language, User } from '../domain/user.js';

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
export class UserEntity implements User {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) email!: string;
  /** Loaded only when asked for by name. */
  @Column('text', { nullable: true, select: false }) passwordHash?: string | null;
  @Column('text') role!: Role;
  @Column('text', { nullable: true }) name!: string | null;
  @Column('text', { nullable: true }) phone!: string | null;
  @ForeignKey(() => CountryEntity) @Column('text') countryCode!: string;
  @Column('text') language!: Language;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}
