import { Injectable } from '@nestjs/common';
import { OrderGrants } from '#licensing';
import { DomainEvents, Idempotency, SecretBox } from '#platform';
import { Conflict, InvalidInput } from '#platform/domain';
import { UnusedTimeRefunded } from '../../domain/orders/order-events.js';
import { inProgress } from '../../domain/orders/failures.js';
import type { Order } from '../../domain/orders/order.js';
import { isPending, type RefundWish } from '../../domain/orders/refund.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import type { RefundAccount } from '../../infrastructure/toss/toss-gateway.js';
import { TopUps } from '../credit/top-ups.js';
import { Cancellations } from '../subscriptions/cancellations.js';
import { Settlement } from './settlement.js';

export interface RefundRequest {
  /** All that is left, if not given. */
  amount?: number;
  prorated?: boolean;
  reason: string;
  refundAccount?: RefundAccount;
}

interface Asked {
  orderId: string;
  id: string;
}

@Injectable()
export class Refunds {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly orders: OrderRepository,
    private readonly settlement: Settlement,
    private readonly cancellations: Cancellations,
    private readonly topUps: TopUps,
    private readonly grants: OrderGrants,
    private readonly secrets: SecretBox,
    events: DomainEvents,
  ) {
    events.on(UnusedTimeRefunded, async ({ order: { licenseId } }) => {
      if (licenseId !== null) await cancellations.endAccess(licenseId);
    });
  }

  /** Throws if the gateway refused. A refund that is still PENDING is finished by reconciliation. */
  async refund(
    orderId: string,
    request: RefundRequest,
    key: string | undefined,
  ): Promise<'DONE' | 'PENDING'> {
    const { amount, prorated, reason, refundAccount } = request;
    if (prorated && amount !== undefined)
      throw InvalidInput.of('amount', 'cannot be given for a prorated refund');
    const sealedAccount = refundAccount ? this.secrets.seal(JSON.stringify(refundAccount)) : null;
    let others: Asked[] = [];
    const id = await this.idempotency.once({ scope: `refund ${orderId}`, key, request }, async () => {
      const wish = { amount, reason, sealedAccount };
      const asked = prorated ? await this.askProrated(orderId, wish) : [await this.ask(orderId, wish)];
      others = asked.filter((refund) => refund.orderId !== orderId);
      return (asked.find((refund) => refund.orderId === orderId) as Asked).id;
    });

    const all = [{ orderId, id }, ...others];
    for (const asked of all) await this.settlement.refund(asked.orderId, asked.id);
    const outcomes = await Promise.all(all.map((asked) => this.outcome(asked)));
    return outcomes.includes('PENDING') ? 'PENDING' : 'DONE';
  }

  private ask(orderId: string, wish: RefundWish): Promise<Asked> {
    return this.orders.change(orderId, async (order, now) => {
      const unspent = order.state.kind === 'TOP_UP' ? await this.topUps.lockUnspent(orderId) : 0;
      return order.requestRefund({ ...wish, amount: wish.amount ?? (unspent || undefined) }, now);
    });
  }

  /** Access ends for the whole licence, so every order that paid for its unused time gets its part back. */
  private async askProrated(orderId: string, wish: RefundWish): Promise<Asked[]> {
    const licenseId = await this.orders.change(orderId, ({ state }) => state.licenseId);
    if (licenseId !== null) await this.grants.lockLicense(licenseId);
    const amounts =
      licenseId === null ? new Map<string, number>() : await this.cancellations.unusedByOrder(licenseId);
    if (!amounts.has(orderId))
      throw new Conflict('NOTHING_TO_PRORATE', 'The order has paid for no time that is still unused.');

    for (const id of amounts.keys()) await this.orders.change(id, assertNoneUnderWay);
    const asked: Asked[] = [];
    for (const [id, amount] of amounts) asked.push(await this.ask(id, { ...wish, amount, endsAccess: true }));
    return asked;
  }

  private async outcome({ orderId, id }: Asked): Promise<'DONE' | 'PENDING'> {
    const refund = (await this.orders.get(orderId)).refunds.find((candidate) => candidate.id === id);
    if (refund?.status !== 'FAILED') return refund?.status ?? 'PENDING';
    const message = `The payment service refused the refund. ${refund.failureMessage ?? ''}`.trim();
    throw new Conflict('REFUND_REJECTED', message, { orderId, amount: refund.amount + refund.credit });
  }
}

function assertNoneUnderWay({ state, refunds }: Order): void {
  if (refunds.some(isPending)) throw inProgress('A refund of this time is still under way.', state.id);
}
