import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import {
  Answers,
  CallerId,
  fold,
  IdPath,
  mapPage,
  Nested,
  OneOf,
  type Page,
  PageOf,
  PageQuery,
  ReasonRequest,
  Requires,
  Text,
} from '#platform';
import type { Permission } from '#platform/domain';
import { Users } from '../../application/account/users.js';
import { Organizations } from '../../application/organizations/organizations.js';
import { SecondFactors } from '../../application/sign-in/second-factors.js';
import { SignIns } from '../../application/sign-in/sign-ins.js';
import { SocialAccounts } from '../../application/sign-in/social-accounts.js';
import { UserAdmin } from '../../application/staff/user-admin.js';
import { type Role, ROLES } from '../../domain/roles.js';
import { USER_STATUSES, type UserStatus } from '../../domain/user.js';
import { MeViews } from '../account/me-views.js';
import { MeView, SignInView, SocialAccountView, UserView, userView } from '../account/user.views.js';
import { CallerPermissions } from '../guard/access.guard.js';
import { AffiliationView } from '../organizations/organization.dto.js';

class UserQuery extends PageQuery {
  @Text({
    max: 254,
    optional: true,
    tidy: fold,
    description: 'Part of an e-mail address, name or phone number',
  })
  q?: string;
  @OneOf(ROLES, { optional: true }) role?: Role;
  @OneOf(USER_STATUSES, { optional: true }) status?: UserStatus;
}

class RoleRequest extends ReasonRequest {
  @OneOf(ROLES) role!: Role;
}

class UserDetailView extends MeView {
  @Nested(SocialAccountView, { list: true }) socialAccounts!: SocialAccountView[];
  @Nested(AffiliationView, { list: true }) organizations!: AffiliationView[];
  @Nested(SignInView, { list: true, description: 'The latest 50 that are live' }) signIns!: SignInView[];
}

@Controller('api/v1/admin/users')
export class AdminUsersController {
  constructor(
    private readonly users: Users,
    private readonly admin: UserAdmin,
    private readonly socialAccounts: SocialAccounts,
    private readonly organizations: Organizations,
    private readonly signIns: SignIns,
    private readonly secondFactors: SecondFactors,
    private readonly views: MeViews,
  ) {}

  @Get()
  @Requires('users:read')
  @Answers(200, PageOf(UserView), 'Search users')
  async search(@Query() query: UserQuery): Promise<Page<UserView>> {
    return mapPage(await this.users.search(query), userView);
  }

  @Get(':id')
  @Requires('users:read')
  @Answers(200, UserDetailView, 'One user, with their logins and organizations')
  get(@Param() { id }: IdPath): Promise<UserDetailView> {
    return this.show(id);
  }

  @Post(':id/role')
  @Requires('access:manage')
  @Answers(200, UserDetailView, "Change a user's role")
  async changeRole(@Param() { id }: IdPath, @Body() { role, reason }: RoleRequest): Promise<UserDetailView> {
    await this.admin.changeRole(id, role, reason);
    return this.show(id);
  }

  @Post(':id/disable')
  @Requires('users:write')
  @Answers(200, UserDetailView, 'Disable an account and end its sign-ins')
  async disable(
    @Param() { id }: IdPath,
    @Body() { reason }: ReasonRequest,
    @CallerPermissions() permissions: readonly Permission[],
  ): Promise<UserDetailView> {
    await this.admin.setEnabled(id, false, reason, permissions);
    return this.show(id);
  }

  @Post(':id/enable')
  @Requires('users:write')
  @Answers(200, UserDetailView, 'Enable an account again')
  async enable(
    @Param() { id }: IdPath,
    @Body() { reason }: ReasonRequest,
    @CallerPermissions() permissions: readonly Permission[],
  ): Promise<UserDetailView> {
    await this.admin.setEnabled(id, true, reason, permissions);
    return this.show(id);
  }

  @Post(':id/reset-second-factor')
  @Requires('access:manage')
  @Answers(200, UserDetailView, 'Remove a lost second factor and end all sign-ins')
  async resetSecondFactor(
    @CallerId() adminId: string,
    @Param() { id }: IdPath,
    @Body() { reason }: ReasonRequest,
  ): Promise<UserDetailView> {
    await this.secondFactors.reset(id, adminId, reason);
    return this.show(id);
  }

  private async show(id: string): Promise<UserDetailView> {
    return {
      ...(await this.views.me(await this.users.get(id))),
      socialAccounts: await this.socialAccounts.list(id),
      organizations: await this.organizations.affiliationsOf(id),
      signIns: (await this.signIns.listLive(id, {})).items,
    };
  }
}
