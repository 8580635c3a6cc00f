import { Body, Controller, Get, HttpCode, Param, Post, Put, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import {
  Answers,
  CallerId,
  ErrorView,
  IdempotencyKey,
  Idempotent,
  IdPath,
  type Page,
  PageOf,
  project,
} from '#platform';
import { Buyers } from '../../application/buyers.js';
import { OrderQueries } from '../../application/orders/order-queries.js';
import { Pauses } from '../../application/subscriptions/pauses.js';
import { Subscribe } from '../../application/subscriptions/subscribe.js';
import { SubscriptionCare } from '../../application/subscriptions/subscription-care.js';
import { SubscriptionQueries } from '../../application/subscriptions/subscription-queries.js';
import { BuyerQuery } from '../order.requests.js';
import { OrderView, orderView } from '../order.views.js';
import {
  CancelQuoteView,
  CancelRequest,
  OptionalReasonRequest,
  PauseRequest,
  RenewalRequest,
  SubscribeRequest,
  SubscriptionView,
} from './subscription.dto.js';

@Controller('api/v1/subscriptions')
export class SubscriptionsController {
  constructor(
    private readonly subscribe: Subscribe,
    private readonly care: SubscriptionCare,
    private readonly pauses: Pauses,
    private readonly queries: SubscriptionQueries,
    private readonly orders: OrderQueries,
    private readonly buyers: Buyers,
  ) {}

  // Not `Answers`, which cuts every answer down to one view.
  @Post()
  @Idempotent()
  @HttpCode(201)
  @ApiOperation({ summary: 'Charge a saved card for a period, and renew by it from then on' })
  @ApiResponse({ status: 201, type: SubscriptionView, description: 'Success' })
  @ApiResponse({ status: 202, type: OrderView, description: 'The outcome is not known yet. Poll the order.' })
  @ApiResponse({ status: 'default', type: ErrorView, description: 'An error' })
  async create(
    @CallerId() userId: string,
    @Body() request: SubscribeRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<unknown> {
    const { id, subscriptionId } = await this.subscribe.execute(userId, request, key);
    if (subscriptionId) return project(SubscriptionView, await this.queries.get(subscriptionId, userId));
    response.status(202);
    return project(OrderView, orderView(await this.orders.get(id)));
  }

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
    return this.care.quote(await this.queries.get(id, userId), request);
  }

  @Post(':id/cancel')
  @Answers(200, SubscriptionView, 'Cancel at the end of the paid time, or now')
  cancel(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: CancelRequest,
  ): Promise<SubscriptionView> {
    return this.changeOwn(id, userId, () => this.care.cancel(id, request));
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

  private async changeOwn(
    id: string,
    userId: string,
    change: () => Promise<void>,
  ): Promise<SubscriptionView> {
    await this.queries.get(id, userId);
    await change();
    return this.queries.get(id);
  }
}
