import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, ReasonRequest, Requires } from '#platform';
import { RunningCoupons } from '../../application/coupons/running-coupons.js';
import { StaffSubscriptions } from '../../application/reports/staff-subscriptions.js';
import { Cancellations } from '../../application/subscriptions/cancellations.js';
import { Pauses } from '../../application/subscriptions/pauses.js';
import { SubscriptionCare } from '../../application/subscriptions/subscription-care.js';
import { SubscriptionNotes } from '../../application/subscriptions/subscription-notes.js';
import { SubscriptionQueries } from '../../application/subscriptions/subscription-queries.js';
import { CouponRequest } from '../coupons/promotion.dto.js';
import {
  detailView,
  StaffSubscriptionView,
  SubscriptionDetailView,
} from '../reports/staff-subscription.views.js';
import {
  CancelRequest,
  ExtendSubscriptionRequest,
  OptionalReasonRequest,
  PauseRequest,
  SubscriptionNotesRequest,
  SubscriptionSearchQuery,
} from './subscription.requests.js';
import { SubscriptionView } from './subscription.views.js';

@Controller('api/v1/admin/subscriptions')
export class AdminSubscriptionsController {
  constructor(
    private readonly care: SubscriptionCare,
    private readonly cancellations: Cancellations,
    private readonly coupons: RunningCoupons,
    private readonly pauses: Pauses,
    private readonly queries: SubscriptionQueries,
    private readonly forStaff: StaffSubscriptions,
    private readonly notes: SubscriptionNotes,
  ) {}

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(StaffSubscriptionView), 'Search subscriptions')
  search(@Query() query: SubscriptionSearchQuery): Promise<Page<StaffSubscriptionView>> {
    return this.forStaff.search(query);
  }

  @Get(':id')
  @Requires('billing:read')
  @Answers(
    200,
    SubscriptionDetailView,
    "One subscription with its payments, and its owner's credit and cards",
  )
  async get(@Param() { id }: IdPath): Promise<SubscriptionDetailView> {
    return detailView(await this.forStaff.detail(id));
  }

  @Put(':id/notes')
  @Requires('billing:write')
  @Answers(200, SubscriptionDetailView, 'Edit its internal notes and metadata, which its owner never sees')
  async editNotes(
    @Param() { id }: IdPath,
    @Body() request: SubscriptionNotesRequest,
  ): Promise<SubscriptionDetailView> {
    await this.notes.edit(id, request);
    return detailView(await this.forStaff.detail(id));
  }

  @Post(':id/cancel')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Cancel for the owner; the owner sees the reason')
  async cancel(@Param() { id }: IdPath, @Body() request: CancelRequest): Promise<SubscriptionView> {
    await this.cancellations.cancel(id, request);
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

  @Post(':id/extend')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Add days for nothing, to a trial too')
  async extend(
    @Param() { id }: IdPath,
    @Body() { days, reason }: ExtendSubscriptionRequest,
  ): Promise<SubscriptionView> {
    await this.care.extend(id, days, reason);
    return this.queries.get(id);
  }

  @Post(':id/suspend')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Suspend its licence and stop charging; the time runs on')
  async suspend(@Param() { id }: IdPath, @Body() { reason }: ReasonRequest): Promise<SubscriptionView> {
    await this.care.suspend(id, reason);
    return this.queries.get(id);
  }

  @Post(':id/reinstate')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'End a suspension')
  async reinstate(@Param() { id }: IdPath, @Body() { reason }: ReasonRequest): Promise<SubscriptionView> {
    await this.care.reinstate(id, reason);
    return this.queries.get(id);
  }

  @Post(':id/coupon')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Put a coupon on it, from its next invoice')
  async applyCoupon(
    @Param() { id }: IdPath,
    @Body() { couponCode }: CouponRequest,
  ): Promise<SubscriptionView> {
    await this.coupons.apply(id, couponCode, null);
    return this.queries.get(id);
  }

  @Delete(':id/coupon')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Take its coupon off')
  async removeCoupon(
    @Param() { id }: IdPath,
    @Body() { reason }: OptionalReasonRequest,
  ): Promise<SubscriptionView> {
    await this.coupons.remove(id, reason);
    return this.queries.get(id);
  }
}
