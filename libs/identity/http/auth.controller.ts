import { Body, Controller, Post } from '@nestjs/common';
import { Answers, ClientAddress, Int, LimitedPerAddress, Public } from '#platform';
import { LogIn } from '../application/log-in.js';
import { SignIns } from '../application/sign-ins.js';
import { SignUp } from '../application/sign-up.js';
import { Verifications } from '../application/verifications.js';
import { CODE_VALID_MINUTES } from '../domain/verification.js';
import {
  LoginRequest,
  RefreshTokenRequest,
  SendVerificationRequest,
  SignUpRequest,
} from './auth.requests.js';
import { TokenPairView, tokenPairView } from './user.views.js';

class VerificationSentView {
  @Int({ description: "The code's life in seconds" }) expiresIn!: number;
}

@Controller('api/v1/auth')
export class AuthController {
  constructor(
    private readonly verifications: Verifications,
    private readonly signUp: SignUp,
    private readonly logIn: LogIn,
    private readonly signIns: SignIns,
  ) {}

  @Post('send-verification')
  @Public()
  @LimitedPerAddress({ name: 'send-verification', attempts: 60, perSeconds: 600 })
  @Answers(202, VerificationSentView, 'Mail a six-digit sign-up code')
  async sendVerification(
    @Body() { email, language }: SendVerificationRequest,
  ): Promise<VerificationSentView> {
    await this.verifications.send(email, language);
    return { expiresIn: CODE_VALID_MINUTES * 60 };
  }

  @Post('signup')
  @Public()
  @LimitedPerAddress({ name: 'signup', attempts: 60, perSeconds: 60 })
  @Answers(201, TokenPairView, 'Create an account with the mailed code')
  async signup(@Body() request: SignUpRequest): Promise<TokenPairView> {
    return tokenPairView(await this.signUp.execute(request));
  }

  @Post('login')
  @Public()
  @LimitedPerAddress({ name: 'login', attempts: 60, perSeconds: 60 })
  @Answers(200, TokenPairView, 'Sign in with a password')
  async login(
    @Body() { email, password }: LoginRequest,
    @ClientAddress() address: string,
  ): Promise<TokenPairView> {
    return tokenPairView(await this.logIn.execute(email, password, address));
  }

  @Post('refresh')
  @Public()
  @LimitedPerAddress({ name: 'refresh', attempts: 300, perSeconds: 60 })
  @Answers(200, TokenPairView, 'Exchange a refresh token for a new pair')
  async refresh(@Body() { refreshToken }: RefreshTokenRequest): Promise<TokenPairView> {
    return tokenPairView(await this.signIns.refresh(refreshToken));
  }

  @Post('logout')
  @Public()
  @LimitedPerAddress({ name: 'logout', attempts: 300, perSeconds: 60 })
  @Answers(204, null, 'End the sign-in that a refresh token belongs to')
  async logout(@Body() { refreshToken }: RefreshTokenRequest): Promise<void> {
    await this.signIns.end(refreshToken);
  }
}
