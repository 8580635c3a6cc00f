export type ErrorKind =
  | 'invalid'
  | 'unauthenticated'
  | 'declined'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  | 'too-large'
  | 'rate-limited'
  | 'upstream'
  | 'unavailable';

/** A refusal that the caller can act on. `code` is part of the public API. */
export class DomainError extends Error {
  constructor(
    readonly kind: ErrorKind,
    readonly code: string,
    message: string,
    readonly details?: object,
  ) {
    super(message);
  }
}

export interface FieldProblem {
  field: string;
  message: string;
}

export class InvalidInput extends DomainError {
  constructor(problems: FieldProblem[]) {
    super('invalid', 'VALIDATION_ERROR', problems.map(({ message }) => message).join('; '), problems);
  }

  static of(field: string, complaint: string): InvalidInput {
    return new InvalidInput([{ field, message: `${field} ${complaint}` }]);
  }
}

export class NotFound extends DomainError {
  constructor(code: string, message: string) {
    super('not-found', code, message);
  }
}

export class Conflict extends DomainError {
  constructor(code: string, message: string, details?: object) {
    super('conflict', code, message, details);
  }
}

export class AccessDenied extends DomainError {
  constructor(message: string) {
    super('forbidden', 'ACCESS_DENIED', message);
  }
}

export class RateLimited extends DomainError {
  readonly retryAfterSeconds: number;

  constructor(cause: string, waitMs: number) {
    const retryAfterSeconds = Math.max(1, Math.ceil(waitMs / 1000));
    super('rate-limited', 'RATE_LIMITED', `${cause} Try again in ${retryAfterSeconds} seconds.`);
    this.retryAfterSeconds = retryAfterSeconds;
  }
}
