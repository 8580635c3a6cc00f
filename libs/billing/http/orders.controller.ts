import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { Answers, CallerId, IdempotencyKey, Idempotent, mapPage, type Page, PageOf } from '#platform';
import { Buyers } from '../application/buyers.js';
import { Checkout } from '../application/orders/checkout.js';
import { ConfirmPayment } from '../application/orders/confirm-payment.js';
import { OrderQueries } from '../application/orders/order-queries.js';
import { ConfirmRequest, MyOrdersQuery, NewOrderRequest, OrderPath } from './order.requests.js';
import { OrderView, orderView } from './order.views.js';

@Controller('api/v1')
export class OrdersController {
  constructor(
    private readonly checkout: Checkout,
    private readonly confirmPayment: ConfirmPayment,
    private readonly queries: OrderQueries,
    private readonly buyers: Buyers,
  ) {}

  @Post('orders')
  @Idempotent()
  @Answers(201, OrderView, 'Start a purchase')
  async create(
    @CallerId() userId: string,
    @Body() request: NewOrderRequest,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderView> {
    return orderView(
      await this.queries.get(await this.checkout.placeOrder('CHECKOUT', userId, request, key)),
    );
  }

  @Post('payments/confirm')
  @Answers(200, OrderView, "Confirm a payment with the values of Toss's redirect; safe to repeat")
  @ApiResponse({ status: 202, type: OrderView, description: 'The outcome is not known yet. Poll the order.' })
  async confirm(
    @CallerId() userId: string,
    @Body() redirect: ConfirmRequest,
    @Res({ passthrough: true }) response: Response,
  ): Promise<OrderView> {
    await this.confirmPayment.execute(userId, redirect);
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
