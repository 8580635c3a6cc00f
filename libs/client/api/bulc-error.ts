/**
 * - `auth`: the user must sign in.
 * - `refused`: the server says no to this licence or device.
 * - `network`: the server was not reached, or did not answer in time.
 * - `server`: it answered with a fault of its own, asked us to slow down, or made no sense.
 * - `client`: the request, or this machine's set-up, is wrong.
 */
export type FailureKind = 'auth' | 'refused' | 'network' | 'server' | 'client';

export class BulcError extends Error {
  constructor(
    readonly kind: FailureKind,
    readonly code: string,
    message: string,
    /** For a refusal, the rest of the server's answer, such as `activeSessions`. */
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}
