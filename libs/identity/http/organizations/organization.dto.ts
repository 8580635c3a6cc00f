import { EditOf, fold, IdPath, Instant, OneOf, Text, Uuid } from '#platform';
import { MEMBER_ROLES, type MemberRole } from '../../domain/organization.js';
import { CountryCode, Email } from '../account/account-fields.js';

const GRANTABLE_ROLES = ['admin', 'member'] as const;

export class NewOrganizationRequest {
  @Text({ max: 100 }) name!: string;
  @CountryCode({ optional: true, description: "The founder's by default" }) countryCode?: string;
  @Email({ optional: true, nullable: true }) billingEmail?: string | null;
  @Text({
    max: 30,
    optional: true,
    nullable: true,
    tidy: fold,
    description: 'In Korea, the ten-digit business registration number',
  })
  businessNumber?: string | null;
}

export class OrganizationEditRequest extends EditOf(NewOrganizationRequest) {}

export class MemberPath extends IdPath {
  @Uuid() userId!: string;
}

export class InvitationPath extends IdPath {
  @Uuid() invitationId!: string;
}

export class MemberRoleRequest {
  @OneOf(GRANTABLE_ROLES) role!: 'admin' | 'member';
}

export class OwnershipTransferRequest {
  @Uuid({ description: 'A member' }) userId!: string;
}

export class InviteRequest {
  @Email() email!: string;
  @OneOf(GRANTABLE_ROLES, { optional: true, description: 'member by default' }) role?: 'admin' | 'member';
}

export class OrganizationView {
  @Uuid() id!: string;
  @Text() name!: string;
  @Text() countryCode!: string;
  @Text({ nullable: true }) billingEmail!: string | null;
  @Text({ nullable: true }) businessNumber!: string | null;
  @Instant() createdAt!: Date;
}

export class AffiliationView extends OrganizationView {
  @OneOf(MEMBER_ROLES, { description: "The user's role in it" }) role!: MemberRole;
}

export class MemberView {
  @Uuid() userId!: string;
  @Text({ nullable: true }) name!: string | null;
  @Text({ nullable: true, description: 'Null if hidden from plain members' }) email!: string | null;
  @OneOf(MEMBER_ROLES) role!: MemberRole;
  @Instant() joinedAt!: Date;
}

export class InvitationView {
  @Uuid() id!: string;
  @Uuid() organizationId!: string;
  @Text() organizationName!: string;
  @Text() email!: string;
  @OneOf(MEMBER_ROLES) role!: MemberRole;
  @Instant() createdAt!: Date;
  @Instant() expiresAt!: Date;
}
