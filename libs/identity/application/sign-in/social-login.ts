import { Injectable } from '@nestjs/common';
import { type Caller, PlatformSettings } from '#platform';
import { DomainError } from '#platform/domain';
import { type BrowserFlow, flowExpired, type Goal, type Newcomer } from '../../domain/browser-flow.js';
import { proofOf, type Provider, type SocialIdentity } from '../../domain/proof.js';
import { allowedReturn } from '../../domain/redirects.js';
import { type Account, assertActive } from '../../domain/user.js';
import { noCodePending } from '../../domain/verification.js';
import { IdentitySettings } from '../../infrastructure/identity-settings.js';
import { type ProviderAnswer, SocialProviders } from '../../infrastructure/social/social-providers.js';
import { Verifications } from '../account/verifications.js';
import { BrowserFlows } from './browser-flows.js';
import { PasswordChecks } from './password-checks.js';
import { SocialAccounts } from './social-accounts.js';

/** The steps of a browser flow that involve a provider. */
@Injectable()
export class SocialLogin {
  constructor(
    private readonly flows: BrowserFlows,
    private readonly providers: SocialProviders,
    private readonly accounts: SocialAccounts,
    private readonly verifications: Verifications,
    private readonly passwordChecks: PasswordChecks,
    private readonly settings: IdentitySettings,
    private readonly platform: PlatformSettings,
  ) {}

  webGoal(returnTo: string | undefined): Goal {
    return { kind: 'web', returnTo: this.checkedReturn(returnTo) };
  }

  /** Answers the provider's address. It works only in this browser, so it cannot be passed to a victim. */
  async beginLink(
    caller: Caller,
    provider: Provider,
    request: { password?: string; returnTo?: string },
    browser: string,
  ): Promise<string> {
    const returnTo = this.checkedReturn(request.returnTo);
    const { id: userId, epoch, language } = await this.passwordChecks.reconfirm(caller, request.password);
    return this.leaveFor(
      provider,
      await this.flows.begin({ kind: 'link', userId, epoch, returnTo }, browser, language),
    );
  }

  async leaveFor(provider: Provider, flow: BrowserFlow): Promise<string> {
    return this.providers.authorizationUrl(provider, await this.flows.issueState(flow, provider));
  }

  /** The flow's state must have been claimed. */
  async comeBack(provider: Provider, flow: BrowserFlow, answer: ProviderAnswer): Promise<void> {
    const identity = await this.providers.identify(provider, answer);
    if (flow.goal.kind === 'link') {
      const proof = {
        userId: flow.goal.userId,
        epoch: flow.goal.epoch,
        method: provider,
        secondFactor: true,
      };
      await this.accounts.link(proof, identity);
      return this.flows.update(flow, { proof });
    }

    const owner = await this.accounts.ownerOf(identity);
    if (owner)
      return this.signInAs(
        flow,
        owner,
        provider,
        flow.newcomer?.provider === provider ? null : flow.newcomer,
      );
    if (!identity.emailTrusted || identity.email === null) return this.hold(flow, identity, 'ask-email');
    const account = await this.accounts.register(identity, identity.email, flow.language);
    return account ? this.signInAs(flow, account, provider, null) : this.hold(flow, identity, 'sign-in');
  }

  async sendCode(flow: BrowserFlow, email: string): Promise<void> {
    const newcomer = newcomerOf(flow);
    await this.verifications.send({ email, purpose: 'SIGN_UP' }, flow.language);
    await this.hold(flow, { ...newcomer, email, emailTrusted: false }, 'ask-code');
  }

  async signUp(flow: BrowserFlow, code: string): Promise<void> {
    const { email, provider } = newcomerOf(flow);
    if (email === null) throw noCodePending();
    const account = await this.verifications.redeem({ email, purpose: 'SIGN_UP' }, code, () =>
      this.accounts.register(newcomerOf(flow), email, flow.language),
    );
    if (!account) throw noCodePending();
    await this.signInAs(flow, account, provider, null);
  }

  /** Lets a newcomer go back to the address, or over to signing in to an account they have. */
  async switchTo(flow: BrowserFlow, stage: 'ask-email' | 'sign-in'): Promise<void> {
    if (flow.newcomer && !flow.proof) await this.hold(flow, flow.newcomer, stage);
  }

  /** The browser has now proved both the social identity and the account. */
  async decideLink(flow: BrowserFlow, link: boolean): Promise<void> {
    if (!flow.proof) throw flowExpired();
    if (link) await this.accounts.link(flow.proof, newcomerOf(flow));
    await this.flows.update(flow, { newcomer: null });
  }

  private signInAs(
    flow: BrowserFlow,
    account: Account,
    provider: Provider,
    newcomer: Newcomer | null,
  ): Promise<void> {
    assertActive(account);
    return this.flows.update(flow, { proof: proofOf(account, provider), newcomer });
  }

  private hold(flow: BrowserFlow, identity: SocialIdentity, stage: Newcomer['stage']): Promise<void> {
    return this.flows.update(flow, { proof: null, newcomer: { ...identity, stage } });
  }

  private checkedReturn(returnTo: string | undefined): string | undefined {
    if (returnTo === undefined) return undefined;
    const allowed = allowedReturn(returnTo, this.platform.publicUrl, this.settings.returnUrls);
    if (allowed !== null) return allowed;
    throw new DomainError(
      'invalid',
      'RETURN_NOT_ALLOWED',
      'returnTo must be on this server or listed in BULC_RETURN_URLS.',
    );
  }
}

function newcomerOf({ newcomer }: BrowserFlow): Newcomer {
  if (!newcomer) throw flowExpired();
  return newcomer;
}
