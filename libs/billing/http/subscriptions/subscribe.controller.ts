import { Body, Controller, Param, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Answers, CallerId, IdempotencyKey, Idempotent, IdPath, project, Requires } from '#platform';
import { Charges } from '../../application/orders/charges.js';
import { Checkout } from '../../application/orders/checkout.js';
import { Complimentary } from '../../application/subscriptions/complimentary.js';
import { ManualRenewals } from '../../application/subscriptions/manual-renewals.js';
import { SubscriptionQueries } from '../../application/subscriptions/subscription-queries.js';
import { AnswersOrOrder, OrderAnswers } from '../orders/order-answers.js';
import { PaymentRequest } from '../orders/order.requests.js';
import { orderPreviewView, OrderView, SubscribePreviewView } from '../orders/order.views.js';
import { ComplimentaryRequest, SubscribeRequest } from './subscription.requests.js';
import { SubscriptionView } from './subscription.views.js';

/** The calls that order a subscription's time. */
@Controller('api/v1')
export class SubscribeController {
  constructor(
    private readonly checkout: Checkout,
    private readonly renewals: ManualRenewals,
    private readonly complimentary: Complimentary,
    private readonly charges: Charges,
    private readonly answers: OrderAnswers,
    private readonly queries: SubscriptionQueries,
  ) {}

  @Post('subscriptions')
  @AnswersOrOrder(
    201,
    SubscriptionView,
    'Start a trial or pay for a period, and renew by itself from then on',
  )
  async create(
    @CallerId() userId: string,
    @Body() request: SubscribeRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<unknown> {
    await this.charges.limitTries(userId, request, 'CARD');
    return this.outcome(await this.checkout.placeOrder('SUBSCRIBE', userId, request, key), response, userId);
  }

  @Post('subscriptions/preview')
  @Answers(200, SubscribePreviewView, 'What subscribing would cost now, or how long its trial would be')
  async preview(
    @CallerId() userId: string,
    @Body() request: SubscribeRequest,
  ): Promise<SubscribePreviewView> {
    const terms = await this.checkout.preview('SUBSCRIBE', userId, request);
    return { ...orderPreviewView(terms), trialDays: terms.freeDays ?? 0 };
  }

  @Post('subscriptions/:id/renew')
  @AnswersOrOrder(200, SubscriptionView, 'Pay for the next period now, on its own terms')
  async renew(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: PaymentRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<unknown> {
    await this.queries.assertOwn(id, userId);
    await this.charges.limitTries(userId, request, 'CARD');
    return this.outcome(await this.renewals.place(id, { userId }, request, key), response, userId);
  }

  @Post('admin/subscriptions/:id/renew')
  @Requires('billing:write')
  @AnswersOrOrder(200, SubscriptionView, 'Charge or invoice the owner for the next period now')
  async renewAsStaff(
    @Param() { id }: IdPath,
    @Body() request: PaymentRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<unknown> {
    return this.outcome(await this.renewals.place(id, { byStaff: true }, request, key), response);
  }

  @Post('admin/subscriptions')
  @Requires('billing:write')
  @Idempotent()
  @Answers(201, SubscriptionView, 'Grant a complimentary subscription')
  async grant(
    @Body() request: ComplimentaryRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<SubscriptionView> {
    const { subscriptionId } = await this.charges.collect(await this.complimentary.grant(request, key));
    return this.queries.get(subscriptionId as string);
  }

  private async outcome(orderId: string, response: Response, userId?: string): Promise<unknown> {
    const order = await this.answers.collected(orderId, response);
    if (order.paidAt && order.subscriptionId)
      return project(SubscriptionView, await this.queries.get(order.subscriptionId, userId));
    response.status(202);
    return project(OrderView, order);
  }
}
