import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { Answers, CallerId, IdempotencyKey, mapPage, type Page, PageOf } from '#platform';
import { Buyers } from '../../application/buyers.js';
import { Charges } from '../../application/orders/charges.js';
import { Checkout } from '../../application/orders/checkout.js';
import { ConfirmPayment } from '../../application/orders/confirm-payment.js';
import { OrderQueries } from '../../application/orders/order-queries.js';
import { MayBeUndecided, OrderAnswers } from './order-answers.js';
import { ConfirmRequest, MyOrdersQuery, NewOrderRequest, OrderPath } from './order.requests.js';
import { OrderPreviewView, orderPreviewView, OrderView, orderView } from './order.views.js';

@Controller('api/v1')
export class OrdersController {
  constructor(
    private readonly checkout: Checkout,
    private readonly confirmPayment: ConfirmPayment,
    private readonly queries: OrderQueries,
    private readonly charges: Charges,
    private readonly answers: OrderAnswers,
    private readonly buyers: Buyers,
  ) {}

  @Post('orders')
  @MayBeUndecided()
  @Answers(201, OrderView, 'Start a purchase')
  async create(
    @CallerId() userId: string,
    @Body() request: NewOrderRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<OrderView> {
    await this.charges.limitTries(userId, request, 'WINDOW');
    return this.answers.collected(await this.checkout.placeOrder('CHECKOUT', userId, request, key), response);
  }

  @Post('orders/preview')
  @Answers(200, OrderPreviewView, 'What an order would cost, with its coupon and credit. Nothing is held')
  async preview(@CallerId() userId: string, @Body() request: NewOrderRequest): Promise<OrderPreviewView> {
    return orderPreviewView(await this.checkout.preview('CHECKOUT', userId, request));
  }

  @Post('orders/:orderId/cancel')
  @Answers(200, OrderView, 'Give an unpaid order up, which frees its coupon and credit')
  async cancel(@CallerId() userId: string, @Param() { orderId }: OrderPath): Promise<OrderView> {
    await this.queries.assertOwn(orderId, userId);
    await this.confirmPayment.cancel(orderId);
    return orderView(await this.queries.get(orderId));
  }

  @Post('payments/confirm')
  @Answers(200, OrderView, "Confirm a payment with the values of Toss's redirect; safe to repeat")
  @ApiResponse({ status: 202, type: OrderView, description: 'The outcome is not known yet. Poll the order.' })
  async confirm(
    @CallerId() userId: string,
    @Body() redirect: ConfirmRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<OrderView> {
    await this.queries.assertOwn(redirect.orderId, userId);
    await this.confirmPayment.execute(redirect);
    const order = await this.queries.get(redirect.orderId);
    if (order.status === 'PENDING' || order.status === 'FAILED') response.status(202);
    return orderView(order);
  }

  @Get('orders')
  @Answers(200, PageOf(OrderView), "The caller's orders")
  async list(
    @CallerId() userId: string,
    @Query() { organizationId, ...query }: MyOrdersQuery,
  ): Promise<Page<OrderView>> {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return mapPage(await this.queries.search({ ...query, ownerId }), orderView);
  }

  @Get('orders/:orderId')
  @Answers(200, OrderView, 'One order with its payment and refunds')
  async get(@CallerId() userId: string, @Param() { orderId }: OrderPath): Promise<OrderView> {
    return orderView(await this.queries.get(orderId, userId));
  }
}
