import type { LicenseStatus } from '#licensing';
import { type OwnerType, plus } from '#platform/domain';

/** A licence that a partner brought. It is theirs for good, with the subscription that pays for it. */
export interface Referral {
  id: string;
  partnerId: string;
  licenseId: string;
  /** The order that the code came with. */
  orderId: string;
  createdAt: Date;
}

export const REFERRAL_STATUSES = ['ACTIVE', 'EXPIRING', 'EXPIRED', 'SUSPENDED'] as const;
export type ReferralStatus = (typeof REFERRAL_STATUSES)[number];

export const EXPIRING_WITHIN = { days: 30 };

export function referralStatus(
  { status, validUntil, autoRenew }: { status: LicenseStatus; validUntil: Date | null; autoRenew: boolean },
  now: Date,
): ReferralStatus {
  if (status === 'EXPIRED_HARD' || status === 'REVOKED') return 'EXPIRED';
  if (status === 'SUSPENDED') return 'SUSPENDED';
  if (status === 'EXPIRED_GRACE') return 'EXPIRING';
  return !autoRenew && validUntil !== null && validUntil <= plus(now, EXPIRING_WITHIN)
    ? 'EXPIRING'
    : 'ACTIVE';
}

/** Both are null for an account that has been deleted. */
export interface Customer {
  type: OwnerType;
  name: string | null;
  email: string | null;
}

/** Enough to recognise someone whom the partner knows, and not enough to reach someone else. */
export function masked({ type, name, email }: Customer): Customer {
  if (type === 'ORG') return { type, name, email: null };
  return { type, name: name && maskedName(name), email: email && maskedEmail(email) };
}

function maskedName(name: string): string {
  const letters = Array.from(name);
  if (letters.length === 1) return '*';
  return `${letters[0] ?? ''}*${letters.length > 2 ? (letters.at(-1) ?? '') : ''}`;
}

function maskedEmail(email: string): string {
  const at = email.lastIndexOf('@');
  return `${email.slice(0, Math.min(2, Math.floor(at / 2)))}***${email.slice(at)}`;
}
