import { DomainError } from '#platform/domain';
import { type Account, assertActive } from './user.js';

export const PROVIDERS = ['kakao', 'naver', 'google'] as const;
export type Provider = (typeof PROVIDERS)[number];

export const SIGN_IN_METHODS = ['password', ...PROVIDERS] as const;
export type SignInMethod = (typeof SIGN_IN_METHODS)[number];

/** Who a provider says that someone is. */
export interface SocialIdentity {
  provider: Provider;
  /** Always text: a Kakao id may not fit a number. */
  providerId: string;
  name: string | null;
  email: string | null;
  /** Whether the provider vouches that the address is theirs today. */
  emailTrusted: boolean;
}

/** What someone has shown on the way to a sign-in. */
export interface Proof {
  userId: string;
  epoch: number;
  method: SignInMethod;
  secondFactor: boolean;
}

export function proofOf({ id, epoch }: Account, method: SignInMethod): Proof {
  return { userId: id, epoch, method, secondFactor: false };
}

export function lacksSecondFactor(proof: Proof, account: Account): boolean {
  return account.secondFactorEnabled && !proof.secondFactor;
}

/** Every sign-in passes through here, whichever way it came. */
export function assertSufficient(proof: Proof, account: Account): void {
  assertActive(account);
  if (proof.epoch !== account.epoch) {
    throw new DomainError(
      'unauthenticated',
      'SIGN_IN_EXPIRED',
      "The account's credentials have changed. Sign in again.",
    );
  }
  if (lacksSecondFactor(proof, account)) {
    throw new DomainError(
      'unauthenticated',
      'SECOND_FACTOR_REQUIRED',
      'Send the code from your authenticator, or a recovery code, as otp.',
    );
  }
}
