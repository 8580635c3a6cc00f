import { AuditedEvent, type Change, DomainEvent } from '#platform/domain';
import type { Language, User } from './user.js';
import type { Purpose } from './verification.js';

export type IdentityChange = Pick<Change, 'at' | 'before' | 'after' | 'reason'>;

/** Not audited: it carries the code, and the address may be a stranger's. */
export class VerificationCodeIssued extends DomainEvent {
  readonly name = 'verification.issued';

  constructor(
    readonly mail: {
      email: string;
      purpose: Purpose;
      code: string;
      validMinutes: number;
      language?: Language;
    },
  ) {
    super();
  }
}

/** Someone asked to register an address that has an account. Only its owner may learn that. */
export class AddressAlreadyRegistered extends DomainEvent {
  readonly name = 'verification.address-taken';

  constructor(readonly owner: User) {
    super();
  }
}

export abstract class UserEvent extends AuditedEvent {
  /** The user just after the event. */
  readonly user: User;

  constructor(user: User, change: IdentityChange) {
    super({ ...change, targetType: 'user', targetId: user.id, userId: user.id });
    this.user = { ...user };
  }
}

export type UserEventClass = new (user: User, change: IdentityChange) => UserEvent;

export class UserSignedUp extends UserEvent {
  readonly name = 'user.signed-up';
}

export class AdminCreated extends UserEvent {
  readonly name = 'user.admin-created';
}

export class UserRoleChanged extends UserEvent {
  readonly name = 'user.role-changed';
}

export class UserDisabled extends UserEvent {
  readonly name = 'user.disabled';
}

export class UserEnabled extends UserEvent {
  readonly name = 'user.enabled';
}

export class ProfileChanged extends UserEvent {
  readonly name = 'user.profile-changed';
}

export class EmailChanged extends UserEvent {
  readonly name = 'user.email-changed';

  get formerEmail(): string {
    return (this.change.before as { email: string }).email;
  }
}

export class PasswordChanged extends UserEvent {
  readonly name = 'user.password-changed';
}

export class SecondFactorChanged extends UserEvent {
  readonly name = 'user.second-factor-changed';
}

export class RecoveryCodeUsed extends UserEvent {
  readonly name = 'user.recovery-code-used';
}

export class RecoveryCodesReplaced extends UserEvent {
  readonly name = 'user.recovery-codes-replaced';
}

export class SocialAccountLinked extends UserEvent {
  readonly name = 'user.social-account-linked';
}

export class SocialAccountUnlinked extends UserEvent {
  readonly name = 'user.social-account-unlinked';
}

export class UserLoggedIn extends UserEvent {
  readonly name = 'user.logged-in';
}

export class UserLoggedOut extends UserEvent {
  readonly name = 'user.logged-out';
}

export class CredentialReused extends UserEvent {
  readonly name = 'user.refresh-token-reused';
}

/** Each context erases what it holds of the user, or throws to stop the deletion. `user` is not erased yet. */
export class AccountDeleted extends UserEvent {
  readonly name = 'user.deleted';
}
