import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, IdempotencyKey, Idempotent, IdPath, type Page, PageOf, Requires } from '#platform';
import { Corrections } from '../../application/usage/corrections.js';
import { Quotas } from '../../application/usage/quotas.js';
import { UsageReports } from '../../application/usage/usage-reports.js';
import {
  EventsQuery,
  GiveBackRequest,
  HistoryQuery,
  ResetUsageRequest,
  ServiceUseRequest,
  SetGaugeRequest,
  UsageQuery,
} from './usage.requests.js';
import {
  QuotaCheckView,
  UsageChangeView,
  usageChangeView,
  UsageEventView,
  UsageHistoryView,
  UsageView,
} from './usage.views.js';

@Controller('api/v1/admin')
export class AdminUsageController {
  constructor(
    private readonly quotas: Quotas,
    private readonly corrections: Corrections,
    private readonly reports: UsageReports,
  ) {}

  @Post('usage/check')
  @Requires('usage:write')
  @Answers(200, QuotaCheckView, 'Whether a use would be allowed. API keys only')
  check(@Body() use: ServiceUseRequest): Promise<QuotaCheckView> {
    return this.quotas.check(use);
  }

  @Post('usage/consume')
  @Requires('usage:write')
  @Idempotent()
  @Answers(200, UsageChangeView, 'Count a use for a user or licence. API keys only')
  async consume(
    @Body() use: ServiceUseRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<UsageChangeView> {
    return usageChangeView(await this.quotas.consume(use, { by: 'service', key }));
  }

  @Post('usage/give-back')
  @Requires('usage:write')
  @Idempotent()
  @Answers(200, UsageChangeView, 'Give use back. API keys only')
  async giveBack(
    @Body() request: GiveBackRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<UsageChangeView> {
    return usageChangeView(await this.corrections.giveBack(request, key));
  }

  @Post('usage/set')
  @Requires('usage:write')
  @Idempotent()
  @Answers(200, UsageChangeView, 'Set a gauge, even above its limit. API keys only')
  async set(
    @Body() request: SetGaugeRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<UsageChangeView> {
    return usageChangeView(await this.corrections.set(request, key));
  }

  @Post('licenses/:id/usage/reset')
  @Requires('licenses:write')
  @Answers(200, UsageChangeView, "Set a metric's counts to zero")
  async reset(@Param() { id }: IdPath, @Body() request: ResetUsageRequest): Promise<UsageChangeView> {
    return usageChangeView(await this.corrections.reset(id, request));
  }

  @Get('licenses/:id/usage')
  @Requires('licenses:read')
  @Answers(200, UsageView, "The present use of a licence's limits")
  current(@Param() { id }: IdPath, @Query() { resource }: UsageQuery): Promise<UsageView> {
    return this.reports.current({ licenseId: id }, resource);
  }

  @Get('licenses/:id/usage/events')
  @Requires('licenses:read')
  @Answers(200, PageOf(UsageEventView), "A licence's recent usage, newest first")
  events(@Param() { id }: IdPath, @Query() filter: EventsQuery): Promise<Page<UsageEventView>> {
    return this.reports.events({ licenseId: id }, filter);
  }

  @Get('licenses/:id/usage/history')
  @Requires('licenses:read')
  @Answers(200, UsageHistoryView, "A licence's usage by day")
  history(@Param() { id }: IdPath, @Query() filter: HistoryQuery): Promise<UsageHistoryView> {
    return this.reports.history({ licenseId: id }, filter);
  }
}
