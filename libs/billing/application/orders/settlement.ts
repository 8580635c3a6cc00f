import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Clock, SecretBox } from '#platform';
import type { Attempt } from '../../domain/orders/order-state.js';
import type { Order } from '../../domain/orders/order.js';
import type { PaymentReport } from '../../domain/orders/payment.js';
import { isUnsent } from '../../domain/orders/refund.js';
import { isStillWanted } from '../../domain/orders/still-wanted.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import {
  type GatewayAnswer,
  type RefundAccount,
  TossGateway,
} from '../../infrastructure/toss/toss-gateway.js';
import { Buyers } from '../buyers.js';
import { SavedCards } from '../cards/saved-cards.js';

const LOOKUPS = 3;
const SENDS = 2;

/**
 * The one path from the gateway's word to an order, for redirects, webhooks, refunds and
 * reconciliation alike. No transaction is open while the gateway is called, and every method may
 * be repeated, run concurrently or cut short by a crash.
 */
@Injectable()
export class Settlement {
  constructor(
    private readonly orders: OrderRepository,
    private readonly gateway: TossGateway,
    private readonly subscriptions: SubscriptionRepository,
    private readonly cards: SavedCards,
    private readonly buyers: Buyers,
    private readonly secrets: SecretBox,
    private readonly clock: Clock,
  ) {}

  /** Looks the payment up and applies what it finds. False if the gateway did not say. */
  async refresh(orderId: string): Promise<boolean> {
    for (let lookup = 0; lookup < LOOKUPS; lookup++) {
      const asked = await this.orders.get(orderId);
      const report = isAtGateway(asked) ? await this.gateway.lookUp(asked) : null;
      if (report === 'unknown') return false;
      if (await this.apply(asked, report)) return true;
    }
    return false;
  }

  /** Sends the stored intent to confirm a payment or charge a card, if there is one. */
  async confirm(orderId: string): Promise<void> {
    for (let send = 0; send < SENDS; send++) {
      const order = await this.orders.get(orderId);
      const { attempt } = order.state;
      if (!attempt || !isAtGateway(order) || (await this.isUnwantedCharge(order))) return;
      const answer = await this.send(order, attempt);
      if (answer.kind === 'refused') {
        return this.orders.change(orderId, (locked, now) =>
          locked.failAttempt(attempt.paymentKey, answer.failure, now),
        );
      }
      if (!(await this.mayResend(order, answer, attempt.idempotencyKey))) return;
    }
  }

  /** Sends a stored refund, unless the gateway already has it. */
  async refund(orderId: string, refundId: string): Promise<void> {
    for (let send = 0; send < SENDS; send++) {
      const order = await this.orders.get(orderId);
      const refund = order.refunds.find((candidate) => candidate.id === refundId && isUnsent(candidate));
      if (!refund?.idempotencyKey) return;
      const account =
        refund.sealedAccount === null
          ? null
          : (JSON.parse(this.secrets.open(refund.sealedAccount)) as RefundAccount);
      const answer = await this.gateway.refund(order, refund, account);
      if (answer.kind === 'refused') {
        // "Cannot be cancelled" is also what Toss says when this very refund has already gone through.
        if (!(await this.refresh(orderId))) return;
        return this.orders.change(orderId, (locked, now) => locked.failRefund(refundId, answer.failure, now));
      }
      if (!(await this.mayResend(order, answer, refund.idempotencyKey))) return;
    }
  }

  /** Finishes whatever a crash, a timeout or a lost webhook left open, and lapses the order if it is overdue. */
  async reconcile(orderId: string): Promise<void> {
    if (!(await this.refresh(orderId))) return;
    const order = await this.orders.get(orderId);
    if (await this.isUnwantedCharge(order))
      await this.orders.change(orderId, (locked, now) => locked.callOff(now));
    else if (order.state.attempt) await this.confirm(orderId);
    for (const refund of order.refunds.filter(isUnsent)) await this.refund(orderId, refund.id);
    if (order.isOverdue(this.clock.now())) await this.lapse(order);
  }

  /** Lapses an unpaid order before its time, unless a lookup finds money or a payment is under way. */
  async abandon(orderId: string): Promise<void> {
    if (!(await this.refresh(orderId))) return;
    const order = await this.orders.change(orderId, (locked, now) => {
      locked.expireAt(now);
      return locked;
    });
    if (order.isOverdue(this.clock.now())) await this.lapse(order);
  }

  /** False once its subscription has been stopped, transferred, changed or paid in another way. */
  async isWanted({ state }: Order): Promise<boolean> {
    if (state.subscriptionId === null) return true;
    return isStillWanted(state, await this.subscriptions.get(state.subscriptionId), this.clock.now());
  }

  private async isUnwantedCharge(order: Order): Promise<boolean> {
    return order.state.channel === 'CARD' && order.state.attempt !== null && !(await this.isWanted(order));
  }

  private async send(order: Order, attempt: Attempt): Promise<GatewayAnswer> {
    const { ownerId, paymentMethodId } = order.state;
    if (paymentMethodId === null) return this.gateway.confirm(order, attempt);
    const billingKey = await this.cards.billingKey(paymentMethodId);
    // A card can be removed only once its order is decided, so another caller has just done that.
    if (billingKey === null) return { kind: 'unknown' };
    return this.gateway.charge(order, attempt, {
      billingKey,
      customerKey: await this.buyers.customerKey(ownerId),
    });
  }

  private async lapse(order: Order): Promise<void> {
    const { id, status } = order.state;
    if (status === 'WAITING_FOR_DEPOSIT') {
      const answer = await this.gateway.closeVirtualAccount(order, randomUUID());
      // Toss may refuse to close an account that has run out by itself. Any other doubt waits for the next check.
      if (!(await this.absorb(order, answer)) || answer.kind !== 'refused') return;
    }
    await this.orders.change(id, (locked, now) => locked.lapse(now));
  }

  /** After a passing fault and a lookup, the call gets a new key, in case the lookup left it open. */
  private async mayResend(order: Order, answer: GatewayAnswer, idempotencyKey: string): Promise<boolean> {
    if (!(await this.absorb(order, answer)) || answer.kind !== 'faulted') return false;
    await this.orders.change(order.state.id, (locked, now) =>
      locked.retireIdempotencyKey(idempotencyKey, now),
    );
    return true;
  }

  /** Applies an answer, or else a lookup. False if the payment's state is still unknown. */
  private async absorb(asked: Order, answer: GatewayAnswer): Promise<boolean> {
    if (answer.kind === 'report' && (await this.apply(asked, answer.report))) return true;
    return this.refresh(asked.state.id);
  }

  /** False if the order changed while we waited: the report may then be older than what we know. */
  private apply(asked: Order, report: PaymentReport | null): Promise<boolean> {
    return this.orders.change(asked.state.id, (order, now) => {
      if (order.state.revision !== asked.state.revision) return false;
      order.settle(report, now);
      return true;
    });
  }
}

function isAtGateway({ state }: Order): boolean {
  return state.channel !== 'BANK_TRANSFER' && state.amount > 0;
}
