import { randomUUID } from 'node:crypto';
import { AggregateRoot, Conflict, InvalidInput, plus } from '#platform/domain';
import { backOff, nextCheck } from './check-schedule.js';
import * as events from '../events.js';
import {
  holdsMoney,
  type OrderState,
  type OrderStatus,
  type OrderTerms,
  type ReviewReason,
} from './order-state.js';
import { mergePayment, type Payment, type PaymentFailure, type PaymentReport } from './payment.js';
import { finishRefund, isUnsent, mergeRefunds, newRefund, type Refund, totalOf } from './refund.js';

/** The gateway allows 30 minutes to pay and 10 to confirm; the rest is for reaching its window. */
const TIME_TO_PAY = { minutes: 60 };

const NOT_THIS_ORDER: PaymentFailure = {
  cause: 'MISMATCH',
  code: 'AMOUNT_MISMATCH',
  message: 'The payment was made for another order, amount or currency.',
};

/** Until then, a lookup that finds nothing may only be early. */
const CHARGE_MAY_RUN = { minutes: 5 };

const CALLED_OFF: PaymentFailure = {
  cause: 'GATEWAY',
  code: 'CALLED_OFF',
  message: 'The renewal was no longer due, and nothing was charged.',
};

const NOT_CHARGED: PaymentFailure = {
  cause: 'GATEWAY',
  code: 'NOT_CHARGED',
  message: 'The payment service kept failing, and charged nothing.',
};

export class Order extends AggregateRoot {
  constructor(
    private readonly data: OrderState,
    private paymentData: Payment | null,
    private readonly refundList: Refund[],
  ) {
    super();
  }

  /** A zero total is paid as it stands and never reaches the gateway. */
  static place(terms: OrderTerms, now: Date): Order {
    const expiresAt = plus(now, TIME_TO_PAY);
    const data: OrderState = {
      ...terms,
      ...{
        id: randomUUID(),
        status: 'PENDING',
        revision: 0,
        refundedAmount: 0,
        attempt: null,
        failure: null,
      },
      ...{ licenseId: null, subscriptionId: null, reviewReason: null, paidAt: null },
      ...{ expiresAt, checkAt: terms.amount > 0 ? expiresAt : null, createdAt: now, updatedAt: now },
    };
    const order = new Order(data, null, []);
    const { priceId, amount, currency } = terms;
    order.raise(new events.OrderPlaced(data, { at: now, after: { priceId, amount, currency } }));
    if (amount === 0) order.markPaid(now);
    else if (terms.paymentMethodId) {
      data.attempt = { paymentKey: null, idempotencyKey: randomUUID() };
      order.postponeCheck(now);
    }
    return order;
  }

  get state(): Readonly<OrderState> {
    return this.data;
  }

  get payment(): Readonly<Payment> | null {
    return this.paymentData;
  }

  get refunds(): readonly Readonly<Refund>[] {
    return this.refundList;
  }

  /** Stores the intent to confirm. False if there is nothing new to ask of the gateway. */
  beginAttempt(paymentKey: string, now: Date): boolean {
    const { status, attempt, failure, expiresAt, paymentMethodId } = this.data;
    if (attempt || paymentMethodId || (status !== 'PENDING' && status !== 'FAILED')) return false;
    if (failure?.paymentKey === paymentKey && failure.cause !== 'GATEWAY') return false;
    if (now >= expiresAt) throw orderExpired();
    this.setStatus('PENDING', now);
    Object.assign(this.data, {
      attempt: { paymentKey, idempotencyKey: randomUUID() },
      failure: null,
      checkAt: now,
    });
    return true;
  }

  failAttempt(paymentKey: string | null, failure: PaymentFailure, now: Date): void {
    if (this.data.attempt?.paymentKey !== paymentKey) return;
    // A last look at the deadline finds the money if an earlier, unanswered call did go through.
    Object.assign(this.data, {
      attempt: null,
      failure: { ...failure, paymentKey },
      checkAt: this.data.expiresAt,
    });
    this.moveTo('FAILED', events.OrderFailed, now, failure.code);
  }

