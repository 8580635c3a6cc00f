import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { CURRENCIES, type Currency, toMajorUnits, toMinorUnits } from '#platform/domain';
import type { Attempt, OrderState } from '../../domain/orders/order-state.js';
import type { Order } from '../../domain/orders/order.js';
import type { PaymentFailure, PaymentReport } from '../../domain/orders/payment.js';
import type { Refund } from '../../domain/orders/refund.js';
import { billingPath } from './toss-cards.js';
import { type TossCall, TossClient } from './toss-client.js';
import { cancelReasonFor, toReport, tossPayment } from './toss-payment.js';
import { cardMerchant, type Merchant, MERCHANTS, TossSettings } from './toss-settings.js';
import { toTossTime } from './toss-time.js';

export type GatewayAnswer =
  | { kind: 'report'; report: PaymentReport }
  | { kind: 'refused'; failure: PaymentFailure }
  /** An error that may pass. It is stored under the call's idempotency key, so a retry needs a new one. */
  | { kind: 'faulted' }
  /** The work may have been done. A retry must use the same key. */
  | { kind: 'unknown' };

export interface RefundAccount {
  bank: string;
  accountNumber: string;
  holderName: string;
}

export interface LedgerEntry {
  orderId: string;
  transactionKey: string;
}

const LEDGER_PAGE_SIZE = 5000;
const ledgerPage = z.array(z.object({ orderId: z.string(), transactionKey: z.string() }));
const FAILURE_CAUSES = { final: 'DECLINED', mismatch: 'MISMATCH', ours: 'GATEWAY' } as const;

/** The anti-corruption layer's front: Toss's words, units and error codes go no further than this folder. */
@Injectable()
export class TossGateway {
  constructor(
    private readonly client: TossClient,
    private readonly settings: TossSettings,
  ) {}

  get currencies(): Currency[] {
    return CURRENCIES.filter((currency) => this.settings.keys[currency]);
  }

  get merchants(): Merchant[] {
    return MERCHANTS.filter((merchant) => this.settings.keys[merchant]);
  }

  get cardMerchant(): Merchant {
    return cardMerchant(this.settings);
  }

  /** What a browser needs to open the payment window. */
  windowFor(amount: number, currency: Currency): { clientKey: string; amount: number } | null {
    const clientKey = this.settings.keys[currency]?.clientKey;
    return clientKey === undefined ? null : { clientKey, amount: toMajorUnits(amount, currency) };
  }

  /** The amount in a redirect, in minor units. */
  redirectAmount(amount: string | number, currency: Currency): number | null {
    return toMinorUnits(amount, currency);
  }

  /** Always sends the stored amount, never the browser's. */
  confirm({ state }: Order, { paymentKey, idempotencyKey }: Attempt): Promise<GatewayAnswer> {
    const { id: orderId, amount, currency } = state;
    const body = { paymentKey, orderId, amount: toMajorUnits(amount, currency) };
    return this.ask({
      operation: 'confirm',
      merchant: this.merchantOf(state),
      path: '/v1/payments/confirm',
      write: { body, idempotencyKey },
    });
  }

  /** Toss takes the money in this one call, and sends no webhook for it. */
  charge(
    { state }: Order,
    { idempotencyKey }: Attempt,
    { billingKey, customerKey }: { billingKey: string; customerKey: string },
  ): Promise<GatewayAnswer> {
    const { id: orderId, name: orderName, amount, currency } = state;
    const body = { customerKey, orderId, orderName, amount: toMajorUnits(amount, currency) };
    return this.ask({
      operation: 'charge',
      merchant: this.merchantOf(state),
      path: billingPath(billingKey),
      write: { body, idempotencyKey },
    });
  }

