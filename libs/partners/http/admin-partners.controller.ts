import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { PartnerDirectory } from '../application/partner-directory.js';
import { Partners } from '../application/partners.js';
import { Portfolios } from '../application/portfolios.js';
import { PartnerAnswers } from './partner-answers.js';
import {
  NewPartnerRequest,
  PartnerEditRequest,
  PartnerQuery,
  PartnerSwitchRequest,
  ReferralQuery,
} from './partner.requests.js';
import { PartnerDashboardView, PartnerView, StaffReferralView } from './partner.views.js';

@Controller('api/v1/admin/partners')
export class AdminPartnersController {
  constructor(
    private readonly partners: Partners,
    private readonly directory: PartnerDirectory,
    private readonly portfolios: Portfolios,
    private readonly answers: PartnerAnswers,
  ) {}

  @Post()
  @Requires('billing:write')
  @Answers(201, PartnerView, 'Add a partner or salesperson, and mail the invitation')
  async create(@Body() request: NewPartnerRequest): Promise<PartnerView> {
    return this.answers.one(await this.partners.create(request));
  }

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(PartnerView), 'Search partners and sales staff')
  async search(@Query() query: PartnerQuery): Promise<Page<PartnerView>> {
    const { items, nextCursor } = await this.directory.search(query);
    return { items: await this.answers.many(items), nextCursor };
  }

  @Get(':id')
  @Requires('billing:read')
  @Answers(200, PartnerDashboardView, 'One of them, with their dashboard')
  async get(@Param() { id }: IdPath): Promise<PartnerDashboardView> {
    return this.answers.dashboard(await this.directory.get(id));
  }

  @Get(':id/customers')
  @Requires('billing:read')
  @Answers(200, PageOf(StaffReferralView), 'The licences that they referred')
  async customers(@Param() { id }: IdPath, @Query() query: ReferralQuery): Promise<Page<StaffReferralView>> {
    await this.directory.get(id);
    return this.portfolios.list(id, query);
  }

  @Put(':id')
  @Requires('billing:write')
  @Answers(200, PartnerView, 'Change the name, the code or the invited address')
  async edit(@Param() { id }: IdPath, @Body() request: PartnerEditRequest): Promise<PartnerView> {
    return this.answers.one(await this.partners.edit(id, request));
  }

  @Post(':id/invite')
  @Requires('billing:write')
  @Answers(200, PartnerView, 'Mail the invitation again')
  async invite(@Param() { id }: IdPath): Promise<PartnerView> {
    return this.answers.one(await this.partners.inviteAgain(id));
  }

  @Post(':id/deactivate')
  @Requires('billing:write')
  @Answers(200, PartnerView, 'Stop their code, their earning and their dashboard')
  async deactivate(@Param() { id }: IdPath, @Body() { reason }: PartnerSwitchRequest): Promise<PartnerView> {
    return this.answers.one(await this.partners.setActive(id, false, reason));
  }

  @Post(':id/reactivate')
  @Requires('billing:write')
  @Answers(200, PartnerView, 'Let them refer and earn again')
  async reactivate(@Param() { id }: IdPath, @Body() { reason }: PartnerSwitchRequest): Promise<PartnerView> {
    return this.answers.one(await this.partners.setActive(id, true, reason));
  }
}
