import { AsyncLocalStorage } from 'node:async_hooks';

/** Who is behind the work in progress; the logs and the audit trail read it. Jobs have none. */
export interface RequestContext {
  requestId: string;
  ip?: string;
  userAgent?: string;
  actorId?: string;
  /** Set when the actor is an API key, acting under its creator's name. */
  apiKeyId?: string;
  /** True on admin routes and in operator commands. */
  asStaff?: boolean;
  /** Why staff act, for changes whose route takes no reason of its own. */
  reason?: string;
}

export const requestContext = new AsyncLocalStorage<RequestContext>();

/** Names the user behind the current request, once that is known. */
export function actAs(actorId: string, details: Pick<RequestContext, 'asStaff' | 'apiKeyId'> = {}): void {
  const context = requestContext.getStore();
  if (context) Object.assign(context, { actorId, ...details });
}
