import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, CallerId, IdPath, type Page, PageOf } from '#platform';
import { Buyers } from '../../application/buyers.js';
import { RunningCoupons } from '../../application/coupons/running-coupons.js';
import { Cancellations } from '../../application/subscriptions/cancellations.js';
import { Pauses } from '../../application/subscriptions/pauses.js';
import { SubscriptionCare } from '../../application/subscriptions/subscription-care.js';
import { SubscriptionQueries } from '../../application/subscriptions/subscription-queries.js';
import { CouponRequest } from '../coupons/promotion.dto.js';
import { BuyerQuery } from '../orders/order.requests.js';
import {
  CancelRequest,
  OptionalReasonRequest,
  PauseRequest,
  RenewalRequest,
} from './subscription.requests.js';
import { CancelQuoteView, SubscriptionView } from './subscription.views.js';

@Controller('api/v1/subscriptions')
export class SubscriptionsController {
  constructor(
    private readonly care: SubscriptionCare,
    private readonly cancellations: Cancellations,
    private readonly pauses: Pauses,
    private readonly coupons: RunningCoupons,
    private readonly queries: SubscriptionQueries,
    private readonly buyers: Buyers,
  ) {}

  @Get()
  @Answers(200, PageOf(SubscriptionView), "The caller's subscriptions")
  async list(
    @CallerId() userId: string,
    @Query() { organizationId, ...page }: BuyerQuery,
  ): Promise<Page<SubscriptionView>> {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return this.queries.search({ ...page, ownerId });
  }

  @Get(':id')
  @Answers(200, SubscriptionView, 'One subscription with its paid periods')
  get(@CallerId() userId: string, @Param() { id }: IdPath): Promise<SubscriptionView> {
    return this.queries.get(id, userId);
  }

  @Put(':id')
  @Answers(200, SubscriptionView, 'Turn automatic renewal on or off, or name its card')
  configure(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: RenewalRequest,
  ): Promise<SubscriptionView> {
    return this.changeOwn(id, userId, () => this.care.configure(id, request));
  }

  @Post(':id/cancel/preview')
  @Answers(200, CancelQuoteView, 'When a cancellation would take effect, and what could be refunded')
  async quote(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: CancelRequest,
  ): Promise<CancelQuoteView> {
    return this.cancellations.quote(await this.queries.get(id, userId), request);
  }

  @Post(':id/cancel')
  @Answers(200, SubscriptionView, 'Cancel at the end of the paid time, or now')
  cancel(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: CancelRequest,
  ): Promise<SubscriptionView> {
    return this.changeOwn(id, userId, () => this.cancellations.cancel(id, request));
  }

  @Post(':id/reactivate')
  @Answers(200, SubscriptionView, 'Undo a cancellation before it takes effect')
  reactivate(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() { reason }: OptionalReasonRequest,
  ): Promise<SubscriptionView> {
    return this.changeOwn(id, userId, () => this.care.reactivate(id, reason));
  }

  @Post(':id/pause')
  @Answers(200, SubscriptionView, 'Suspend the licence and keep the unused time; once a period')
  pause(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: PauseRequest,
  ): Promise<SubscriptionView> {
    return this.changeOwn(id, userId, () => this.pauses.pause(id, { ...request, byStaff: false }));
  }

  @Post(':id/resume')
  @Answers(200, SubscriptionView, 'End a pause')
  resume(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() { reason }: OptionalReasonRequest,
  ): Promise<SubscriptionView> {
    return this.changeOwn(id, userId, () => this.pauses.resume(id, reason));
  }

  @Post(':id/coupon')
  @Answers(200, SubscriptionView, 'Put a coupon on it, from its next invoice')
  applyCoupon(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() { couponCode }: CouponRequest,
  ): Promise<SubscriptionView> {
    return this.changeOwn(id, userId, () => this.coupons.apply(id, couponCode, userId));
  }

  private async changeOwn(
    id: string,
    userId: string,
    change: () => Promise<void>,
  ): Promise<SubscriptionView> {
    await this.queries.assertOwn(id, userId);
    await change();
    return this.queries.get(id);
  }
}
