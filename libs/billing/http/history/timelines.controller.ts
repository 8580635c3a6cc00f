import { Controller, Get, Param, Query } from '@nestjs/common';
import { Answers, CallerId, IdPath, type Page, PageOf, Requires } from '#platform';
import { Timelines } from '../../application/history/timelines.js';
import { OwnerTimelineQuery, TimelineEntryView, TimelineQuery } from './timeline.dto.js';

@Controller('api/v1')
export class TimelinesController {
  constructor(private readonly timelines: Timelines) {}

  @Get('subscriptions/:id/timeline')
  @Answers(200, PageOf(TimelineEntryView), 'What happened to a subscription and its orders')
  ofSubscription(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Query() query: TimelineQuery,
  ): Promise<Page<TimelineEntryView>> {
    return this.timelines.ofSubscription(userId, id, query);
  }

  @Get('me/billing/timeline')
  @Answers(200, PageOf(TimelineEntryView), "The caller's billing history")
  ofOwner(@CallerId() userId: string, @Query() query: OwnerTimelineQuery): Promise<Page<TimelineEntryView>> {
    return this.timelines.ofOwner(userId, query.organizationId, query);
  }

  @Get('admin/subscriptions/:id/timeline')
  @Requires('billing:read')
  @Answers(
    200,
    PageOf(TimelineEntryView),
    'What happened to a subscription and its orders, under every owner',
  )
  ofSubscriptionAsStaff(
    @Param() { id }: IdPath,
    @Query() query: TimelineQuery,
  ): Promise<Page<TimelineEntryView>> {
    return this.timelines.ofSubscriptionForStaff(id, query);
  }

  @Get('admin/customers/:id/timeline')
  @Requires('billing:read')
  @Answers(200, PageOf(TimelineEntryView), 'The billing history of a user or an organization')
  ofOwnerAsStaff(@Param() { id }: IdPath, @Query() query: TimelineQuery): Promise<Page<TimelineEntryView>> {
    return this.timelines.ofOwnerForStaff(id, query);
  }
}
