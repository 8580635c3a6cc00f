import { applyDecorators, SetMetadata } from '@nestjs/common';
import { Requires } from '#platform';
import type { Permission } from '#platform/domain';

export const KEY_ONLY = 'bulc:key-only';

/** For automations: takes an API key with this scope or ADMIN_API_KEY, and no sign-in. */
export function RequiresKey(permission: Permission): MethodDecorator {
  return applyDecorators(Requires(permission), SetMetadata(KEY_ONLY, true));
}
