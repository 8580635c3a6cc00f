import { Injectable } from '@nestjs/common';
import { DomainError } from '#platform/domain';
import { orderExpired } from '../../domain/orders/order.js';
import type { PaymentFailure } from '../../domain/orders/payment.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { TossGateway } from '../../infrastructure/toss/toss-gateway.js';
import { Buyers } from '../buyers.js';
import { Settlement } from './settlement.js';

export interface Redirect {
  paymentKey: string;
  orderId: string;
  /** In the gateway's units. */
  amount: string | number;
}

@Injectable()
export class ConfirmPayment {
  constructor(
    private readonly orders: OrderRepository,
    private readonly settlement: Settlement,
    private readonly gateway: TossGateway,
    private readonly buyers: Buyers,
  ) {}

  /** Throws if the payment is known to have failed. The order may still be PENDING: then the outcome is unknown. */
  async execute(userId: string, { paymentKey, orderId, amount }: Redirect): Promise<void> {
    const { state: order } = await this.orders.get(orderId);
    await this.buyers.assertManages(userId, order);
    if (this.gateway.redirectAmount(amount, order.currency) !== order.amount) throw amountMismatch();

    if (order.attempt) {
      await this.settlement.refresh(orderId);
      await this.settlement.confirm(orderId);
    }
    if (await this.orders.change(orderId, (locked, now) => locked.beginAttempt(paymentKey, now))) {
      await this.settlement.confirm(orderId);
    }

    const { status, failure } = (await this.orders.get(orderId)).state;
    if (status === 'EXPIRED') throw orderExpired();
    if (failure) throw errorFor(failure);
  }
}

function amountMismatch(): DomainError {
  return new DomainError(
    'invalid',
    'AMOUNT_MISMATCH',
    "The payment does not match the order's id, amount and currency.",
  );
}

export function errorFor({ cause, code, message }: PaymentFailure): DomainError {
  if (cause === 'MISMATCH') return amountMismatch();
  if (cause === 'DECLINED') return new DomainError('declined', 'PAYMENT_DECLINED', message, { code });
  return new DomainError(
    'upstream',
    'PAYMENT_GATEWAY_ERROR',
    "The payment service refused this shop's request.",
    { code },
  );
}