  /** The order's payment as Toss has it now: null if it has none, `unknown` if it did not say. */
  async lookUp({ state, payment }: Order): Promise<PaymentReport | null | 'unknown'> {
    const { id, attempt } = state;
    // A payment that was never approved may be found only by its key.
    const paths = payment
      ? [paymentPath(payment.paymentKey)]
      : [`/v1/payments/orders/${id}`, ...(attempt?.paymentKey ? [paymentPath(attempt.paymentKey)] : [])];
    let found: PaymentReport | null = null;
    for (const path of paths) {
      const answer = await this.ask({ operation: 'lookup', merchant: this.merchantOf(state), path });
      if (answer.kind === 'report') found = answer.report;
      else if (answer.kind !== 'refused' || answer.failure.cause !== 'DECLINED' || payment) return 'unknown';
      if (found && found.stage !== 'UNDECIDED' && found.stage !== 'FAILED') break;
    }
    return found;
  }

  /** Unlike `lookUp`, it believes Toss when it denies a payment that we have stored, and answers null. */
  async findPayment({ state, payment }: Order): Promise<PaymentReport | null | 'unknown'> {
    const path = payment ? paymentPath(payment.paymentKey) : `/v1/payments/orders/${state.id}`;
    const answer = await this.ask({ operation: 'lookup', merchant: this.merchantOf(state), path });
    if (answer.kind === 'report') return answer.report;
    return answer.kind === 'refused' && answer.failure.code === 'NOT_FOUND_PAYMENT' ? null : 'unknown';
  }

  refund(order: Order, refund: Refund, account: RefundAccount | null): Promise<GatewayAnswer> {
    const { currency } = order.state;
    return this.cancel(order, refund.idempotencyKey ?? refund.id, {
      cancelReason: cancelReasonFor(refund.id, refund.reason),
      cancelAmount: toMajorUnits(refund.amount, currency),
      ...(currency !== 'KRW' && { currency }),
      ...(account && { refundReceiveAccount: account }),
    });
  }

  /** Names no refund account, so Toss refuses it if the deposit has come in meanwhile. */
  closeVirtualAccount(order: Order, idempotencyKey: string): Promise<GatewayAnswer> {
    return this.cancel(order, idempotencyKey, { cancelReason: '입금 기한 만료' });
  }

  /** Every approval and cancel between two times; null if Toss did not give them all. */
  async ledger(merchant: Merchant, from: Date, to: Date): Promise<LedgerEntry[] | null> {
    const entries: LedgerEntry[] = [];
    const query = new URLSearchParams({
      startDate: toTossTime(from),
      endDate: toTossTime(to),
      limit: String(LEDGER_PAGE_SIZE),
    });
    for (;;) {
      const reply = await this.client.call(
        { operation: 'ledger', merchant, path: `/v1/transactions?${query.toString()}` },
        ledgerPage,
      );
      if (reply.kind !== 'ok') return null;
      entries.push(...reply.body);
      const last = reply.body[LEDGER_PAGE_SIZE - 1];
      if (!last) return entries;
      query.set('startingAfter', last.transactionKey);
    }
  }

  private merchantOf({ currency, paymentMethodId }: Readonly<OrderState>): Merchant {
    return paymentMethodId === null ? currency : this.cardMerchant;
  }

  private cancel({ state, payment }: Order, idempotencyKey: string, body: object): Promise<GatewayAnswer> {
    const path = `${paymentPath(payment?.paymentKey ?? '')}/cancel`;
    return this.ask({
      operation: 'cancel',
      merchant: this.merchantOf(state),
      path,
      write: { body, idempotencyKey },
    });
  }

  private async ask(call: TossCall): Promise<GatewayAnswer> {
    const reply = await this.client.call(call, tossPayment);
    if (reply.kind === 'ok') return { kind: 'report', report: toReport(reply.body) };
    if (reply.kind === 'unanswered' || reply.errorClass === 'running') return { kind: 'unknown' };
    if (reply.errorClass === 'done' || reply.errorClass === 'transient') return { kind: 'faulted' };
    return {
      kind: 'refused',
      failure: { cause: FAILURE_CAUSES[reply.errorClass], code: reply.code, message: reply.message },
    };
  }
}

function paymentPath(paymentKey: string): string {
  return `/v1/payments/${encodeURIComponent(paymentKey)}`;
}
