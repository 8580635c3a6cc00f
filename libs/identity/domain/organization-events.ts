import { AuditedEvent } from '#platform/domain';
import type { IdentityChange } from './events.js';
import type { Organization } from './organization.js';
import type { Language } from './user.js';

export abstract class OrganizationEvent extends AuditedEvent {
  constructor(
    readonly organization: Organization,
    change: IdentityChange & { userId?: string },
  ) {
    super({ userId: organization.id, ...change, targetType: 'organization', targetId: organization.id });
  }
}

export class OrganizationCreated extends OrganizationEvent {
  readonly name = 'organization.created';
}

export class OrganizationEdited extends OrganizationEvent {
  readonly name = 'organization.edited';
}

/** Its only member deleted their account. */
export class OrganizationClosed extends OrganizationEvent {
  readonly name = 'organization.closed';
}

/** The address stays out of the audit trail: its owner may never become a user. */
export class MemberInvited extends OrganizationEvent {
  readonly name = 'organization.member-invited';

  constructor(
    organization: Organization,
    change: IdentityChange,
    readonly mail: {
      email: string;
      invitationId: string;
      inviter: string;
      validDays: number;
      language?: Language;
    },
  ) {
    super(organization, change);
  }
}

export class InvitationWithdrawn extends OrganizationEvent {
  readonly name = 'organization.invitation-withdrawn';
}

export class MemberJoined extends OrganizationEvent {
  readonly name = 'organization.member-joined';
}

export class MemberRoleChanged extends OrganizationEvent {
  readonly name = 'organization.member-role-changed';
}

/** By their own wish, by removal, or by deleting their account. */
export class MemberLeft extends OrganizationEvent {
  readonly name = 'organization.member-left';

  constructor(
    organization: Organization,
    readonly userId: string,
    change: IdentityChange,
  ) {
    super(organization, { ...change, userId });
  }
}
