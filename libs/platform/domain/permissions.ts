export const PERMISSIONS = [
  'users:read',
  'staff:write',
  'catalog:read',
  'catalog:write',
  'licenses:read',
  'licenses:write',
  'billing:read',
  'billing:write',
  'audit:read',
] as const;

export type Permission = (typeof PERMISSIONS)[number];
