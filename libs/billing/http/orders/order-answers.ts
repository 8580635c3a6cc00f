import { applyDecorators, HttpCode, Injectable, type Type } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { ErrorView, Idempotent } from '#platform';
import { Charges } from '../../application/orders/charges.js';
import { OrderQueries } from '../../application/orders/order-queries.js';
import { OrderView, orderView } from './order.views.js';

/** For a route that answers an order, which a saved card may or may not have paid by then. */
export function MayBeUndecided(): MethodDecorator {
  const description = "The outcome of the card's charge is not known yet. Poll the order.";
  return applyDecorators(Idempotent(), ApiResponse({ status: 202, type: OrderView, description }));
}

/** Not `Answers`, which cuts every answer down to one view. */
export function AnswersOrOrder(status: number, type: Type<object>, summary: string): MethodDecorator {
  const description = 'It is still to be paid, or the outcome is not known yet. Pay or poll the order.';
  return applyDecorators(
    Idempotent(),
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, type, description: 'Success' }),
    ApiResponse({ status: 202, type: OrderView, description }),
    ApiResponse({ status: 'default', type: ErrorView, description: 'An error' }),
  );
}

@Injectable()
export class OrderAnswers {
  constructor(
    private readonly charges: Charges,
    private readonly queries: OrderQueries,
  ) {}

  /** Charges a new order's card, if it has one, and shows the order. */
  async collected(orderId: string, response: Response): Promise<OrderView> {
    const { channel, status } = await this.charges.collect(orderId);
    if (channel === 'CARD' && status === 'PENDING') response.status(202);
    return orderView(await this.queries.get(orderId));
  }
}
