import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Answers, languageOf, LimitedPerAddress, OneOf, Public, Text, Uuid } from '#platform';
import { BrowserFlows } from '../../application/sign-in/browser-flows.js';
import { BrowserSignIn } from '../../application/sign-in/browser-sign-in.js';
import { SocialLogin } from '../../application/sign-in/social-login.js';
import { type Provider, PROVIDERS } from '../../domain/proof.js';
import { SocialProviders } from '../../infrastructure/social/social-providers.js';
import { ProviderPath } from '../account/account.requests.js';
import { MeViews } from '../account/me-views.js';
import { TokenPairView } from '../account/user.views.js';
import { ADDRESS_LIMITS } from '../address-limits.js';
import { FlowPresenter } from './flow-presenter.js';
import { ServesPage } from './page-routes.js';
import { BrowserCookie } from './visit.js';

class StartQuery {
  @Text({
    max: 2000,
    optional: true,
    description: 'Where the browser goes afterwards, with signIn added to the query',
  })
  returnTo?: string;
  @Uuid({ optional: true, description: 'Set by the sign-in page' }) flow?: string;
}

class CallbackQuery {
  @Text({ max: 2000, optional: true }) state?: string;
  @Text({ max: 2000, optional: true }) code?: string;
  @Text({ max: 2000, optional: true }) error?: string;
}

class ExchangeRequest {
  @Uuid({ description: 'From the query of the return address' }) signIn!: string;
}

class ProvidersView {
  @OneOf(PROVIDERS, { list: true }) providers!: Provider[];
}

@Controller('api/v1/auth/social')
export class SocialController {
  constructor(
    private readonly flows: BrowserFlows,
    private readonly social: SocialLogin,
    private readonly signIn: BrowserSignIn,
    private readonly providers: SocialProviders,
    private readonly presenter: FlowPresenter,
    private readonly cookie: BrowserCookie,
    private readonly views: MeViews,
  ) {}

  @Get()
  @Public()
  @Answers(200, ProvidersView, 'The providers that are set up')
  list(): ProvidersView {
    return { providers: this.providers.configured };
  }

  @Get(':provider')
  @LimitedPerAddress(ADDRESS_LIMITS.beginFlow)
  @ServesPage('Send the browser to a provider')
  async start(
    @Param() { provider }: ProviderPath,
    @Query() query: StartQuery,
    @Res() response: Response,
  ): Promise<void> {
    const browser = this.cookie.ensure(response);
    const flow = query.flow
      ? await this.flows.get(query.flow, browser)
      : await this.flows.begin(this.social.webGoal(query.returnTo), browser, languageOf(response.req));
    response.redirect(await this.social.leaveFor(provider, flow));
  }

  @Get(':provider/callback')
  @ServesPage('Where a provider sends the browser back')
  async callback(
    @Param() { provider }: ProviderPath,
    @Query() { state = '', ...answer }: CallbackQuery,
    @Res() response: Response,
  ): Promise<void> {
    const flow = await this.flows.claimState(provider, state, this.cookie.read(response));
    await this.presenter.attempt(response, flow, () =>
      this.social.comeBack(provider, flow, { ...answer, state }),
    );
  }

  @Post('exchange')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.tokens)
  @Answers(
    200,
    TokenPairView,
    "Collect the tokens of a finished social sign-in; it needs the browser's cookie",
  )
  async exchange(
    @Body() { signIn }: ExchangeRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<TokenPairView> {
    return this.views.tokenPair(await this.signIn.exchange(signIn, this.cookie.read(response)));
  }
}
