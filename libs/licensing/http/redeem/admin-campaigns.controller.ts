import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, PageQuery, Requires } from '#platform';
import { Campaigns } from '../../application/redeem/campaigns.js';
import {
  CampaignEditRequest,
  CampaignView,
  ClaimView,
  CodePath,
  CodeView,
  NewCampaignRequest,
  NewCodesRequest,
  NewCodesView,
} from './redeem.dto.js';

@Controller('api/v1/admin/redeem-campaigns')
export class AdminCampaignsController {
  constructor(private readonly campaigns: Campaigns) {}

  @Post()
  @Requires('licenses:write')
  @Answers(201, CampaignView, 'Create a redeem campaign')
  create(@Body() request: NewCampaignRequest): Promise<CampaignView> {
    return this.campaigns.create(request);
  }

  @Get()
  @Requires('licenses:read')
  @Answers(200, PageOf(CampaignView), 'List redeem campaigns')
  list(@Query() page: PageQuery): Promise<Page<CampaignView>> {
    return this.campaigns.list(page);
  }

  @Get(':id')
  @Requires('licenses:read')
  @Answers(200, CampaignView, 'One campaign')
  get(@Param() { id }: IdPath): Promise<CampaignView> {
    return this.campaigns.get(id);
  }

  @Put(':id')
  @Requires('licenses:write')
  @Answers(200, CampaignView, 'Edit or stop a campaign; fields left out stay as they are')
  edit(@Param() { id }: IdPath, @Body() request: CampaignEditRequest): Promise<CampaignView> {
    return this.campaigns.edit(id, request);
  }

  @Post(':id/codes')
  @Requires('licenses:write')
  @Answers(201, NewCodesView, 'Make codes; they are shown only in this answer')
  async addCodes(@Param() { id }: IdPath, @Body() request: NewCodesRequest): Promise<NewCodesView> {
    return { items: await this.campaigns.addCodes(id, request) };
  }

  @Get(':id/codes')
  @Requires('licenses:read')
  @Answers(200, PageOf(CodeView), "A campaign's codes and their use")
  codes(@Param() { id }: IdPath, @Query() page: PageQuery): Promise<Page<CodeView>> {
    return this.campaigns.codes(id, page);
  }

  @Delete(':id/codes/:codeId')
  @Requires('licenses:write')
  @Answers(204, null, 'Withdraw a code; licences that it gave stay')
  async withdrawCode(@Param() { id, codeId }: CodePath): Promise<void> {
    await this.campaigns.withdrawCode(id, codeId);
  }

  @Get(':id/claims')
  @Requires('licenses:read')
  @Answers(200, PageOf(ClaimView), 'Who claimed which licence')
  claims(@Param() { id }: IdPath, @Query() page: PageQuery): Promise<Page<ClaimView>> {
    return this.campaigns.claims(id, page);
  }
}
