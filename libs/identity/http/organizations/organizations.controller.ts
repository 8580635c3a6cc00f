import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import {
  Answers,
  type Caller,
  CallerId,
  FirstParty,
  IdPath,
  type Page,
  PageOf,
  PageQuery,
  SignedIn,
} from '#platform';
import { Members } from '../../application/organizations/members.js';
import { Organizations } from '../../application/organizations/organizations.js';
import { PasswordChecks } from '../../application/sign-in/password-checks.js';
import { ReconfirmRequest } from '../account/account.requests.js';
import {
  AffiliationView,
  MemberPath,
  MemberRoleRequest,
  MemberView,
  NewOrganizationRequest,
  OrganizationEditRequest,
  OwnershipTransferRequest,
} from './organization.dto.js';

@Controller('api/v1/organizations')
export class OrganizationsController {
  constructor(
    private readonly organizations: Organizations,
    private readonly members: Members,
    private readonly passwordChecks: PasswordChecks,
  ) {}

  @Post()
  @FirstParty()
  @Answers(201, AffiliationView, 'Found an organization, as its owner')
  create(@CallerId() userId: string, @Body() request: NewOrganizationRequest): Promise<AffiliationView> {
    return this.organizations.create(userId, request);
  }

  @Get()
  @Answers(200, PageOf(AffiliationView), "The caller's organizations")
  async list(@CallerId() userId: string): Promise<Page<AffiliationView>> {
    return { items: await this.organizations.affiliationsOf(userId), nextCursor: null };
  }

  @Get(':id')
  @Answers(200, AffiliationView, 'One organization')
  get(@CallerId() userId: string, @Param() { id }: IdPath): Promise<AffiliationView> {
    return this.organizations.actAs(id, userId, 'member', (organization, role) =>
      Promise.resolve({ ...organization, role }),
    );
  }

  @Put(':id')
  @FirstParty()
  @Answers(200, AffiliationView, 'Edit an organization; fields left out stay as they are')
  edit(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: OrganizationEditRequest,
  ): Promise<AffiliationView> {
    return this.organizations.edit(id, userId, request);
  }

  @Delete(':id')
  @FirstParty()
  @Answers(204, null, 'Delete an organization that has no other member; its licences are revoked')
  async delete(
    @SignedIn() caller: Caller,
    @Param() { id }: IdPath,
    @Body() { password }: ReconfirmRequest,
  ): Promise<void> {
    await this.passwordChecks.reconfirm(caller, password);
    await this.members.dissolve(id, caller.id);
  }

  @Get(':id/members')
  @FirstParty()
  @Answers(200, PageOf(MemberView), "An organization's members")
  listMembers(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Query() page: PageQuery,
  ): Promise<Page<MemberView>> {
    return this.members.listAs(id, userId, page);
  }

  @Put(':id/members/:userId')
  @FirstParty()
  @Answers(204, null, "Change a member's role, as the owner")
  async changeRole(
    @CallerId() ownerId: string,
    @Param() { id, userId }: MemberPath,
    @Body() { role }: MemberRoleRequest,
  ): Promise<void> {
    await this.members.changeRole(id, ownerId, userId, role);
  }

  @Delete(':id/members/:userId')
  @FirstParty()
  @Answers(204, null, "Remove a member, and their devices from the organization's licences")
  async remove(@CallerId() actorId: string, @Param() { id, userId }: MemberPath): Promise<void> {
    await this.members.remove(id, actorId, userId);
  }

  @Post(':id/leave')
  @FirstParty()
  @Answers(204, null, 'Leave an organization')
  async leave(@CallerId() userId: string, @Param() { id }: IdPath): Promise<void> {
    await this.members.remove(id, userId, userId);
  }

  @Post(':id/transfer-ownership')
  @FirstParty()
  @Answers(204, null, 'Make a member the owner; the former owner becomes an admin')
  async transfer(
    @CallerId() ownerId: string,
    @Param() { id }: IdPath,
    @Body() { userId }: OwnershipTransferRequest,
  ): Promise<void> {
    await this.members.transferOwnership(id, ownerId, userId);
  }
}
