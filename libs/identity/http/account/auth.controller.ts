import { Body, Controller, Get, Post } from '@nestjs/common';
import {
  Answers,
  ClientAddress,
  KeyRing,
  KeySetView,
  LimitedPerAddress,
  type Page,
  PageOf,
  Public,
} from '#platform';
import { Credentials } from '../../application/account/credentials.js';
import { SignUp } from '../../application/account/sign-up.js';
import { Users } from '../../application/account/users.js';
import { Verifications } from '../../application/account/verifications.js';
import { BUILT_IN_CLIENT } from '../../application/oauth/oauth-clients.js';
import { PasswordChecks } from '../../application/sign-in/password-checks.js';
import { SecondFactors } from '../../application/sign-in/second-factors.js';
import { SignIns } from '../../application/sign-in/sign-ins.js';
import { CODE_VALID_MINUTES } from '../../domain/verification.js';
import { ADDRESS_LIMITS } from '../address-limits.js';
import {
  EmailRequest,
  LoginRequest,
  PasswordResetRequest,
  RefreshTokenRequest,
  SendVerificationRequest,
  SignUpRequest,
} from './auth.requests.js';
import { MeViews } from './me-views.js';
import { CodeSentView, CountryView, TokenPairView } from './user.views.js';

export const CODE_SENT: CodeSentView = { expiresIn: CODE_VALID_MINUTES * 60 };

@Controller()
export class AuthController {
  constructor(
    private readonly verifications: Verifications,
    private readonly signUp: SignUp,
    private readonly passwordChecks: PasswordChecks,
    private readonly secondFactors: SecondFactors,
    private readonly signIns: SignIns,
    private readonly credentials: Credentials,
    private readonly users: Users,
    private readonly keyRing: KeyRing,
    private readonly views: MeViews,
  ) {}

  @Post('api/v1/auth/send-verification')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.sendCode)
  @Answers(202, CodeSentView, 'Mail a six-digit sign-up code')
  async sendVerification(@Body() { email, language }: SendVerificationRequest): Promise<CodeSentView> {
    await this.verifications.send({ email, purpose: 'SIGN_UP' }, language);
    return CODE_SENT;
  }

  @Post('api/v1/auth/signup')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.enterCode)
  @Answers(201, TokenPairView, 'Create an account with the mailed code')
  async signup(@Body() request: SignUpRequest): Promise<TokenPairView> {
    return this.views.tokenPair(await this.signUp.withPassword(request));
  }

  @Post('api/v1/auth/login')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.login)
  @Answers(200, TokenPairView, 'Sign in with a password; 401 SECOND_FACTOR_REQUIRED asks for otp as well')
  async login(
    @Body() { email, password, otp }: LoginRequest,
    @ClientAddress() address: string,
  ): Promise<TokenPairView> {
    const proof = await this.passwordChecks.prove(email, password, address);
    return this.views.tokenPair(await this.signIns.start(await this.secondFactors.strengthen(proof, otp)));
  }

  @Post('api/v1/auth/refresh')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.tokens)
  @Answers(200, TokenPairView, 'Exchange a refresh token for a new pair')
  async refresh(@Body() { refreshToken }: RefreshTokenRequest): Promise<TokenPairView> {
    return this.views.tokenPair(await this.signIns.refresh(refreshToken, [null, BUILT_IN_CLIENT]));
  }

  @Post('api/v1/auth/logout')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.logout)
  @Answers(204, null, 'End the sign-in that a refresh token belongs to')
  async logout(@Body() { refreshToken }: RefreshTokenRequest): Promise<void> {
    await this.signIns.logOut(refreshToken);
  }

  @Post('api/v1/auth/forgot-password')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.sendCode)
  @Answers(202, CodeSentView, 'Mail a code for setting a new password, if the address has an account')
  async forgotPassword(@Body() { email }: EmailRequest): Promise<CodeSentView> {
    await this.verifications.send({ email, purpose: 'PASSWORD_RESET' }, undefined);
    return CODE_SENT;
  }

  @Post('api/v1/auth/reset-password')
  @Public()
  @LimitedPerAddress(ADDRESS_LIMITS.enterCode)
  @Answers(204, null, 'Set a new password with the mailed code, and end every sign-in')
  async resetPassword(@Body() { email, code, newPassword }: PasswordResetRequest): Promise<void> {
    await this.credentials.resetPassword(email, code, newPassword);
  }

  @Get('api/v1/countries')
  @Public()
  @Answers(200, PageOf(CountryView), 'The countries an account may be in, and the currency of each')
  async countries(): Promise<Page<CountryView>> {
    return { items: await this.users.countries(), nextCursor: null };
  }

  @Get('.well-known/jwks.json')
  @Public()
  @Answers(200, KeySetView, 'The public keys that verify access tokens')
  keys(): Promise<KeySetView> {
    return this.keyRing.keySet();
  }
}
