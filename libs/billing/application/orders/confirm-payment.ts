import { Injectable } from '@nestjs/common';
import { Conflict, DomainError } from '#platform/domain';
import { inProgress, orderExpired } from '../../domain/orders/failures.js';
import { wasPaid } from '../../domain/orders/order-state.js';
import type { PaymentFailure } from '../../domain/orders/payment.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { TossGateway } from '../../infrastructure/toss/toss-gateway.js';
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
  ) {}

  /**
   * Throws if the payment is known to have failed. The order may still be PENDING: then the outcome is unknown.
   * The caller has checked who is asking.
   */
  async execute({ paymentKey, orderId, amount }: Redirect): Promise<void> {
    const asked = await this.orders.get(orderId);
    const { state: order } = asked;
    if (order.channel === 'BANK_TRANSFER')
      throw new Conflict('WRONG_CHANNEL', 'The order was placed for payment by bank transfer.');
    if (this.gateway.redirectAmount(amount, order.currency) !== order.amount) throw amountMismatch();

    if (order.attempt) {
      await this.settlement.refresh(orderId);
      await this.settlement.confirm(orderId);
    } else if (order.isOpen && !asked.payment && !(await this.settlement.isWanted(asked))) {
      await this.orders.change(orderId, (locked, now) => locked.expireAt(now));
    }
    if (await this.orders.change(orderId, (locked, now) => locked.beginAttempt(paymentKey, now))) {
      await this.settlement.confirm(orderId);
    }

    const { status, failure } = (await this.orders.get(orderId)).state;
    if (status === 'EXPIRED') throw orderExpired();
    if (failure) throw errorFor(failure);
  }

  /** The buyer gives an unpaid order up. Repeating it changes nothing. */
  async cancel(orderId: string): Promise<void> {
    if ((await this.orders.get(orderId)).state.isOpen) await this.settlement.abandon(orderId);
    const { state } = await this.orders.get(orderId);
    if (wasPaid(state)) throw new Conflict('ORDER_NOT_OPEN', 'The order has been paid.');
    if (state.attempt) throw inProgress('A payment of the order is under way.', orderId);
    if (state.isOpen) {
      const message = 'The payment service did not say whether the order is paid. Try again.';
      throw new DomainError('upstream', 'PAYMENT_GATEWAY_ERROR', message);
    }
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
