import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import {
  Answers,
  fold,
  IdPath,
  mapPage,
  OneOf,
  type Page,
  PageOf,
  PageQuery,
  ReasonRequest,
  Requires,
  Text,
} from '#platform';
import { Staff } from '../application/staff.js';
import { Users } from '../application/users.js';
import { type Role, ROLES } from '../domain/roles.js';
import { UserView, userView } from './user.views.js';

class UserQuery extends PageQuery {
  @Text({ max: 254, optional: true, tidy: fold, description: 'Part of an e-mail address or name' })
  q?: string;
  @OneOf(ROLES, { optional: true }) role?: Role;
}

class RoleRequest extends ReasonRequest {
  @OneOf(ROLES) role!: Role;
}

@Controller('api/v1/admin/users')
export class AdminUsersController {
  constructor(
    private readonly users: Users,
    private readonly staff: Staff,
  ) {}

  @Get()
  @Requires('users:read')
  @Answers(200, PageOf(UserView), 'Search users')
  async search(@Query() query: UserQuery): Promise<Page<UserView>> {
    return mapPage(await this.users.search(query), userView);
  }

  @Get(':id')
  @Requires('users:read')
  @Answers(200, UserView, 'One user')
  async get(@Param() { id }: IdPath): Promise<UserView> {
    return userView(await this.users.get(id));
  }

  @Post(':id/role')
  @Requires('staff:write')
  @Answers(200, UserView, "Change a user's role")
  async changeRole(@Param() { id }: IdPath, @Body() { role, reason }: RoleRequest): Promise<UserView> {
    return userView(await this.staff.changeRole(id, role, reason));
  }
}
