import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import {
  Answers,
  IdempotencyKey,
  Idempotent,
  mapPage,
  type Page,
  PageOf,
  ReasonRequest,
  Requires,
} from '#platform';
import { ConfirmPayment } from '../../application/orders/confirm-payment.js';
import { OrderQueries } from '../../application/orders/order-queries.js';
import { Refunds } from '../../application/orders/refunds.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { NewRefundRequest, OrderPath, OrderSearchQuery } from './order.requests.js';
import { orderView, StaffOrderView } from './order.views.js';

@Controller('api/v1/admin/orders')
export class AdminOrdersController {
  constructor(
    private readonly queries: OrderQueries,
    private readonly refunds: Refunds,
    private readonly payments: ConfirmPayment,
    private readonly orders: OrderRepository,
  ) {}

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(StaffOrderView), 'Search orders')
  async search(@Query() query: OrderSearchQuery): Promise<Page<StaffOrderView>> {
    return mapPage(await this.queries.search(query), orderView);
  }

  @Get(':orderId')
  @Requires('billing:read')
  @Answers(200, StaffOrderView, 'One order with its payment and refunds')
  async get(@Param() { orderId }: OrderPath): Promise<StaffOrderView> {
    return orderView(await this.queries.get(orderId));
  }

  @Post(':orderId/refunds')
  @Requires('billing:write')
  @Idempotent()
  @Answers(201, StaffOrderView, 'Refund an order in full, in part, or for its unused time')
  @ApiResponse({
    status: 202,
    type: StaffOrderView,
    description: 'The refund is stored and will be finished.',
  })
  async refund(
    @Param() { orderId }: OrderPath,
    @Body() request: NewRefundRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StaffOrderView> {
    if ((await this.refunds.refund(orderId, request, key)) === 'PENDING') response.status(202);
    return orderView(await this.queries.get(orderId));
  }

  @Post(':orderId/cancel')
  @Requires('billing:write')
  @Answers(200, StaffOrderView, 'Lapse an unpaid order now, and void its invoice')
  async cancel(@Param() { orderId }: OrderPath): Promise<StaffOrderView> {
    await this.payments.cancel(orderId);
    return orderView(await this.queries.get(orderId));
  }

  @Post(':orderId/review')
  @Requires('billing:write')
  @Answers(200, StaffOrderView, 'Mark a flagged order as dealt with')
  async review(@Param() { orderId }: OrderPath, @Body() { reason }: ReasonRequest): Promise<StaffOrderView> {
    await this.orders.change(orderId, (order, now) => order.markReviewed(reason, now));
    return orderView(await this.queries.get(orderId));
  }
}
