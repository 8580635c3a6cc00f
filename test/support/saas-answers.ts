export const NOTHING = { hasAccess: false, plan: 'NONE', status: 'NONE' };
export const UNAUTHORIZED = [401, { statusCode: 401, message: 'Unauthorized' }];
export const active = (plan, expiresAt) => ({ hasAccess: true, plan, status: 'ACTIVE', expiresAt });
export const ended = (status, expiresAt = undefined) => ({
  hasAccess: false,
  plan: 'NONE',
  status,
  expiresAt,
});
export const wire = (request) => request.then(({ status, body }) => [status, body]);
