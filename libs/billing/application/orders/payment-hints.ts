import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Log, type RateLimit, RateLimits } from '#platform';
import { RateLimited } from '#platform/domain';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import type { PaymentHint } from '../../infrastructure/toss/toss-webhook.js';
import { Settlement } from './settlement.js';

/** Anyone can post a webhook, and must not be able to spend our allowance of calls to the gateway. */
const LOOKUPS_PER_ORDER: RateLimit = { name: 'webhook-lookup', attempts: 30, perSeconds: 60 };
/** Toss waits 10 seconds for our answer. */
const PATIENCE_MS = 8000;

@Injectable()
export class PaymentHints {
  constructor(
    private readonly orders: OrderRepository,
    private readonly settlement: Settlement,
    private readonly rateLimits: RateLimits,
    private readonly log: Log,
  ) {}

  /** Asks the gateway about the order now or, failing that, leaves it to reconciliation. */
  async follow({ orderId, depositSecretHash }: PaymentHint): Promise<void> {
    const order = await this.orders.find(orderId);
    if (!order) return;
    const expectedSecret = order.payment?.depositSecretHash;
    if (depositSecretHash && expectedSecret && depositSecretHash !== expectedSecret) {
      this.log.warn('ignored a deposit webhook with a wrong secret', { orderId });
      return;
    }
    const settled = await Promise.race([this.lookUp(orderId), sleep(PATIENCE_MS, false, { ref: false })]);
    if (!settled) await this.orders.change(orderId, (locked, now) => locked.checkNow(now));
  }

  private async lookUp(orderId: string): Promise<boolean> {
    try {
      await this.rateLimits.consume(LOOKUPS_PER_ORDER, orderId);
      return await this.settlement.refresh(orderId);
    } catch (error) {
      if (!(error instanceof RateLimited)) this.log.error('could not follow a webhook', error, { orderId });
      return false;
    }
  }
}
