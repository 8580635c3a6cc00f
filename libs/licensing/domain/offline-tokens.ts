import type { Activation, IssuedOfflineToken } from './activation.js';
import { halfway } from './token-lives.js';

export interface SignedOfflineToken {
  token: string;
  hash: string;
  /** Its `exp`. */
  expiresAt: Date;
  /** The same moment in business time. */
  endsAt: Date;
}

export function isOfflineTokenDue({ offlineTokenDueAt }: Readonly<Activation>, now: Date): boolean {
  return offlineTokenDueAt !== null && offlineTokenDueAt <= now;
}

/** `signed` is null when the device may no longer have one. */
export function replaceOfflineToken(
  activation: Activation,
  signed: SignedOfflineToken | null,
  now: Date,
): void {
  activation.offlineToken = signed?.token ?? null;
  activation.offlineTokenExpiresAt = signed?.expiresAt ?? null;
  activation.offlineTokenDueAt = signed && halfway(now, signed.endsAt);
  activation.liveOfflineTokens = unended(activation, now);
  if (signed) activation.liveOfflineTokens.push({ hash: signed.hash, endsAt: signed.endsAt.toISOString() });
}

/** Takes away, and answers, the tokens that would still work after `limit`. */
export function takeOfflineTokens(activation: Activation, limit: Date, now: Date): IssuedOfflineToken[] {
  const taken = unended(activation, limit);
  activation.liveOfflineTokens = activation.liveOfflineTokens.filter((token) => !taken.includes(token));
  activation.offlineToken = null;
  activation.offlineTokenExpiresAt = null;
  activation.offlineTokenDueAt = now;
  return taken;
}

function unended({ liveOfflineTokens }: Activation, at: Date): IssuedOfflineToken[] {
  return liveOfflineTokens.filter(({ endsAt }) => new Date(endsAt) > at);
}
