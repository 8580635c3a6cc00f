import { Conflict } from '#platform/domain';
import type { PaymentFailure } from './payment.js';

export const NOT_THIS_ORDER: PaymentFailure = {
  cause: 'MISMATCH',
  code: 'AMOUNT_MISMATCH',
  message: 'The payment was made for another order, amount or currency.',
};

export const CALLED_OFF: PaymentFailure = {
  cause: 'GATEWAY',
  code: 'CALLED_OFF',
  message: 'The charge was no longer due, and nothing was charged.',
};

export const NOT_CHARGED: PaymentFailure = {
  cause: 'GATEWAY',
  code: 'NOT_CHARGED',
  message: 'The payment service kept failing, and charged nothing.',
};

export function orderExpired(): Conflict {
  return new Conflict('ORDER_EXPIRED', 'The order has lapsed and nothing was charged. Make a new one.');
}

export function inProgress(cause: string, orderId: string): Conflict {
  return new Conflict('PAYMENT_IN_PROGRESS', cause, { orderId });
}
