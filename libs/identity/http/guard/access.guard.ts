import { createParamDecorator, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { AuthGuard } from '@nestjs/passport';
import type { Request } from 'express';
import { ACCESS_RULE, type AccessRule, actAs, type Caller } from '#platform';
import { DomainError, type Permission, PERMISSIONS } from '#platform/domain';
import { API_KEY_PREFIX } from '../../application/staff/api-keys.js';
import { Authorization } from '../../application/staff/authorization.js';
import { KEY_ONLY } from './requires-key.js';

type GuardedRequest = Request & { user: Caller; permissions?: readonly Permission[] };

/** On an admin route, all that the person or API key may do. */
export const CallerPermissions = createParamDecorator(
  (_data: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<GuardedRequest>().permissions ?? [],
);

/** Guards every route. */
@Injectable()
export class AccessGuard extends AuthGuard('jwt') {
  constructor(
    private readonly reflector: Reflector,
    private readonly authorization: Authorization,
  ) {
    super();
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = this.reflector.get<AccessRule | undefined>(ACCESS_RULE, context.getHandler());
    if (rule === 'public') return true;
    const request = context.switchToHttp().getRequest<GuardedRequest>();
    const permission = PERMISSIONS.find((known) => known === rule);

    if (permission && this.reflector.get<true | undefined>(KEY_ONLY, context.getHandler())) {
      const presented = request.get('x-api-key') ?? bearerOf(request) ?? '';
      request.permissions = await this.authorization.automation(presented, permission);
      return true;
    }

    const apiKey = apiKeyOf(request);
    if (apiKey !== undefined) {
      request.permissions = await this.authorization.apiKey(apiKey, permission);
      return true;
    }

    await super.canActivate(context);
    actAs(request.user.id);
    if (permission) request.permissions = await this.authorization.staff(request.user, permission);
    else if (rule === 'first-party') await this.authorization.firstParty(request.user);
    else if (rule !== 'token') await this.authorization.customer(request.user);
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

function apiKeyOf(request: Request): string | undefined {
  const bearer = bearerOf(request);
  return request.get('x-api-key') ?? (bearer?.startsWith(API_KEY_PREFIX) ? bearer : undefined);
}

function bearerOf(request: Request): string | undefined {
  const [scheme, bearer] = request.headers.authorization?.split(/ +/) ?? [];
  return scheme?.toLowerCase() === 'bearer' ? bearer : undefined;
}
