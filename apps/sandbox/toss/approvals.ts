import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { after, type Clock } from './korean-time.js';
import type { Ledger } from './ledger.js';
import { toTossUnits } from './money.js';
import { orderIdField, requireUnusedOrderId } from './payment-window.js';
import { isPastDue, newKey, type Payment } from './payment.js';
import { TossError } from './toss-error.js';

export const confirmRequest = z.object({
  paymentKey: z.string().min(1).max(200),
  orderId: orderIdField,
  amount: z.number(),
});
type ConfirmRequest = z.infer<typeof confirmRequest>;

/** Every way in which a payment becomes paid, or fails to. */
export class Approvals {
  constructor(
    private readonly ledger: Ledger,
    private readonly now: Clock,
  ) {}

  findConfirmable(mId: string, { paymentKey, orderId, amount }: ConfirmRequest): Payment {
    const payment = this.ledger.find(mId, paymentKey);
    if (!payment || payment.status === 'EXPIRED') {
      throw new TossError('NOT_FOUND_PAYMENT_SESSION', 'The payment session is unknown or has expired.');
    }
    if (orderId !== payment.orderId || amount !== toTossUnits(payment.total, payment.currency)) {
      throw new TossError('FORBIDDEN_REQUEST', 'The orderId or amount is not what the browser requested.');
    }
    if (payment.status !== 'IN_PROGRESS') {
      throw new TossError('ALREADY_PROCESSED_PAYMENT', 'The payment has already been processed.');
    }
    requireUnusedOrderId(this.ledger, mId, orderId);
    return payment;
  }

  confirm(payment: Payment): void {
    if (payment.method === 'VIRTUAL_ACCOUNT') this.issueAccount(payment);
    else this.approve(payment);
  }

  abort(payment: Payment, { code, message }: TossError): void {
    payment.status = 'ABORTED';
    payment.failure = { code, message };
    this.ledger.save(payment);
  }

  expireLate(): Payment[] {
    const late = this.ledger.lateForConfirm(this.now());
    for (const payment of late) {
      payment.status = 'EXPIRED';
      this.ledger.save(payment);
    }
    return late;
  }

  deposit(payment: Payment): void {
    requireAccountIn('WAITING_FOR_DEPOSIT', payment);
    if (isPastDue(payment, this.now())) {
      throw new TossError('IMPOSSIBLE_STEP', 'The virtual account is past its due date.');
    }
    this.approve(payment);
  }

  reverseDeposit(payment: Payment): void {
    requireAccountIn('DONE', payment);
    payment.status = 'WAITING_FOR_DEPOSIT';
    payment.approvedAt = null;
    this.ledger.save(payment);
  }

  private approve(payment: Payment): void {
    payment.status = 'DONE';
    payment.approvedAt = this.now();
    this.ledger.book(payment, payment.total, payment.approvedAt);
  }

  private issueAccount(payment: Payment): void {
    payment.status = 'WAITING_FOR_DEPOSIT';
    payment.lastTransactionKey = newKey('tx');
    payment.virtualAccount = {
      accountNumber: String(randomInt(1e13, 1e14)),
      secret: newKey('ps'),
      dueAt: after(this.now(), { days: 7 }),
    };
    this.ledger.save(payment);
  }
}

function requireAccountIn(status: Payment['status'], payment: Payment): void {
  if (!payment.virtualAccount) {
    throw new TossError('IMPOSSIBLE_STEP', `The payment is by ${payment.method}, not by virtual account.`);
  }
  if (payment.status !== status) {
    throw new TossError('IMPOSSIBLE_STEP', `The payment is ${payment.status}, not ${status}.`);
  }
}
