import type { Request, RequestHandler } from 'express';
import type { AccessGate } from './access-gate.js';
import { AccessRefused } from './access-refused.js';
import type { Requirement } from './types.js';

export { AccessGate, type AccessGateOptions, accessOf } from './access-gate.js';
export type * from './types.js';

/** Answers a refusal itself. After it, `accessOf(request)` gives the user and the licence. */
export function requireAccess(gate: AccessGate, needs: Requirement<Request> = {}): RequestHandler {
  return (request, response, next) => {
    gate.admit(request, needs).then(
      () => next(),
      (error: unknown) => {
        if (error instanceof AccessRefused) response.status(error.status).set(error.headers).json(error.body);
        else next(error);
      },
    );
  };
}
