import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { Pauses } from '../../application/subscriptions/pauses.js';
import { SubscriptionCare } from '../../application/subscriptions/subscription-care.js';
import { SubscriptionQueries } from '../../application/subscriptions/subscription-queries.js';
import {
  CancelRequest,
  OptionalReasonRequest,
  PauseRequest,
  SubscriptionSearchQuery,
  SubscriptionView,
} from './subscription.dto.js';

@Controller('api/v1/admin/subscriptions')
export class AdminSubscriptionsController {
  constructor(
    private readonly care: SubscriptionCare,
    private readonly pauses: Pauses,
    private readonly queries: SubscriptionQueries,
  ) {}

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(SubscriptionView), 'Search subscriptions')
  search(@Query() query: SubscriptionSearchQuery): Promise<Page<SubscriptionView>> {
    return this.queries.search(query);
  }

  @Get(':id')
  @Requires('billing:read')
  @Answers(200, SubscriptionView, 'One subscription with its paid periods')
  get(@Param() { id }: IdPath): Promise<SubscriptionView> {
    return this.queries.get(id);
  }

  @Post(':id/cancel')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Cancel for the owner; the owner sees the reason')
  async cancel(@Param() { id }: IdPath, @Body() request: CancelRequest): Promise<SubscriptionView> {
    await this.care.cancel(id, request);
    return this.queries.get(id);
  }

  @Post(':id/pause')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Suspend the licence and keep the unused time')
  async pause(@Param() { id }: IdPath, @Body() request: PauseRequest): Promise<SubscriptionView> {
    await this.pauses.pause(id, { ...request, byStaff: true });
    return this.queries.get(id);
  }

  @Post(':id/resume')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'End a pause')
  async resume(
    @Param() { id }: IdPath,
    @Body() { reason }: OptionalReasonRequest,
  ): Promise<SubscriptionView> {
    await this.pauses.resume(id, reason);
    return this.queries.get(id);
  }

  @Post(':id/reactivate')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Undo a cancellation before it takes effect')
  async reactivate(
    @Param() { id }: IdPath,
    @Body() { reason }: OptionalReasonRequest,
  ): Promise<SubscriptionView> {
    await this.care.reactivate(id, reason);
    return this.queries.get(id);
  }
}
