import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, mapPage, type Page, PageOf, Requires } from '#platform';
import { CommissionRules } from '../application/commission-rules.js';
import { PartnerDirectory } from '../application/partner-directory.js';
import { type Rule, statedRate } from '../domain/rule.js';
import {
  CommissionRuleEditRequest,
  CommissionRuleQuery,
  NewCommissionRuleRequest,
} from './commission.requests.js';
import { CommissionRuleView } from './commission.views.js';

@Controller('api/v1/admin/commission-rules')
export class CommissionRulesController {
  constructor(
    private readonly rules: CommissionRules,
    private readonly directory: PartnerDirectory,
  ) {}

  @Post()
  @Requires('billing:write')
  @Answers(201, CommissionRuleView, 'Add a rule for commission or incentives')
  async create(@Body() request: NewCommissionRuleRequest): Promise<CommissionRuleView> {
    return this.one(await this.rules.create(request));
  }

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(CommissionRuleView), 'Search the rules')
  async search(@Query() query: CommissionRuleQuery): Promise<Page<CommissionRuleView>> {
    return this.many(await this.rules.search(query));
  }

  @Get(':id')
  @Requires('billing:read')
  @Answers(200, CommissionRuleView, 'One rule')
  async get(@Param() { id }: IdPath): Promise<CommissionRuleView> {
    return this.one(await this.rules.get(id));
  }

  @Put(':id')
  @Requires('billing:write')
  @Answers(200, CommissionRuleView, 'Change its rate or dates. What has accrued stays as it is')
  async edit(
    @Param() { id }: IdPath,
    @Body() request: CommissionRuleEditRequest,
  ): Promise<CommissionRuleView> {
    return this.one(await this.rules.edit(id, request));
  }

  @Delete(':id')
  @Requires('billing:write')
  @Answers(204, null, 'Delete a rule. What has accrued stays as it is')
  delete(@Param() { id }: IdPath): Promise<void> {
    return this.rules.delete(id);
  }

  private many(page: Page<Rule>): Promise<Page<CommissionRuleView>> {
    return this.directory.withPartners(mapPage(page, (rule) => ({ ...rule, ...statedRate(rule) })));
  }

  private async one(rule: Rule): Promise<CommissionRuleView> {
    return (await this.many({ items: [rule], nextCursor: null })).items[0] as CommissionRuleView;
  }
}
