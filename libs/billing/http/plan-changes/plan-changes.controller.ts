import { applyDecorators, Body, Controller, Delete, Get, Param, Post, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { Answers, CallerId, IdempotencyKey, Idempotent, IdPath, Requires } from '#platform';
import { wasPaid } from '../../domain/orders/order-state.js';
import { amountDue } from '../../domain/subscriptions/proration.js';
import { Charges } from '../../application/orders/charges.js';
import { OrderQueries } from '../../application/orders/order-queries.js';
import { ChangeQuotes } from '../../application/plan-changes/change-quotes.js';
import { PlanChanges } from '../../application/plan-changes/plan-changes.js';
import { SubscriptionQueries } from '../../application/subscriptions/subscription-queries.js';
import { orderView } from '../orders/order.views.js';
import { SubscriptionView } from '../subscriptions/subscription.views.js';
import {
  ChangePlanRequest,
  ChangePreviewView,
  PlanChangeView,
  PlanOptionsView,
  StaffChangePlanRequest,
} from './plan-change.dto.js';

function MayAwaitPayment(): MethodDecorator {
  const description = 'It takes effect once its order is paid.';
  return applyDecorators(Idempotent(), ApiResponse({ status: 202, type: PlanChangeView, description }));
}

@Controller('api/v1')
export class PlanChangesController {
  constructor(
    private readonly changes: PlanChanges,
    private readonly quotes: ChangeQuotes,
    private readonly charges: Charges,
    private readonly subscriptions: SubscriptionQueries,
    private readonly orders: OrderQueries,
  ) {}

  @Get('subscriptions/:id/available-plans')
  @Answers(200, PlanOptionsView, 'The prices that it can change to')
  async options(@CallerId() userId: string, @Param() { id }: IdPath): Promise<PlanOptionsView> {
    await this.subscriptions.assertOwn(id, userId);
    return { items: await this.quotes.options(id) };
  }

  @Post('subscriptions/:id/change-plan/preview')
  @Answers(200, ChangePreviewView, 'What a change would cost, and when it would take effect')
  async preview(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: ChangePlanRequest,
  ): Promise<ChangePreviewView> {
    await this.subscriptions.assertOwn(id, userId);
    return this.changes.preview(id, { ...request, byStaff: false });
  }

  @Post('subscriptions/:id/change-plan')
  @MayAwaitPayment()
  @Answers(200, PlanChangeView, 'Upgrade now, or downgrade when the paid time ends')
  async change(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() request: ChangePlanRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<PlanChangeView> {
    await this.subscriptions.assertOwn(id, userId);
    await this.charges.limitTries(userId, request, 'CARD');
    return this.outcome(
      id,
      await this.changes.change(id, userId, { ...request, byStaff: false }, key),
      response,
    );
  }

  @Delete('subscriptions/:id/change-plan')
  @Answers(200, SubscriptionView, 'Call a scheduled change off')
  async callOff(@CallerId() userId: string, @Param() { id }: IdPath): Promise<SubscriptionView> {
    await this.subscriptions.assertOwn(id, userId);
    return this.callOffAsStaff({ id });
  }

  @Get('admin/subscriptions/:id/available-plans')
  @Requires('billing:read')
  @Answers(200, PlanOptionsView, 'The prices that it can change to, as its owner is offered them')
  async optionsAsStaff(@Param() { id }: IdPath): Promise<PlanOptionsView> {
    return { items: await this.quotes.options(id) };
  }

  @Post('admin/subscriptions/:id/change-plan/preview')
  @Requires('billing:write')
  @Answers(200, ChangePreviewView, 'What a change by staff would cost, and when it would take effect')
  previewAsStaff(
    @Param() { id }: IdPath,
    @Body() request: StaffChangePlanRequest,
  ): Promise<ChangePreviewView> {
    return this.changes.preview(id, { ...request, byStaff: true });
  }

  @Post('admin/subscriptions/:id/change-plan')
  @Requires('billing:write')
  @MayAwaitPayment()
  @Answers(200, PlanChangeView, 'Change the plan now, on a date or when the paid time ends')
  async changeAsStaff(
    @Param() { id }: IdPath,
    @Body() request: StaffChangePlanRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<PlanChangeView> {
    return this.outcome(
      id,
      await this.changes.change(id, undefined, { ...request, byStaff: true }, key),
      response,
    );
  }

  @Delete('admin/subscriptions/:id/change-plan')
  @Requires('billing:write')
  @Answers(200, SubscriptionView, 'Call a scheduled change off')
  async callOffAsStaff(@Param() { id }: IdPath): Promise<SubscriptionView> {
    await this.changes.callOff(id);
    return this.subscriptions.get(id);
  }

  private async outcome(id: string, orderId: string | null, response: Response): Promise<PlanChangeView> {
    if (orderId !== null) await this.charges.collect(orderId);
    const order = orderId === null ? null : await this.orders.get(orderId);
    if (!order?.planChange) {
      const { currency, pendingChange, updatedAt } = await this.subscriptions.get(id);
      return {
        ...{ credit: 0, charge: 0, amountDue: 0, currency, order: null },
        status: pendingChange ? 'SCHEDULED' : 'APPLIED',
        effectiveAt: pendingChange?.effectiveAt ?? updatedAt,
      };
    }
    if (!wasPaid(order)) response.status(202);
    const { credit, charge, quotedAt } = order.planChange;
    return {
      ...{ credit, charge, amountDue: amountDue(order.planChange), currency: order.currency },
      ...{ effectiveAt: new Date(quotedAt), order: orderView(order) },
      status: wasPaid(order) ? 'APPLIED' : 'AWAITING_PAYMENT',
    };
  }
}
