import { DomainError } from '#platform/domain';
import { lacksSecondFactor, type Proof, type Provider, type SocialIdentity } from './proof.js';
import type { Account, Language } from './user.js';

export interface AuthorizationRequest {
  clientId: string;
  clientName: string;
  redirectUri: string;
  state?: string;
  codeChallenge: string;
}

/** What the person came to do. */
export type Goal =
  | ({ kind: 'authorize' } & AuthorizationRequest)
  | { kind: 'device'; deviceAuthorizationId: string; clientName: string; userCode: string }
  | { kind: 'web'; returnTo?: string }
  | { kind: 'link'; userId: string; epoch: number; returnTo?: string };

/** A social identity that has no account yet. It gets a new one, or is linked once its owner has signed in. */
export interface Newcomer extends SocialIdentity {
  stage: 'ask-email' | 'ask-code' | 'sign-in';
}

/** One sign-in under way in one browser. */
export interface BrowserFlow {
  id: string;
  /** Of the cookie that ties it to its browser. */
  browserHash: string;
  language: Language;
  goal: Goal;
  /** Set only while the person is away at a provider. */
  stateHash: string | null;
  provider: Provider | null;
  newcomer: Newcomer | null;
  proof: Proof | null;
  /** Null until the flow has reached its goal, or the person has declined. */
  approved: boolean | null;
  expiresAt: Date;
}

export type Step = 'sign-in' | 'ask-email' | 'ask-code' | 'second-factor' | 'offer-link' | 'finish';

/** `account` is the one that the proof names. */
export function stepOf({ proof, newcomer }: BrowserFlow, account: Account | null): Step {
  if (!proof || !account) return newcomer?.stage ?? 'sign-in';
  if (lacksSecondFactor(proof, account)) return 'second-factor';
  return newcomer ? 'offer-link' : 'finish';
}

export function flowExpired(): DomainError {
  return new DomainError(
    'invalid',
    'SIGN_IN_EXPIRED',
    'This sign-in has expired, is finished, or began in another browser.',
  );
}
