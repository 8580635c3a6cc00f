import { Injectable } from '@nestjs/common';
import { RateLimits } from '#platform';
import type { OrderState } from '../../domain/orders/order-state.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { CARD_TRIES } from '../cards/card-care.js';
import { Checkout, type OrderRequest } from '../orders/checkout.js';
import { errorFor } from '../orders/confirm-payment.js';
import { Settlement } from '../orders/settlement.js';

@Injectable()
export class Subscribe {
  constructor(
    private readonly checkout: Checkout,
    private readonly settlement: Settlement,
    private readonly orders: OrderRepository,
    private readonly rateLimits: RateLimits,
  ) {}

  /** Throws if the charge is known to have failed. The order may still be PENDING: then the outcome is unknown. */
  async execute(
    userId: string,
    request: OrderRequest,
    key: string | undefined,
  ): Promise<Readonly<OrderState>> {
    await this.rateLimits.consume(CARD_TRIES, userId);
    const orderId = await this.checkout.placeOrder('SUBSCRIBE', userId, request, key);
    await this.settlement.confirm(orderId);
    const { state } = await this.orders.get(orderId);
    if (state.failure) throw errorFor(state.failure);
    return state;
  }
}
