import { applyDecorators, createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';
import type { Permission } from '../domain/index.js';

/** A route with no access rule is open to any signed-in user with an active account. Identity's guard enforces the rules. */
export type AccessRule = 'public' | 'token' | 'first-party' | Permission;

export const ACCESS_RULE = 'bulc:access';

export function Public(): MethodDecorator {
  return accessRule('public');
}

/** Believes the access token without asking the database, so a disabled account lasts until the token ends. */
export function TokenOnly(): MethodDecorator {
  return accessRule('token');
}

/** For managing an account: needs a sign-in that has not ended, and that was not handed to an OAuth client. */
export function FirstParty(): MethodDecorator {
  return accessRule('first-party');
}

/** For staff, with a first-party sign-in, and for API keys with this scope. */
export function Requires(permission: Permission): MethodDecorator {
  return accessRule(permission);
}

function accessRule(rule: AccessRule): MethodDecorator {
  return applyDecorators(SetMetadata(ACCESS_RULE, rule), ApiExtension('x-access', rule));
}

export interface Caller {
  id: string;
  signInId: string;
}

function callerOf(context: ExecutionContext): Caller {
  return context.switchToHttp().getRequest<{ user: Caller }>().user;
}

export const SignedIn = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  callerOf(context),
);

export const CallerId = createParamDecorator(
  (_data: unknown, context: ExecutionContext) => callerOf(context).id,
);
