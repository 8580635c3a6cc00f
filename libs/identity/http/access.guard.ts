import { type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { AuthGuard } from '@nestjs/passport';
import { ACCESS_RULE, type AccessRule, actAs, type Caller } from '#platform';
import { AccessDenied, DomainError } from '#platform/domain';
import { Users } from '../application/users.js';
import { permissionsOf } from '../domain/roles.js';

/** Guards every route. Roles are read from the database each time, so a demotion bites at once. */
@Injectable()
export class AccessGuard extends AuthGuard('jwt') {
  constructor(
    private readonly reflector: Reflector,
    private readonly users: Users,
  ) {
    super();
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = this.reflector.get<AccessRule | undefined>(ACCESS_RULE, context.getHandler());
    if (rule === 'public') return true;

    await super.canActivate(context);
    const { id } = context.switchToHttp().getRequest<{ user: Caller }>().user;
    actAs(id, { asStaff: rule !== undefined });
    if (rule !== undefined && !permissionsOf((await this.users.get(id)).role).includes(rule)) {
      throw new AccessDenied(`This needs the permission ${rule}.`);
    }
    return true;
  }

  override handleRequest<Result>(error: Error | null, caller: Result | false, problem?: Error): Result {
    if (error) throw error;
    if (caller) return caller;
    throw problem?.name === 'TokenExpiredError'
      ? new DomainError('unauthenticated', 'TOKEN_EXPIRED', 'The access token has expired. Refresh it.')
      : new DomainError(
          'unauthenticated',
          'UNAUTHORIZED',
          'Send a valid access token as "Authorization: Bearer".',
        );
  }
}
