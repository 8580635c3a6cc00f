import { AuditedEvent, type Change, DomainEvent } from '#platform/domain';
import type { Language } from './user.js';

/** Not audited: it carries the code, and the address may be a stranger's. */
export class VerificationCodeIssued extends DomainEvent {
  readonly name = 'verification.issued';

  constructor(
    readonly email: string,
    readonly code: string,
    readonly validMinutes: number,
    readonly language: Language | undefined,
  ) {
    super();
  }
}

/** Someone asked for a sign-up code for an address that has an account. Only its owner may learn that. */
export class SignUpRepeated extends DomainEvent {
  readonly name = 'verification.repeated';

  constructor(
    readonly email: string,
    readonly language: Language,
  ) {
    super();
  }
}

abstract class UserEvent extends AuditedEvent {
  constructor(
    readonly userId: string,
    change: Pick<Change, 'at' | 'before' | 'after' | 'reason'>,
  ) {
    super({ ...change, targetType: 'user', targetId: userId, userId });
  }
}

export class UserSignedUp extends UserEvent {
  readonly name = 'user.signed-up';
}

export class AdminCreated extends UserEvent {
  readonly name = 'user.admin-created';
}

export class UserRoleChanged extends UserEvent {
  readonly name = 'user.role-changed';
}

export class UserLoggedIn extends UserEvent {
  readonly name = 'user.logged-in';
}

export class UserLoggedOut extends UserEvent {
  readonly name = 'user.logged-out';
}

export class RefreshTokenReused extends UserEvent {
  readonly name = 'user.refresh-token-reused';
}
