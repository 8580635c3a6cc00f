/** Why a request was turned away, as its sender is told. */
export class AccessRefused extends Error {
  readonly details?: unknown;

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    { details, cause }: { details?: unknown; cause?: unknown } = {},
  ) {
    super(message, { cause });
    this.details = details;
  }

  get body(): object {
    return { error: this.code, message: this.message, details: this.details };
  }

  get headers(): Record<string, string> {
    return this.status === 401 ? { 'WWW-Authenticate': 'Bearer' } : {};
  }
}

export function unauthorized(): AccessRefused {
  return new AccessRefused(401, 'UNAUTHORIZED', 'Send a valid access token as "Authorization: Bearer".');
}

/** The cause stays out of the message: it may name an internal address. */
export function unavailable(cause: unknown): AccessRefused {
  const message = 'Your subscription cannot be checked now. Try again shortly.';
  return new AccessRefused(503, 'LICENSE_SERVER_UNAVAILABLE', message, { cause });
}
