import { DomainError, millisecondsBetween, plus, RateLimited } from '#platform/domain';

/** A reset code opens an existing account, so it must withstand months of patient guessing. */
export const CODE_DIGITS = { SIGN_UP: 6, EMAIL_CHANGE: 6, PASSWORD_RESET: 10 } as const;
export type Purpose = keyof typeof CODE_DIGITS;

export const CODE_VALID_MINUTES = 10;
const MAX_TRIES = 5;
const MAX_SENDS_PER_HOUR = 5;

export interface Verification {
  /** Null once the code is used. */
  codeDigest: string | null;
  expiresAt: Date;
  failedTries: number;
  /** When codes were sent during the last hour, as ISO 8601. */
  recentSends: string[];
}

/** A new code replaces the earlier one. */
export function issueCode(earlier: Verification | undefined, codeDigest: string, now: Date): Verification {
  const countsUntil = (sentAt: string): Date => plus(new Date(sentAt), { hours: 1 });
  const recentSends = earlier?.recentSends.filter((sentAt) => countsUntil(sentAt) > now) ?? [];
  const oldest = recentSends.at(-MAX_SENDS_PER_HOUR);
  if (oldest !== undefined) {
    const cause = `At most ${MAX_SENDS_PER_HOUR} codes an hour are sent to one address.`;
    throw new RateLimited(cause, millisecondsBetween(now, countsUntil(oldest)));
  }
  return {
    codeDigest,
    expiresAt: plus(now, { minutes: CODE_VALID_MINUTES }),
    failedTries: 0,
    recentSends: [...recentSends, now.toISOString()],
  };
}

/** Uses up the code or one try. Answers the refusal instead of throwing, since a failed try must be stored. */
export function tryCode(verification: Verification, codeDigest: string, now: Date): DomainError | null {
  if (verification.codeDigest === null || now >= verification.expiresAt) return noCodePending();
  if (verification.failedTries >= MAX_TRIES) {
    return codeRefused(`The code was entered wrongly ${MAX_TRIES} times. Ask for a new one.`);
  }
  if (verification.codeDigest !== codeDigest) {
    verification.failedTries += 1;
    return codeRefused(`The code is wrong. Tries left: ${MAX_TRIES - verification.failedTries}.`);
  }
  verification.codeDigest = null;
  return null;
}

export function noCodePending(): DomainError {
  return codeRefused('The code has expired, was already used, or was never sent. Ask for a new one.');
}

function codeRefused(message: string): DomainError {
  return new DomainError('invalid', 'INVALID_VERIFICATION_CODE', message);
}
