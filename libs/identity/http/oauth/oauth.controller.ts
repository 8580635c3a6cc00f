import { Controller, Get, Post, Query, Req, Res } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Answers, languageOf, LimitedPerAddress, PlatformSettings, Public, sendPage, Text } from '#platform';
import {
  DEVICE_CODE_SECONDS,
  DeviceAuthorizations,
  POLL_SECONDS,
} from '../../application/oauth/device-authorizations.js';
import { BrowserFlows } from '../../application/sign-in/browser-flows.js';
import { SignIns } from '../../application/sign-in/sign-ins.js';
import type { Goal } from '../../domain/browser-flow.js';
import { LANGUAGES } from '../../domain/user.js';
import { ADDRESS_LIMITS } from '../address-limits.js';
import { FlowPresenter } from '../browser/flow-presenter.js';
import { ServesPage } from '../browser/page-routes.js';
import { userCodePage } from '../browser/pages.js';
import { problemText, TEXTS } from '../browser/texts.js';
import { BrowserCookie } from '../browser/visit.js';
import { DEVICE_GRANT, GRANT_TYPES, oauthError } from './oauth-model.js';
import { OAuthEndpoint } from './oauth-routes.js';
import { oauthParameters, OAuthServer } from './oauth-server.js';
import {
  AuthorizeQuery,
  ClientForm,
  DeviceAuthorizationView,
  MetadataView,
  OAuthTokenView,
  RevocationForm,
  TokenForm,
} from './oauth.dto.js';

const CLIENT_AUTHENTICATION = ['none', 'client_secret_basic', 'client_secret_post'];

class UserCodeQuery {
  @Text({ max: 100, optional: true }) user_code?: string;
}

@Controller()
export class OAuthController {
  constructor(
    private readonly server: OAuthServer,
    private readonly devices: DeviceAuthorizations,
    private readonly signIns: SignIns,
    private readonly flows: BrowserFlows,
    private readonly presenter: FlowPresenter,
    private readonly cookie: BrowserCookie,
    private readonly settings: PlatformSettings,
  ) {}

  @Get('oauth/authorize')
  @LimitedPerAddress(ADDRESS_LIMITS.beginFlow)
  @ApiQuery({ type: AuthorizeQuery })
  @ServesPage('The sign-in page of the authorization code flow')
  async authorize(@Res() response: Response): Promise<void> {
    const checked = await this.server.checkAuthorization(response.req);
    if ('redirect' in checked) response.redirect(checked.redirect);
    else await this.beginFlow({ kind: 'authorize', ...checked }, response);
  }

  @Post('oauth/token')
  @LimitedPerAddress(ADDRESS_LIMITS.tokens)
  @OAuthEndpoint(TokenForm, OAuthTokenView, 'Exchange a code, a device code or a refresh token')
  token(@Req() request: Request): Promise<object> {
    return this.server.token(request);
  }

  @Post('oauth/revoke')
  @LimitedPerAddress(ADDRESS_LIMITS.logout)
  @OAuthEndpoint(RevocationForm, null, 'End the sign-in that a token belongs to')
  async revoke(@Req() request: Request): Promise<void> {
    const client = await this.server.authenticateClient(request);
    const { token } = oauthParameters(request.body);
    if (token === undefined) throw oauthError('invalid_request', 'Missing parameter: token');
    await this.signIns.logOut(token, client.id);
  }

  @Post('oauth/device_authorization')
  @LimitedPerAddress(ADDRESS_LIMITS.beginFlow)
  @OAuthEndpoint(ClientForm, DeviceAuthorizationView, 'Begin the device flow')
  async beginDeviceFlow(@Req() request: Request): Promise<DeviceAuthorizationView> {
    const client = await this.server.authenticateClient(request);
    if (!client.grants.includes(DEVICE_GRANT))
      throw oauthError('unauthorized_client', 'This client may not use the device flow');
    const { deviceCode, userCode } = await this.devices.begin(client.id);
    const page = `${this.settings.publicUrl}/oauth/device`;
    return {
      device_code: deviceCode,
      user_code: userCode,
      verification_uri: page,
      verification_uri_complete: `${page}?user_code=${userCode}`,
      expires_in: DEVICE_CODE_SECONDS,
      interval: POLL_SECONDS,
    };
  }

  @Get('oauth/device')
  @LimitedPerAddress(ADDRESS_LIMITS.enterCode)
  @ServesPage("The page where a person enters a device's code")
  async enterUserCode(
    @Query() { user_code: typed }: UserCodeQuery,
    @Res() response: Response,
  ): Promise<void> {
    const goal = typed === undefined ? undefined : await this.devices.goalFor(typed);
    if (goal) return this.beginFlow(goal, response);
    const language = languageOf(response.req);
    const problem = typed && problemText(TEXTS[language], 'INVALID_USER_CODE');
    sendPage(response, problem ? 400 : 200, language, userCodePage(TEXTS[language], language), problem);
  }

  @Get('.well-known/oauth-authorization-server')
  @Public()
  @Answers(200, MetadataView, "The authorization server's metadata")
  metadata(): MetadataView {
    const issuer = this.settings.publicUrl;
    return {
      issuer,
      authorization_endpoint: `${issuer}/oauth/authorize`,
      token_endpoint: `${issuer}/oauth/token`,
      device_authorization_endpoint: `${issuer}/oauth/device_authorization`,
      revocation_endpoint: `${issuer}/oauth/revoke`,
      jwks_uri: `${issuer}/.well-known/jwks.json`,
      response_types_supported: ['code'],
      grant_types_supported: GRANT_TYPES,
      code_challenge_methods_supported: ['S256'],
      token_endpoint_auth_methods_supported: CLIENT_AUTHENTICATION,
      revocation_endpoint_auth_methods_supported: CLIENT_AUTHENTICATION,
      ui_locales_supported: LANGUAGES,
      authorization_response_iss_parameter_supported: true,
    };
  }

  private async beginFlow(goal: Goal, response: Response): Promise<void> {
    await this.presenter.show(
      response,
      await this.flows.begin(goal, this.cookie.ensure(response), languageOf(response.req)),
    );
  }
}
