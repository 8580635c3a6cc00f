import { Injectable } from '@nestjs/common';
import { RateLimits } from '#platform';
import type { OrderState } from '../../domain/orders/order-state.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { CARD_TRIES } from '../cards/card-care.js';
import { errorFor } from './confirm-payment.js';
import type { PaymentChoice } from './ordering.js';
import { Settlement } from './settlement.js';

/** Charges an order's saved card while its buyer waits. */
@Injectable()
export class Charges {
  constructor(
    private readonly settlement: Settlement,
    private readonly orders: OrderRepository,
    private readonly rateLimits: RateLimits,
  ) {}

  /** Call it before placing an order that may go to a saved card. `usual` is the channel if none is named. */
  async limitTries(userId: string, choice: PaymentChoice, usual: 'WINDOW' | 'CARD'): Promise<void> {
    if (choice.paymentMethodId !== undefined || (choice.channel ?? usual) === 'CARD')
      await this.rateLimits.consume(CARD_TRIES, userId);
  }

  /** Throws if the charge is known to have failed. The order may still be PENDING: unpaid, or of unknown outcome. */
  async collect(orderId: string): Promise<Readonly<OrderState>> {
    const placed = (await this.orders.get(orderId)).state;
    if (placed.channel !== 'CARD') return placed;
    await this.settlement.confirm(orderId);
    const { state } = await this.orders.get(orderId);
    if (state.failure) throw errorFor(state.failure);
    return state;
  }
}
