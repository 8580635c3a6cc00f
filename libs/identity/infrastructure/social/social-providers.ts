import { Injectable } from '@nestjs/common';
import { Log, PlatformSettings } from '#platform';
import { DomainError, NotFound } from '#platform/domain';
import { type Provider, PROVIDERS, type SocialIdentity } from '../../domain/proof.js';
import { IdentitySettings } from '../identity-settings.js';
import { identityFrom } from './profiles.js';
import { createStrategy, type Strategy } from './strategies.js';

export interface ProviderAnswer {
  state: string;
  code?: string;
  error?: string;
}

/** Talks to the providers through their passport strategies. The state is checked before this, and never by them. */
@Injectable()
export class SocialProviders {
  private readonly strategies = new Map<Provider, Strategy>();

  constructor(
    { providers, providerTimeoutMs }: IdentitySettings,
    { publicUrl }: PlatformSettings,
    private readonly log: Log,
  ) {
    for (const provider of PROVIDERS) {
      const settings = providers[provider];
      const callbackUrl = `${publicUrl}/api/v1/auth/social/${provider}/callback`;
      if (settings)
        this.strategies.set(provider, createStrategy(provider, settings, callbackUrl, providerTimeoutMs));
    }
  }

  get configured(): Provider[] {
    return [...this.strategies.keys()];
  }

  authorizationUrl(provider: Provider, state: string): Promise<string> {
    return this.run(provider, {}, state);
  }

  async identify(provider: Provider, { state, code, error }: ProviderAnswer): Promise<SocialIdentity> {
    if (error === 'access_denied')
      throw new DomainError('invalid', 'SOCIAL_CANCELED', `The sign-in at ${provider} was cancelled.`);
    try {
      if (error !== undefined || code === undefined) throw new Error(error ?? 'no code');
      return identityFrom(provider, await this.run(provider, { code }, state));
    } catch (failure) {
      // A parser's message could quote the profile.
      const { name, message, oauthError } = failure as Error & { oauthError?: Error };
      const cause = name === 'SyntaxError' ? name : (oauthError?.message ?? message).slice(0, 200);
      this.log.warn('a login provider failed', { provider, cause });
      throw new DomainError(
        'invalid',
        'SOCIAL_FAILED',
        `${provider} did not confirm the sign-in. Please try again.`,
      );
    }
  }

  /**
   * Runs the strategy as passport would, but on a query of our own making: given the visitor's, it
   * would take a `code` on the start route for a callback. Answers its redirect, or the raw profile.
   */
  private run(provider: Provider, query: object, state: string): Promise<string> {
    const strategy = this.strategies.get(provider);
    if (!strategy)
      throw new NotFound('PROVIDER_NOT_FOUND', `Signing in with ${provider} is not set up on this server.`);
    return new Promise((resolve, reject) => {
      const success = ({ _raw }: { _raw: string }): void => resolve(_raw);
      const fail = (): void => reject(new Error('refused'));
      Object.assign(Object.create(strategy) as Strategy, {
        redirect: resolve,
        success,
        fail,
        error: reject,
      }).authenticate({ query }, { state });
    });
  }
}