  /** For a renewal that is no longer wanted. Call it only after a lookup found no money. */
  callOff(now: Date): void {
    if (now >= plus(this.data.createdAt, CHARGE_MAY_RUN)) this.failAttempt(null, CALLED_OFF, now);
  }

  /** The gateway replays an error for as long as its key is used. Call this only once a lookup showed that nothing happened. */
  retireIdempotencyKey(key: string, now: Date): void {
    // Nobody is waiting to give up on a saved card, and an error that we do not know may never pass.
    if (this.data.attempt?.idempotencyKey === key && now >= this.data.expiresAt)
      this.failAttempt(null, NOT_CHARGED, now);
    for (const call of [this.data.attempt, ...this.refundList.filter(isUnsent)]) {
      if (call?.idempotencyKey === key) call.idempotencyKey = randomUUID();
    }
  }

  /** Applies what the gateway says; null means that it knows no payment. Repeating a report changes nothing. */
  settle(report: PaymentReport | null, now: Date): void {
    if (report) this.apply(report, now);
    // A webhook only looks. It must not put off what reconciliation is due to do.
    const { attempt, checkAt } = this.data;
    const hasWork = attempt !== null || this.isOverdue(now) || this.refundList.some(isUnsent);
    if (hasWork && checkAt !== null && checkAt <= now) return;
    this.data.checkAt = nextCheck(this.data, this.paymentData, this.refundList, now);
  }

  isOverdue(now: Date): boolean {
    const { status, attempt, expiresAt } = this.data;
    return (status === 'PENDING' || status === 'WAITING_FOR_DEPOSIT') && !attempt && now >= expiresAt;
  }

  /** Call it only after a lookup found no money, and after closing any virtual account. */
  lapse(now: Date): void {
    if (!this.isOverdue(now)) return;
    this.data.checkAt = null;
    this.moveTo('EXPIRED', events.OrderExpired, now);
  }

  checkNow(now: Date): void {
    this.data.checkAt = now;
  }

  /** Keeps other instances off the order, and brings it round again if this one dies. */
  postponeCheck(now: Date): void {
    this.data.checkAt = backOff(this.data, now);
  }

  /** A refund that is still pending counts against the balance, so two at once cannot exceed it. */
  requestRefund(
    request: { amount?: number; reason: string; sealedAccount: string | null },
    now: Date,
  ): Refund {
    const { id: orderId, status, currency, amount: paid, refundedAmount } = this.data;
    if (!holdsMoney(this.data) || !this.paymentData) {
      throw new Conflict('ORDER_NOT_REFUNDABLE', `The order is ${status} and holds no money to refund.`);
    }
    const left = paid - refundedAmount - totalOf(this.refundList, 'PENDING');
    const { amount = left, reason, sealedAccount } = request;
    if (amount > left || left <= 0) {
      const message = `Only ${Math.max(left, 0)} (minor units of ${currency}) of the order can still be refunded.`;
      throw new Conflict('REFUND_EXCEEDS_BALANCE', message, { refundable: Math.max(left, 0) });
    }
    const needsAccount = this.paymentData.method === 'VIRTUAL_ACCOUNT';
    if (needsAccount && sealedAccount === null) {
      throw InvalidInput.of('refundAccount', 'is required to refund a payment by virtual account');
    }
    const refund = newRefund({ orderId, amount, reason, source: 'STAFF' }, now);
    refund.sealedAccount = needsAccount ? sealedAccount : null;
    this.refundList.push(refund);
    Object.assign(this.data, { checkAt: now, updatedAt: now });
    this.raise(
      new events.RefundRequested(this.data, {
        at: now,
        after: { refundId: refund.id, amount, currency },
        reason,
      }),
    );
    return refund;
  }

  failRefund(refundId: string, { code, message }: PaymentFailure, now: Date): void {
    const refund = this.refundList.find((candidate) => candidate.id === refundId && isUnsent(candidate));
    if (!refund) return;
    refund.failureMessage = `${code}: ${message}`;
    finishRefund(refund, 'FAILED', now);
    this.raise(
      new events.RefundFailed(this.data, { at: now, after: { refundId }, reason: refund.failureMessage }),
    );
  }

  recordFulfilment(licenseId: string, subscriptionId: string | null): void {
    Object.assign(this.data, { licenseId, subscriptionId });
  }

