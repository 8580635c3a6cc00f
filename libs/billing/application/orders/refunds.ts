import { Injectable } from '@nestjs/common';
import { Idempotency, SecretBox } from '#platform';
import { Conflict } from '#platform/domain';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import type { RefundAccount } from '../../infrastructure/toss/toss-gateway.js';
import { Settlement } from './settlement.js';

export interface RefundRequest {
  /** All that is left, if not given. */
  amount?: number;
  reason: string;
  refundAccount?: RefundAccount;
}

@Injectable()
export class Refunds {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly orders: OrderRepository,
    private readonly settlement: Settlement,
    private readonly secrets: SecretBox,
  ) {}

  /** Throws if the gateway refused. A refund that is still PENDING is finished by reconciliation. */
  async refund(
    orderId: string,
    request: RefundRequest,
    key: string | undefined,
  ): Promise<'DONE' | 'PENDING'> {
    const sealedAccount = request.refundAccount
      ? this.secrets.seal(JSON.stringify(request.refundAccount))
      : null;
    const refundId = await this.idempotency.once({ scope: `refund ${orderId}`, key, request }, () =>
      this.orders.change(orderId, (order, now) => order.requestRefund({ ...request, sealedAccount }, now).id),
    );
    await this.settlement.refund(orderId, refundId);

    const refund = (await this.orders.get(orderId)).refunds.find(({ id }) => id === refundId);
    if (refund?.status !== 'FAILED') return refund?.status ?? 'PENDING';
    throw new Conflict(
      'REFUND_REJECTED',
      `The payment service refused the refund. ${refund.failureMessage ?? ''}`.trim(),
    );
  }
}
