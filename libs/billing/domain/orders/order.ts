import { randomUUID } from 'node:crypto';
import { AggregateRoot, plus } from '#platform/domain';
import { effectiveDiscount } from '../lines.js';
import { backOff, nextCheck } from './check-schedule.js';
import { CALLED_OFF, inProgress, NOT_CHARGED, NOT_THIS_ORDER, orderExpired } from './failures.js';
import { newOrderState } from './new-order.js';
import * as events from './order-events.js';
import {
  holdsMoney,
  type OrderState,
  type OrderStatus,
  type OrderTerms,
  returnedOf,
  type ReviewReason,
  totalOf,
  wasPaid,
} from './order-state.js';
import { mergePayment, type Payment, type PaymentFailure, type PaymentReport } from './payment.js';
import {
  finishRefund,
  isUnsent,
  mergeRefunds,
  type Refund,
  refundableOf,
  type RefundWish,
  staffRefund,
  sumIn,
} from './refund.js';

/** Until then, a lookup that finds nothing may only be early. */
const CHARGE_MAY_RUN = { minutes: 5 };

export class Order extends AggregateRoot {
  constructor(
    private readonly data: OrderState,
    private paymentData: Payment | null,
    private readonly refundList: Refund[],
  ) {
    super();
  }

  /** With nothing left to pay it is paid as it stands, and never reaches the gateway. */
  static place(terms: OrderTerms, now: Date, reason?: string): Order {
    const data = newOrderState(terms, now);
    const order = new Order(data, null, []);
    const { kind, priceId, amount, creditApplied, currency } = data;
    const after = { kind, priceId, amount, creditApplied, currency };
    order.raise(new events.OrderPlaced(data, { at: now, after, reason }));
    if (amount === 0) order.markPaid(now);
    else if (data.channel === 'CARD') {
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

  get refundable(): number {
    return refundableOf(this.data, this.refundList);
  }

  /** Stores the intent to confirm. False if there is nothing new to ask of the gateway. */
  beginAttempt(paymentKey: string, now: Date): boolean {
    const { status, attempt, failure, expiresAt, channel } = this.data;
    if (attempt || channel === 'CARD' || (status !== 'PENDING' && status !== 'FAILED')) return false;
    if (failure?.paymentKey === paymentKey && failure.cause !== 'GATEWAY') return false;
    if (now >= expiresAt || !this.data.isOpen) throw orderExpired();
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
    if (this.data.channel === 'CARD') this.close(now);
    this.moveTo('FAILED', events.OrderFailed, now, failure.code);
  }

  /** For a charge that is no longer wanted. Call it only after a lookup found no money. */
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
    return this.data.isOpen && !this.data.attempt && now >= this.data.expiresAt;
  }

  /** Brings the deadline to `date`, unless a payment is under way. */
  expireAt(date: Date): void {
    if (this.data.isOpen && !this.data.attempt) Object.assign(this.data, { expiresAt: date, checkAt: date });
  }

  /** Call it only after a lookup found no money, and after closing any virtual account. */
  lapse(now: Date): void {
    if (!this.isOverdue(now)) return;
    this.data.checkAt = null;
    this.close(now);
    if (this.data.status !== 'FAILED') this.moveTo('EXPIRED', events.OrderExpired, now);
  }

  checkNow(now: Date): void {
    this.data.checkAt = now;
  }

  /** Keeps other instances off the order, and brings it round again if this one dies. */
  postponeCheck(now: Date): void {
    this.data.checkAt = backOff(this.data, now);
  }

  /** For an open order. The caller sees to it that `amount` is no more than is left to pay. */
  discount(amount: number, description: string, now: Date): void {
    const { id, attempt, status, currency, lines } = this.data;
    if (attempt || status === 'WAITING_FOR_DEPOSIT')
      throw inProgress('A payment of the present amount is under way.', id);
    const [before, discount] = [this.standing(), effectiveDiscount(amount, this.data.amount, currency)];
    this.data.lines = [...lines, { kind: 'DISCOUNT', description, amount: -discount }];
    Object.assign(this.data, { amount: this.data.amount - discount, updatedAt: now });
    const change = { at: now, before, after: this.standing(), reason: description };
    this.raise(new events.OrderDiscounted(this.data, change));
    if (this.data.amount === 0) this.markPaid(now);
  }

  /** One that needs no gateway is done at once: staff send a bank transfer back themselves. */
  requestRefund(wish: RefundWish, now: Date): Refund {
    const refund = staffRefund(this.data, this.paymentData, this.refundList, wish, now);
    const { id: refundId, amount, credit, reason } = refund;
    this.refundList.push(refund);
    this.data.updatedAt = now;
    const after = { refundId, amount, credit, currency: this.data.currency };
    this.raise(new events.RefundRequested(this.data, { at: now, after, reason }));
    if (amount > 0 && this.data.channel !== 'BANK_TRANSFER') this.checkNow(now);
    else {
      finishRefund(refund, 'DONE', now);
      this.bookRefund(refund, now);
    }
    return refund;
  }

  failRefund(refundId: string, { code, message }: PaymentFailure, now: Date): void {
    const refund = this.refundList.find((candidate) => candidate.id === refundId && isUnsent(candidate));
    if (!refund) return;
    refund.failureMessage = `${code}: ${message}`;
    finishRefund(refund, 'FAILED', now);
    this.raiseRefundFailed(refund, now);
  }

  /** A plan change has put this much of the order into the owner's balance. */
  convertToCredit(amount: number, now: Date): void {
    const converted = Math.min(amount, this.refundable);
    if (converted <= 0) return;
    this.data.convertedAmount += converted;
    const after = { amount: converted, currency: this.data.currency };
    this.raise(new events.OrderConverted(this.data, { at: now, after }));
  }

  recordFulfilment(
    outcome: Partial<Pick<OrderState, 'licenseId' | 'subscriptionId' | 'planChange'>>,
    delivery: events.Delivery,
    now: Date,
  ): void {
    Object.assign(this.data, outcome);
    this.raise(new events.OrderFulfilled(this.data, delivery, now));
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
      this.failAttempt(this.data.channel === 'CARD' ? null : details.paymentKey, failure, now);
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
    const pending = this.refundList.filter(({ status }) => status === 'PENDING');
    const completed = mergeRefunds(this.data.id, this.refundList, refunds, now);
    // A payment that we first hear of when it is already refunded in full grants nothing.
    if (!wasPaid(this.data) && sumIn(this.refundList, 'DONE') < this.data.amount) this.markPaid(now);
    for (const refund of completed) this.bookRefund(refund, now);
    for (const refund of pending.filter(({ status }) => status === 'FAILED'))
      this.raiseRefundFailed(refund, now);
  }

  private bookRefund({ amount, credit, endsAccess, reason }: Refund, now: Date): void {
    const before = this.standing();
    this.data.refundedAmount += amount;
    this.data.refundedCredit += credit;
    const excess = returnedOf(this.data) - totalOf(this.data);
    this.setStatus(wasPaid(this.data) && excess < 0 ? 'PARTIALLY_REFUNDED' : 'REFUNDED', now);
    this.close(now);
    if (endsAccess) this.raise(new events.UnusedTimeRefunded(this.data));
    this.raise(new events.OrderRefunded(this.data, { at: now, before, after: this.standing(), reason }));
    // The gateway's dashboard does not know what has already gone back as credit.
    if (excess > 0) this.flag('CREDIT_SHORTFALL', now);
  }

  private raiseRefundFailed({ id: refundId, failureMessage }: Refund, now: Date): void {
    const change = { at: now, after: { refundId }, reason: failureMessage ?? undefined };
    this.raise(new events.RefundFailed(this.data, change));
  }

  private applyNoDeposit({ stage, details }: PaymentReport, now: Date): void {
    if (details.virtualAccount) this.data.expiresAt = new Date(details.virtualAccount.dueDate);
    if (holdsMoney(this.data)) {
      Object.assign(this.data, { paidAt: null, isOpen: true });
      this.moveTo('WAITING_FOR_DEPOSIT', events.DepositReversed, now);
    }
    if (this.data.status === 'EXPIRED' && (stage === 'CLOSED' || now >= this.data.expiresAt)) return;
    if (stage === 'CLOSED') {
      this.close(now);
      this.moveTo('EXPIRED', events.OrderExpired, now);
    } else if (this.data.status !== 'WAITING_FOR_DEPOSIT') {
      this.data.isOpen = true;
      this.moveTo('WAITING_FOR_DEPOSIT', events.DepositRequested, now);
    }
  }

  private markPaid(now: Date): void {
    if (this.data.status === 'EXPIRED') this.flag('PAID_LATE', now);
    Object.assign(this.data, { paidAt: now, isOpen: false, checkAt: null, failure: null });
    this.moveTo('PAID', events.OrderPaid, now);
  }

  private close(now: Date): void {
    if (!this.data.isOpen) return;
    Object.assign(this.data, { isOpen: false, updatedAt: now });
    this.raise(new events.OrderClosed(this.data));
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
    const { status, amount, currency, refundedAmount, refundedCredit } = this.data;
    return { status, amount, currency, refundedAmount, refundedCredit };
  }
}
