import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { DomainEvents, Idempotency } from '#platform';
import { Conflict, type Currency, InvalidInput } from '#platform/domain';
import { isChargeable, MINIMUM_CHARGE } from '../../domain/lines.js';
import { PLAIN } from '../../domain/orders/new-order.js';
import {
  DepositReversed,
  OrderPaid,
  OrderRefunded,
  RefundFailed,
  RefundRequested,
} from '../../domain/orders/order-events.js';
import type { OrderDraft } from '../../domain/orders/order-state.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { TossGateway } from '../../infrastructure/toss/toss-gateway.js';
import { Buyers } from '../buyers.js';
import { Ordering, type PaymentChoice } from '../orders/ordering.js';
import { CreditLedger } from './credit-ledger.js';

export interface TopUpRequest extends Omit<PaymentChoice, 'useCredit'> {
  amount: number;
  currency?: Currency;
  organizationId?: string;
}

const NAME = '크레딧 충전 Credit top-up';

/** Prepaid credit. Its lot holds what its order could still refund, less what has been spent. */
@Injectable()
export class TopUps {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly ledger: CreditLedger,
    private readonly orders: OrderRepository,
    private readonly ordering: Ordering,
    private readonly gateway: TossGateway,
    private readonly buyers: Buyers,
    private readonly users: Users,
    events: DomainEvents,
  ) {
    for (const Event of [OrderPaid, DepositReversed, RefundRequested, RefundFailed, OrderRefunded]) {
      events.on<InstanceType<typeof Event>>(Event, async ({ order }) => {
        if (order.kind === 'TOP_UP') await this.align(order.id, Event === RefundRequested);
      });
    }
  }

  /** Answers the order's id. */
  place(userId: string, request: TopUpRequest, key: string | undefined): Promise<string> {
    const { amount, currency = 'KRW', organizationId } = request;
    if (!this.gateway.currencies.includes(currency))
      throw InvalidInput.of('currency', `must be one of ${this.gateway.currencies.join(', ')}`);
    if (!isChargeable(amount, currency))
      throw InvalidInput.of('amount', `must be at least ${MINIMUM_CHARGE[currency]}`);
    return this.idempotency.once({ scope: `top-up ${userId}`, key, request }, () =>
      this.users.whileActive(userId, async () => {
        const draft: OrderDraft = {
          ...PLAIN,
          ...(await this.buyers.buyer(await this.buyers.actingFor(userId, organizationId), userId)),
          ...{ kind: 'TOP_UP', name: NAME, listAmount: amount, currency },
          ...{ productId: null, planId: null, priceId: null, policy: null, makeup: null, interval: null },
          lines: [{ kind: 'CHARGE', description: NAME, amount }],
        };
        return this.ordering.place(
          await this.ordering.terms(draft, { ...request, useCredit: false }, 'WINDOW'),
        );
      }),
    );
  }

  /** What is left of a top-up, held until the transaction ends. */
  async lockUnspent(orderId: string): Promise<number> {
    return (await this.ledger.lock(orderId))?.remaining ?? 0;
  }

  /** Staff's refund takes its credit when it is asked for, so that it cannot be spent on the way. */
  private align(orderId: string, isStaffRefund: boolean): Promise<void> {
    return this.orders.change(orderId, async (order, now) => {
      const [lot, cause] = [await this.ledger.lock(orderId), { orderId }];
      if (!lot) {
        if (order.refundable > 0)
          await this.ledger.open(
            { ...order.state, source: 'TOP_UP', expiresAt: null },
            order.refundable,
            cause,
          );
        return;
      }
      const excess = (await this.ledger.outstanding(lot)) - order.refundable;
      if (isStaffRefund && excess > lot.remaining) {
        const message = `Only ${lot.remaining} (minor units of ${lot.currency}) of the top-up is unspent.`;
        throw new Conflict('REFUND_EXCEEDS_BALANCE', message, { refundable: lot.remaining });
      }
      if (excess <= 0) await this.ledger.post(lot, 'TOP_UP', -excess, cause);
      else if ((await this.ledger.withdraw(lot, excess, cause)) > 0) order.flag('CREDIT_SHORTFALL', now);
    });
  }
}
