import { Controller, Get, Param, Post, Query, Res, type Type } from '@nestjs/common';
import type { Response } from 'express';
import { ClientAddress, IdPath, LimitedPerAddress, OneOf, parseRequest } from '#platform';
import { BrowserFlows } from '../../application/sign-in/browser-flows.js';
import { BrowserSignIn } from '../../application/sign-in/browser-sign-in.js';
import { SocialLogin } from '../../application/sign-in/social-login.js';
import type { BrowserFlow } from '../../domain/browser-flow.js';
import { type Language, LANGUAGES } from '../../domain/user.js';
import { VerificationCode } from '../account/account-fields.js';
import { OtpRequest } from '../account/account.requests.js';
import { EmailRequest, LoginRequest } from '../account/auth.requests.js';
import { ADDRESS_LIMITS } from '../address-limits.js';
import { FlowPresenter } from './flow-presenter.js';
import { ServesPage } from './page-routes.js';
import { BrowserCookie } from './visit.js';

class PageChoice {
  @OneOf(LANGUAGES, { optional: true }) lang?: Language;
  @OneOf(['ask-email', 'sign-in'], { optional: true }) stage?: 'ask-email' | 'sign-in';
}

class CodeForm {
  @VerificationCode('SIGN_UP') code!: string;
}

/** The forms need no token of their own: another site knows no flow's id, and its posts carry no cookie. */
@Controller('sign-in/:id')
export class SignInPagesController {
  constructor(
    private readonly flows: BrowserFlows,
    private readonly signIn: BrowserSignIn,
    private readonly social: SocialLogin,
    private readonly presenter: FlowPresenter,
    private readonly cookie: BrowserCookie,
  ) {}

  @Get()
  @ServesPage('The present step of a sign-in')
  async show(
    @Param() path: IdPath,
    @Query() { lang, stage }: PageChoice,
    @Res() response: Response,
  ): Promise<void> {
    const flow = await this.flowOf(path, response);
    if (lang) await this.flows.update(flow, { language: lang });
    if (stage) await this.social.switchTo(flow, stage);
    await this.presenter.show(response, flow);
  }

  @Post('password')
  @LimitedPerAddress(ADDRESS_LIMITS.login)
  @ServesPage('Form: email and password')
  password(
    @Param() path: IdPath,
    @ClientAddress() address: string,
    @Res() response: Response,
  ): Promise<void> {
    return this.submit(path, response, LoginRequest, (flow, { email, password }) =>
      this.signIn.enterPassword(flow, email, password, address),
    );
  }

  @Post('second-factor')
  @LimitedPerAddress(ADDRESS_LIMITS.enterCode)
  @ServesPage('Form: otp')
  secondFactor(@Param() path: IdPath, @Res() response: Response): Promise<void> {
    return this.submit(path, response, OtpRequest, (flow, { otp }) =>
      this.signIn.enterSecondFactor(flow, otp),
    );
  }

  @Post('email')
  @LimitedPerAddress(ADDRESS_LIMITS.sendCode)
  @ServesPage('Form: the email of someone who comes from a provider')
  email(@Param() path: IdPath, @Res() response: Response): Promise<void> {
    return this.submit(path, response, EmailRequest, (flow, { email }) => this.social.sendCode(flow, email));
  }

  @Post('code')
  @LimitedPerAddress(ADDRESS_LIMITS.enterCode)
  @ServesPage('Form: the mailed code')
  code(@Param() path: IdPath, @Res() response: Response): Promise<void> {
    return this.submit(path, response, CodeForm, (flow, { code }) => this.social.signUp(flow, code));
  }

  @Post('link')
  @ServesPage("Link the provider's account that was just used")
  async link(@Param() path: IdPath, @Res() response: Response): Promise<void> {
    const flow = await this.flowOf(path, response);
    await this.presenter.attempt(response, flow, () => this.social.decideLink(flow, true));
  }

  @Post('skip-link')
  @ServesPage('Go on without linking')
  async skipLink(@Param() path: IdPath, @Res() response: Response): Promise<void> {
    const flow = await this.flowOf(path, response);
    await this.presenter.attempt(response, flow, () => this.social.decideLink(flow, false));
  }

  @Post('approve')
  @ServesPage('Allow the device')
  async approve(@Param() path: IdPath, @Res() response: Response): Promise<void> {
    await this.presenter.finish(response, await this.flowOf(path, response), true);
  }

  @Post('deny')
  @ServesPage('Turn the application or device away')
  async deny(@Param() path: IdPath, @Res() response: Response): Promise<void> {
    await this.presenter.finish(response, await this.flowOf(path, response), false);
  }

  private flowOf({ id }: IdPath, response: Response): Promise<BrowserFlow> {
    return this.flows.get(id, this.cookie.read(response));
  }

  /** The form is read here and not by the pipe, so that a mistake leads back to the form. */
  private async submit<Form extends object>(
    path: IdPath,
    response: Response,
    type: Type<Form>,
    step: (flow: BrowserFlow, form: Form) => Promise<void>,
  ): Promise<void> {
    const flow = await this.flowOf(path, response);
    const body = response.req.body as { email?: unknown } | undefined;
    await this.presenter.attempt(response, flow, () => step(flow, parseRequest(type, body)), body?.email);
  }
}
