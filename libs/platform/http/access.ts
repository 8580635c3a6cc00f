import { applyDecorators, createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';
import type { Permission } from '../domain/index.js';

/** A route with no access rule is open to any signed-in user. Identity's guard enforces the rules. */
export type AccessRule = 'public' | Permission;

export const ACCESS_RULE = 'bulc:access';

export function Public(): MethodDecorator {
  return accessRule('public');
}

export function Requires(permission: Permission): MethodDecorator {
  return accessRule(permission);
}

function accessRule(rule: AccessRule): MethodDecorator {
  return applyDecorators(SetMetadata(ACCESS_RULE, rule), ApiExtension('x-access', rule));
}

export interface Caller {
  id: string;
}

/** The id of the signed-in user. */
export const CallerId = createParamDecorator(
  (_data: unknown, context: ExecutionContext): string =>
    context.switchToHttp().getRequest<{ user: Caller }>().user.id,
);
