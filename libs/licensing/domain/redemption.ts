import { Conflict, DomainError, NotFound } from '#platform/domain';
import type { UsageCategory } from './policy.js';

export interface Campaign {
  name: string;
  planId: string;
  usageCategory: UsageCategory;
  /** When codes can be claimed. A licence runs for its plan's duration from its claim. */
  validFrom: Date | null;
  validUntil: Date | null;
  totalLimit: number | null;
  perUserLimit: number;
  /** Its subdomains count too. */
  emailDomain: string | null;
  isActive: boolean;
  claimCount: number;
}

export interface RedeemCode {
  maxUses: number | null;
  useCount: number;
  isActive: boolean;
}

export function unknownCode(): NotFound {
  return new NotFound('REDEEM_CODE_NOT_FOUND', 'The code is wrong, or has been withdrawn.');
}

/** Where a mailbox at the domain is the ticket, its `+tag` aliases are the same person. */
export function claimantAddress({ emailDomain }: Campaign, email: string): string {
  return emailDomain ? email.replace(/\+[^@]*@/, '@') : email;
}

/** Counts the claim on both, or throws. `earlierClaims` are this person's in the campaign. */
export function claim(
  campaign: Campaign,
  code: RedeemCode,
  claimant: { email: string; earlierClaims: number },
  now: Date,
): void {
  const { validFrom, validUntil, emailDomain, totalLimit, perUserLimit } = campaign;
  if (!campaign.isActive || !code.isActive) throw unknownCode();
  if (validFrom && now < validFrom)
    throw new Conflict('REDEEM_NOT_STARTED', `The code can be used from ${validFrom.toISOString()}.`);
  if (validUntil && now >= validUntil)
    throw new Conflict('REDEEM_ENDED', `The code could be used until ${validUntil.toISOString()}.`);
  if (emailDomain && !['@', '.'].some((mark) => claimant.email.endsWith(mark + emailDomain))) {
    throw new DomainError(
      'forbidden',
      'REDEEM_WRONG_DOMAIN',
      `The code is for e-mail addresses at ${emailDomain}.`,
    );
  }
  if (claimant.earlierClaims >= perUserLimit)
    throw new Conflict('REDEEM_ALREADY_CLAIMED', 'You have already claimed this offer.');
  if (code.useCount >= (code.maxUses ?? Infinity) || campaign.claimCount >= (totalLimit ?? Infinity)) {
    throw new Conflict('REDEEM_USED_UP', 'The code has been used up.');
  }
  code.useCount += 1;
  campaign.claimCount += 1;
}
