import { Body, Controller, Delete, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import {
  Answers,
  type Caller,
  CallerId,
  FirstParty,
  IdPath,
  mapPage,
  type Page,
  PageOf,
  PageQuery,
  SignedIn,
  Text,
} from '#platform';
import { SecondFactors } from '../../application/sign-in/second-factors.js';
import { SignIns } from '../../application/sign-in/sign-ins.js';
import { SocialAccounts } from '../../application/sign-in/social-accounts.js';
import { SocialLogin } from '../../application/sign-in/social-login.js';
import { BrowserCookie } from '../browser/visit.js';
import {
  LinkRequest,
  OtpRequest,
  ProviderPath,
  ReconfirmRequest,
  SecondFactorOffRequest,
} from './account.requests.js';
import { SignInView, SocialAccountView } from './user.views.js';

class EnrolmentView {
  @Text({ description: 'Base32, for typing into an authenticator' }) secret!: string;
  @Text({ description: 'An otpauth: address, for a QR code' }) uri!: string;
}

class RecoveryCodesView {
  @Text({ list: true, description: 'Shown only now. Each works once' }) recoveryCodes!: string[];
}

class LinkView {
  @Text({ description: "Send this same browser here; it needs this answer's cookie" }) url!: string;
}

@Controller('api/v1/me')
export class SecurityController {
  constructor(
    private readonly signIns: SignIns,
    private readonly secondFactors: SecondFactors,
    private readonly socialAccounts: SocialAccounts,
    private readonly socialLogin: SocialLogin,
    private readonly cookie: BrowserCookie,
  ) {}

  @Get('sign-ins')
  @FirstParty()
  @Answers(200, PageOf(SignInView), 'Where the caller is signed in')
  async listSignIns(@SignedIn() caller: Caller, @Query() page: PageQuery): Promise<Page<SignInView>> {
    return mapPage(await this.signIns.listLive(caller.id, page), (signIn) => ({
      ...signIn,
      current: signIn.id === caller.signInId,
    }));
  }

  @Delete('sign-ins')
  @FirstParty()
  @Answers(204, null, 'End all sign-ins but this one')
  async endOtherSignIns(@SignedIn() { id, signInId }: Caller): Promise<void> {
    await this.signIns.endOthers(id, signInId);
  }

  @Delete('sign-ins/:id')
  @FirstParty()
  @Answers(204, null, 'End one sign-in')
  async endSignIn(@CallerId() userId: string, @Param() { id }: IdPath): Promise<void> {
    await this.signIns.endOwn(id, userId);
  }

  @Post('second-factor')
  @FirstParty()
  @Answers(200, EnrolmentView, 'Make a TOTP secret; it counts once it is confirmed')
  beginSecondFactor(
    @SignedIn() caller: Caller,
    @Body() { password }: ReconfirmRequest,
  ): Promise<EnrolmentView> {
    return this.secondFactors.begin(caller, password);
  }

  @Post('second-factor/confirm')
  @FirstParty()
  @Answers(200, RecoveryCodesView, 'Turn the second factor on, and end all other sign-ins')
  async confirmSecondFactor(
    @SignedIn() caller: Caller,
    @Body() { otp }: OtpRequest,
  ): Promise<RecoveryCodesView> {
    return { recoveryCodes: await this.secondFactors.enable(caller, otp) };
  }

  @Post('second-factor/recovery-codes')
  @FirstParty()
  @Answers(200, RecoveryCodesView, 'Replace all recovery codes')
  async replaceRecoveryCodes(
    @CallerId() userId: string,
    @Body() { otp }: OtpRequest,
  ): Promise<RecoveryCodesView> {
    return { recoveryCodes: await this.secondFactors.replaceRecoveryCodes(userId, otp) };
  }

  @Delete('second-factor')
  @FirstParty()
  @Answers(204, null, 'Turn the second factor off')
  async disableSecondFactor(
    @SignedIn() caller: Caller,
    @Body() { password, otp }: SecondFactorOffRequest,
  ): Promise<void> {
    await this.secondFactors.disable(caller, password, otp);
  }

  @Get('social-accounts')
  @FirstParty()
  @Answers(200, PageOf(SocialAccountView), 'The linked Kakao, Naver and Google accounts')
  async listSocialAccounts(@CallerId() userId: string): Promise<Page<SocialAccountView>> {
    return { items: await this.socialAccounts.list(userId), nextCursor: null };
  }

  @Post('social-accounts/:provider')
  @FirstParty()
  @Answers(200, LinkView, 'Begin linking an account at a provider')
  async link(
    @SignedIn() caller: Caller,
    @Param() { provider }: ProviderPath,
    @Body() request: LinkRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<LinkView> {
    return { url: await this.socialLogin.beginLink(caller, provider, request, this.cookie.ensure(response)) };
  }

  @Delete('social-accounts/:provider')
  @FirstParty()
  @Answers(204, null, 'Unlink an account, unless it is the last way to sign in')
  async unlink(
    @SignedIn() caller: Caller,
    @Param() { provider }: ProviderPath,
    @Body() { password }: ReconfirmRequest,
  ): Promise<void> {
    await this.socialAccounts.unlink(caller, provider, password);
  }
}
