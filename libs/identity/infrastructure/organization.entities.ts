import { Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import type { MemberRole, Organization } from '../domain/organization.js';
import { CountryEntity, UserEntity } from './user.entities.js';

/** Its members and invitations change only under its row lock. */
@Entity({ schema: 'identity', name: 'organizations' })
@Index('organizations_text', { synchronize: false })
export class OrganizationEntity implements Organization {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') name!: string;
  @ForeignKey(() => CountryEntity) @Column('text') countryCode!: string;
  @Column('text', { nullable: true }) billingEmail!: string | null;
  @Column('text', { nullable: true }) businessNumber!: string | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
  @Column('timestamptz', { nullable: true }) closedAt!: Date | null;
}

@Entity({ schema: 'identity', name: 'memberships' })
@Unique(['organizationId', 'userId'])
@Index('memberships_one_owner', ['organizationId'], { unique: true, where: `role = 'owner'` })
export class MembershipEntity {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => OrganizationEntity) @Column('uuid') organizationId!: string;
  @Index() @ForeignKey(() => UserEntity) @Column('uuid') userId!: string;
  @Column('text') role!: MemberRole;
  @Column('timestamptz') createdAt!: Date;
}

@Entity({ schema: 'identity', name: 'invitations' })
@Unique(['organizationId', 'email'])
export class InvitationEntity {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => OrganizationEntity) @Column('uuid') organizationId!: string;
  @Index() @Column('text') email!: string;
  @Column('text') role!: MemberRole;
  @ForeignKey(() => UserEntity) @Column('uuid') invitedBy!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') expiresAt!: Date;
}
