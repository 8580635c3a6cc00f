/** Signs the generated client's requests. The access token lives only here; the refresh token is in an HttpOnly cookie. */
import * as api from '#api';
import { language } from '../words/language';

export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly details?: unknown,
  ) {
    super(message);
  }
}

/** A definite no. After a timeout, a rate limit or a failure, the request may yet succeed, or may have. */
export function isRefusal(error: unknown): boolean {
  return (
    error instanceof ApiError &&
    error.status >= 400 &&
    error.status < 500 &&
    ![408, 429].includes(error.status)
  );
}

export const CSRF = 'console';

const SIGNED_OUT = ['UNAUTHORIZED', 'TOKEN_EXPIRED'];
const RENEW_AHEAD_MS = 30_000;

let access: { token: string; userId: string; renewAt: number } | null = null;
let resuming: Promise<api.SessionView | null> | undefined;

export function adopt(session: api.SessionView | null): void {
  // Another tab has changed who is signed in. Nothing on this page may be sent in their name.
  if (access && session && access.userId !== session.user.id) {
    location.reload();
    throw new ApiError(401, 'UNAUTHORIZED', 'Someone else has signed in.');
  }
  access = session && {
    token: session.accessToken,
    userId: session.user.id,
    renewAt: Date.now() + session.expiresIn * 1000 - RENEW_AHEAD_MS,
  };
}

/** Null if nobody is signed in. Calls at the same time share one request. */
export function resume(): Promise<api.SessionView | null> {
  return (resuming ??= (api.sessionResume(CSRF) as Promise<api.SessionView | undefined>)
    .then((answer) => {
      const session = answer?.accessToken ? answer : null;
      adopt(session);
      return session;
    })
    .finally(() => (resuming = undefined)));
}

export function isSignedIn(): boolean {
  return access !== null;
}

export async function send(url: string, init: RequestInit = {}): Promise<Response> {
  if (url.startsWith('/api/v1/auth/')) return attempt(url, init);
  if (access && access.renewAt <= Date.now()) await resume();
  try {
    return await attempt(url, init);
  } catch (error) {
    if (error instanceof ApiError && SIGNED_OUT.includes(error.code) && (await resume()))
      return attempt(url, init);
    throw error;
  }
}

async function attempt(url: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set('Accept-Language', language);
  if (access) headers.set('Authorization', `Bearer ${access.token}`);
  const response = await fetch(url, { ...init, headers }).catch(() => {
    throw new ApiError(0, 'NO_CONNECTION', 'The server could not be reached.');
  });
  if (response.ok) return response;
  // A licence's refusal has names of its own, and a proxy's error page is no JSON at all.
  const body = (await response.json().catch(() => ({}))) as Partial<
    Record<'error' | 'errorCode' | 'message' | 'errorMessage', string>
  > & { details?: unknown };
  const code = body.error ?? body.errorCode ?? 'INTERNAL_ERROR';
  throw new ApiError(
    response.status,
    code,
    body.message ?? body.errorMessage ?? response.statusText,
    body.details ?? body,
  );
}

api.defaults.fetch = send as typeof fetch;