  flag(reviewReason: ReviewReason, now: Date): void {
    if (this.data.reviewReason === reviewReason) return;
    this.data.reviewReason = reviewReason;
    this.raise(new events.OrderFlagged(this.data, { at: now, after: { reviewReason } }));
  }

  markReviewed(reason: string, now: Date): void {
    const { reviewReason } = this.data;
    if (reviewReason === null) return;
    this.data.reviewReason = null;
    this.raise(new events.OrderReviewed(this.data, { at: now, before: { reviewReason }, reason }));
  }

  private apply(report: PaymentReport, now: Date): void {
    const { stage, total, details, failure } = report;
    if (report.orderId !== this.data.id) {
      this.failAttempt(details.paymentKey, NOT_THIS_ORDER, now);
      return;
    }
    if (stage === 'FAILED' && failure) {
      this.failAttempt(this.data.paymentMethodId ? null : details.paymentKey, failure, now);
      return;
    }
    if (stage === 'FAILED' || stage === 'UNDECIDED') return;
    if (total?.amount !== this.data.amount || total.currency !== this.data.currency) {
      this.flag('AMOUNT_MISMATCH', now);
      this.failAttempt(this.data.attempt?.paymentKey ?? null, NOT_THIS_ORDER, now);
      return;
    }

    this.paymentData ??= {
      ...details,
      suppliedAmount: null,
      vat: null,
      orderId: this.data.id,
      createdAt: now,
    };
    mergePayment(this.paymentData, report);
    Object.assign(this.data, { attempt: null, failure: null });
    if (stage === 'APPROVED') this.applyApproval(report, now);
    else if (this.data.status !== 'REFUNDED') this.applyNoDeposit(report, now);
  }

  private applyApproval({ refunds }: PaymentReport, now: Date): void {
    const completed = mergeRefunds(this.data.id, this.refundList, refunds, now);
    // A payment that we first hear of when it is already refunded in full grants nothing.
    if (!holdsMoney(this.data) && totalOf(this.refundList, 'DONE') < this.data.amount) this.markPaid(now);
    for (const { amount, reason } of completed) {
      const before = this.standing();
      this.data.refundedAmount += amount;
      this.setStatus(this.data.refundedAmount < this.data.amount ? 'PARTIALLY_REFUNDED' : 'REFUNDED', now);
      this.raise(new events.OrderRefunded(this.data, { at: now, before, after: this.standing(), reason }));
    }
  }

  private applyNoDeposit({ stage, details }: PaymentReport, now: Date): void {
    if (details.virtualAccount) this.data.expiresAt = new Date(details.virtualAccount.dueDate);
    if (holdsMoney(this.data)) {
      this.data.paidAt = null;
      this.moveTo('WAITING_FOR_DEPOSIT', events.DepositReversed, now);
    }
    if (this.data.status === 'EXPIRED' && (stage === 'CLOSED' || now >= this.data.expiresAt)) return;
    if (stage === 'CLOSED') this.moveTo('EXPIRED', events.OrderExpired, now);
    else if (this.data.status !== 'WAITING_FOR_DEPOSIT')
      this.moveTo('WAITING_FOR_DEPOSIT', events.DepositRequested, now);
  }

  private markPaid(now: Date): void {
    if (this.data.status === 'EXPIRED') this.flag('PAID_LATE', now);
    this.data.paidAt = now;
    this.moveTo('PAID', events.OrderPaid, now);
  }

  private moveTo(status: OrderStatus, Event: events.OrderEventClass, now: Date, reason?: string): void {
    const before = this.standing();
    this.setStatus(status, now);
    this.raise(new Event(this.data, { at: now, before, after: this.standing(), reason }));
  }

  private setStatus(status: OrderStatus, now: Date): void {
    const revision = this.data.revision + (status === this.data.status ? 0 : 1);
    Object.assign(this.data, { status, revision, updatedAt: now });
  }

  private standing(): object {
    const { status, amount, currency, refundedAmount } = this.data;
    return { status, amount, currency, refundedAmount };
  }
}

export function orderExpired(): Conflict {
  return new Conflict('ORDER_EXPIRED', 'The order has lapsed and nothing was charged. Make a new one.');
}
