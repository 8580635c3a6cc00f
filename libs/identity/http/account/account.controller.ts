import { Body, Controller, Delete, Get, Header, Post, Put } from '@nestjs/common';
import {
  Answers,
  type Caller,
  CallerId,
  Clock,
  FirstParty,
  Instant,
  Json,
  LimitedPerAddress,
  SignedIn,
} from '#platform';
import { AccountDeletion } from '../../application/account/account-deletion.js';
import { Credentials } from '../../application/account/credentials.js';
import { PersonalData } from '../../application/account/personal-data.js';
import { Users } from '../../application/account/users.js';
import { ADDRESS_LIMITS } from '../address-limits.js';
import {
  EmailChangeRequest,
  EmailConfirmRequest,
  PasswordChangeRequest,
  ProfileRequest,
  ReconfirmRequest,
} from './account.requests.js';
import { CODE_SENT } from './auth.controller.js';
import { MeViews } from './me-views.js';
import { CodeSentView, MeView } from './user.views.js';

class ExportView {
  @Instant() exportedAt!: Date;
  @Json({
    description: 'One section for each kind of record, such as profile, activity, licenses and orders',
  })
  data!: object;
}

@Controller('api/v1/me')
export class AccountController {
  constructor(
    private readonly users: Users,
    private readonly credentials: Credentials,
    private readonly personalData: PersonalData,
    private readonly deletion: AccountDeletion,
    private readonly clock: Clock,
    private readonly views: MeViews,
  ) {}

  @Get()
  @Answers(200, MeView, 'The signed-in user')
  async me(@CallerId() userId: string): Promise<MeView> {
    return this.views.me(await this.users.get(userId));
  }

  @Put()
  @FirstParty()
  @Answers(200, MeView, 'Edit the profile and preferences; fields left out stay as they are')
  async edit(@CallerId() userId: string, @Body() request: ProfileRequest): Promise<MeView> {
    return this.views.me(await this.users.editProfile(userId, request));
  }

  @Post('password')
  @FirstParty()
  @Answers(204, null, 'Change or set the password, and end all other sign-ins')
  async changePassword(
    @SignedIn() caller: Caller,
    @Body() { password, newPassword }: PasswordChangeRequest,
  ): Promise<void> {
    await this.credentials.changePassword(caller, password, newPassword);
  }

  @Post('email')
  @FirstParty()
  @LimitedPerAddress(ADDRESS_LIMITS.sendCode)
  @Answers(202, CodeSentView, 'Mail a code to a new e-mail address')
  async changeEmail(
    @SignedIn() caller: Caller,
    @Body() { password, email }: EmailChangeRequest,
  ): Promise<CodeSentView> {
    await this.credentials.beginEmailChange(caller, password, email);
    return CODE_SENT;
  }

  @Post('email/confirm')
  @FirstParty()
  @Answers(200, MeView, 'Move to the new address with its code')
  async confirmEmail(
    @CallerId() userId: string,
    @Body() { email, code }: EmailConfirmRequest,
  ): Promise<MeView> {
    return this.views.me(await this.credentials.finishEmailChange(userId, email, code));
  }

  @Get('export')
  @FirstParty()
  @Header('Content-Disposition', 'attachment; filename="my-data.json"')
  @Answers(200, ExportView, "A copy of the caller's data")
  async export(@CallerId() userId: string): Promise<ExportView> {
    return { exportedAt: this.clock.now(), data: await this.personalData.export(userId) };
  }

  @Delete()
  @FirstParty()
  @Answers(204, null, 'Delete the account for good, with its licences and subscriptions; nothing is refunded')
  async delete(@SignedIn() caller: Caller, @Body() { password }: ReconfirmRequest): Promise<void> {
    await this.deletion.delete(caller, password);
  }
}
