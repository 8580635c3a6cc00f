import { type Permission, PERMISSIONS, READ_PERMISSIONS } from '#platform/domain';

const PERMISSIONS_OF_ROLE = {
  admin: PERMISSIONS,
  manager: [...READ_PERMISSIONS, 'users:write', 'licenses:write'],
  finance: [...READ_PERMISSIONS, 'billing:write'],
  support: READ_PERMISSIONS,
  user: [],
} as const satisfies Record<string, readonly Permission[]>;

export type Role = keyof typeof PERMISSIONS_OF_ROLE;

export const ROLES = Object.keys(PERMISSIONS_OF_ROLE) as Role[];

export function permissionsOf(role: Role): readonly Permission[] {
  return PERMISSIONS_OF_ROLE[role];
}
