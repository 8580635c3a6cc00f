export const READ_PERMISSIONS = [
  'users:read',
  'catalog:read',
  'licenses:read',
  'billing:read',
  'audit:read',
] as const;

/** For a service that meters its customers. Only an API key can use it, whatever its creator's role. */
export const METERING = 'usage:write';

/** What an API key may be given. */
export const DELEGABLE_PERMISSIONS = [
  ...READ_PERMISSIONS,
  'users:write',
  'catalog:write',
  'licenses:write',
  'billing:write',
  METERING,
] as const;

/** `access:manage` covers roles, API keys and OAuth clients: whatever could hand out more access. */
export const PERMISSIONS = [...DELEGABLE_PERMISSIONS, 'access:manage'] as const;

export type Permission = (typeof PERMISSIONS)[number];
