import { Body, Controller, Delete, Post, Res } from '@nestjs/common';
import { ApiHeader, ApiResponse } from '@nestjs/swagger';
import { parse } from 'cookie';
import type { CookieOptions, Response } from 'express';
import { Answers, LimitedPerAddress, PlatformSettings, Public } from '#platform';
import { AccessDenied } from '#platform/domain';
import { REFRESH_TOKEN_DAYS, SignIns, type TokenPair } from '../../application/sign-in/sign-ins.js';
import { ADDRESS_LIMITS } from '../address-limits.js';
import { RefreshTokenRequest } from './auth.requests.js';
import { MeViews } from './me-views.js';
import { SessionView, type TokenPairView } from './user.views.js';

const CSRF_HEADER = 'X-Requested-With';

/** Keeps a web page's refresh token in a cookie that its scripts cannot read. No other route looks at it. */
@Controller('api/v1/auth/session')
@ApiHeader({
  name: CSRF_HEADER,
  required: true,
  description: "Any value. Another site's page cannot send it",
})
export class SessionController {
  private readonly name: string;
  private readonly options: CookieOptions;
  private readonly origins: string[];

  constructor(
    private readonly signIns: SignIns,
    private readonly views: MeViews,
    { publicUrl, allowedOrigins }: PlatformSettings,
  ) {
    const secure = publicUrl.startsWith('https:');
    // The prefix keeps a sibling subdomain from planting a session of its own.
    this.name = secure ? '__Host-bulc_session' : 'bulc_session';
    this.options = { httpOnly: true, sameSite: 'strict', secure };
    this.origins = [new URL(publicUrl).origin, ...allowedOrigins];
  }

  @Post()
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.tokens)
  @Answers(201, SessionView, 'Spend a refresh token on an HttpOnly session cookie')
  async start(
    @Body() { refreshToken }: RefreshTokenRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<TokenPairView> {
    const former = this.readCookie(response);
    const pair = await this.signIns.refresh(refreshToken, [null]);
    if (former) await this.signIns.logOut(former);
    return this.keep(pair, response);
  }

  @Post('resume')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.tokens)
  @Answers(200, SessionView, 'An access token for the session cookie; safe from several tabs at once')
  @ApiResponse({ status: 204, description: 'Nobody is signed in' })
  async resume(@Res({ passthrough: true }) response: Response): Promise<TokenPairView | undefined> {
    const token = this.readCookie(response);
    const pair = token && (await this.signIns.resume(token));
    if (pair) return this.keep(pair, response);
    response.status(204);
    return undefined;
  }

  @Delete()
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.logout)
  @Answers(204, null, "End the session cookie's sign-in")
  async end(@Res({ passthrough: true }) response: Response): Promise<void> {
    const token = this.readCookie(response);
    if (token) await this.signIns.logOut(token);
    response.clearCookie(this.name, this.options);
  }

  private keep(pair: TokenPair, response: Response): Promise<TokenPairView> {
    response.cookie(this.name, pair.refreshToken, {
      ...this.options,
      maxAge: REFRESH_TOKEN_DAYS * 86_400_000,
    });
    return this.views.tokenPair(pair);
  }

  /** Refuses a request that a page on another origin may have made the browser send. */
  private readCookie({ req }: Response): string | undefined {
    const origin = req.get('origin');
    const isOwn = req.get('sec-fetch-site') === 'same-origin' || origin === `${req.protocol}://${req.host}`;
    if (!req.get(CSRF_HEADER)) throw new AccessDenied(`The header ${CSRF_HEADER} is required.`);
    if (origin !== undefined && !isOwn && !this.origins.includes(origin))
      throw new AccessDenied('This origin is not listed in BULC_ALLOWED_ORIGINS.');
    return parse(req.headers.cookie ?? '')[this.name];
  }
}
