import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, CallerId, FirstParty, IdPath, type Page, PageOf, PageQuery } from '#platform';
import { Invitations } from '../../application/organizations/invitations.js';
import { AffiliationView, InvitationPath, InvitationView, InviteRequest } from './organization.dto.js';

@Controller('api/v1')
export class InvitationsController {
  constructor(private readonly invitations: Invitations) {}

  @Post('organizations/:id/invitations')
  @FirstParty()
  @Answers(201, InvitationView, 'Invite someone by mail')
  invite(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() { email, role }: InviteRequest,
  ): Promise<InvitationView> {
    return this.invitations.invite(id, userId, email, role ?? 'member');
  }

  @Get('organizations/:id/invitations')
  @FirstParty()
  @Answers(200, PageOf(InvitationView), "An organization's open invitations")
  sent(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Query() page: PageQuery,
  ): Promise<Page<InvitationView>> {
    return this.invitations.sentBy(id, userId, page);
  }

  @Delete('organizations/:id/invitations/:invitationId')
  @FirstParty()
  @Answers(204, null, 'Withdraw an invitation')
  async withdraw(@CallerId() userId: string, @Param() { id, invitationId }: InvitationPath): Promise<void> {
    await this.invitations.withdraw(id, userId, invitationId);
  }

  @Get('invitations')
  @FirstParty()
  @Answers(200, PageOf(InvitationView), "Open invitations to the caller's address")
  received(@CallerId() userId: string, @Query() page: PageQuery): Promise<Page<InvitationView>> {
    return this.invitations.receivedBy(userId, page);
  }

  @Post('invitations/:id/accept')
  @FirstParty()
  @Answers(200, AffiliationView, 'Join the organization')
  accept(@CallerId() userId: string, @Param() { id }: IdPath): Promise<AffiliationView> {
    return this.invitations.accept(id, userId);
  }

  @Post('invitations/:id/decline')
  @FirstParty()
  @Answers(204, null, 'Decline an invitation')
  async decline(@CallerId() userId: string, @Param() { id }: IdPath): Promise<void> {
    await this.invitations.decline(id, userId);
  }
}
