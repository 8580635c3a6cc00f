import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import {
  Answers,
  fold,
  IdPath,
  type Page,
  PageOf,
  PageQuery,
  ReasonRequest,
  Requires,
  Text,
  Uuid,
} from '#platform';
import { Members } from '../../application/organizations/members.js';
import { Organizations } from '../../application/organizations/organizations.js';
import { MemberView, OrganizationView } from '../organizations/organization.dto.js';

class OrganizationQuery extends PageQuery {
  @Text({
    max: 254,
    optional: true,
    tidy: fold,
    description: 'Part of a name, billing address or business number',
  })
  q?: string;
}

class AppointmentRequest extends ReasonRequest {
  @Uuid({ description: 'A member' }) userId!: string;
}

@Controller('api/v1/admin/organizations')
export class AdminOrganizationsController {
  constructor(
    private readonly organizations: Organizations,
    private readonly members: Members,
  ) {}

  @Get()
  @Requires('users:read')
  @Answers(200, PageOf(OrganizationView), 'Search organizations')
  search(@Query() query: OrganizationQuery): Promise<Page<OrganizationView>> {
    return this.organizations.search(query);
  }

  @Get(':id')
  @Requires('users:read')
  @Answers(200, OrganizationView, 'One organization')
  get(@Param() { id }: IdPath): Promise<OrganizationView> {
    return this.organizations.get(id);
  }

  @Post(':id/transfer-ownership')
  @Requires('users:write')
  @Answers(204, null, 'Make a member the owner, when the owner is gone')
  async appointOwner(@Param() { id }: IdPath, @Body() { userId, reason }: AppointmentRequest): Promise<void> {
    await this.members.appointOwner(id, userId, reason);
  }

  @Get(':id/members')
  @Requires('users:read')
  @Answers(200, PageOf(MemberView), "An organization's members")
  async listMembers(@Param() { id }: IdPath, @Query() page: PageQuery): Promise<Page<MemberView>> {
    return this.members.list((await this.organizations.get(id)).id, page);
  }
}
