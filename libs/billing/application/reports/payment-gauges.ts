import { Injectable } from '@nestjs/common';
import { Metrics } from '#platform';
import { OrderQueries } from '../orders/order-queries.js';

@Injectable()
export class PaymentGauges {
  constructor(metrics: Metrics, orders: OrderQueries) {
    metrics.gauge(
      'bulc_payments_unknown',
      'Orders with a payment or refund of unknown outcome',
      [],
      async () => [{ value: await orders.countUnknown() }],
    );
  }
}
