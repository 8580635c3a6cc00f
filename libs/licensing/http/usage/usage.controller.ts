import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Answers, CallerId, IdempotencyKey, Idempotent, type Page, PageOf } from '#platform';
import { Quotas } from '../../application/usage/quotas.js';
import { UsageReports } from '../../application/usage/usage-reports.js';
import { EventsQuery, HistoryQuery, OwnTarget, UsageQuery, UseRequest } from './usage.requests.js';
import {
  QuotaCheckView,
  UsageChangeView,
  usageChangeView,
  UsageEventView,
  UsageHistoryView,
  UsageView,
} from './usage.views.js';

@Controller('api/v1/usage')
export class UsageController {
  constructor(
    private readonly quotas: Quotas,
    private readonly reports: UsageReports,
  ) {}

  @Post('check')
  @Answers(200, QuotaCheckView, 'Whether a use would be allowed. It counts nothing')
  check(@CallerId() userId: string, @Body() use: UseRequest): Promise<QuotaCheckView> {
    return this.quotas.check({ ...use, userId });
  }

  @Post('consume')
  @Idempotent()
  @Answers(200, UsageChangeView, 'Count a use in every window, or refuse it with QUOTA_EXCEEDED')
  async consume(
    @CallerId() userId: string,
    @Body() use: UseRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<UsageChangeView> {
    return usageChangeView(await this.quotas.consume({ ...use, userId }, { by: 'customer', key }));
  }

  @Get()
  @Answers(200, UsageView, 'The present use of every limit, with the entitlements and values')
  current(
    @CallerId() userId: string,
    @Query() target: OwnTarget,
    @Query() { resource }: UsageQuery,
  ): Promise<UsageView> {
    return this.reports.current({ ...target, userId }, resource);
  }

  @Get('events')
  @Answers(200, PageOf(UsageEventView), 'Recent usage, newest first. A plain member sees only their own')
  events(
    @CallerId() userId: string,
    @Query() target: OwnTarget,
    @Query() filter: EventsQuery,
  ): Promise<Page<UsageEventView>> {
    return this.reports.events({ ...target, userId }, filter);
  }

  @Get('history')
  @Answers(200, UsageHistoryView, 'Usage by day')
  history(
    @CallerId() userId: string,
    @Query() target: OwnTarget,
    @Query() filter: HistoryQuery,
  ): Promise<UsageHistoryView> {
    return this.reports.history({ ...target, userId }, filter);
  }
}
