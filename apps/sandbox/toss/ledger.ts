import { type EpochMs, wholeSecond } from './korean-time.js';
import { newKey, type Payment, type Transaction, wasConfirmed } from './payment.js';

export interface LedgerState {
  payments: Payment[];
  transactions: Transaction[];
}

export class Ledger {
  private readonly byPaymentKey = new Map<string, Payment>();
  private readonly confirmedByOrderId = new Map<string, Payment[]>();
  private readonly inProgress = new Set<Payment>();
  private readonly rows: Transaction[];
  // Every request asks for late payments, and this spares nearly all of them the search.
  private noneLateUntil = Infinity;

  constructor(
    saved: LedgerState,
    private readonly onChange: () => void,
  ) {
    this.rows = saved.transactions;
    for (const payment of saved.payments) this.index(payment);
  }

  payments(): Payment[] {
    return [...this.byPaymentKey.values()];
  }

  transactions(mId: string): Transaction[] {
    return this.rows.filter((row) => row.mId === mId);
  }

  find(mId: string, paymentKey: string): Payment | undefined {
    const payment = this.byPaymentKey.get(paymentKey);
    return payment?.mId === mId ? payment : undefined;
  }

  findConfirmed(mId: string, orderId: string): Payment | undefined {
    return this.confirmedByOrderId.get(orderId)?.find((payment) => payment.mId === mId);
  }

  findConfirmedAtAnyMerchant(orderId: string): Payment | undefined {
    return this.confirmedByOrderId.get(orderId)?.at(-1);
  }

  lateForConfirm(now: EpochMs): Payment[] {
    if (now <= this.noneLateUntil) return [];
    const open = [...this.inProgress];
    this.noneLateUntil = open.reduce((earliest, { confirmBy }) => Math.min(earliest, confirmBy), Infinity);
    return open.filter((payment) => now > payment.confirmBy);
  }

  save(payment: Payment): void {
    this.index(payment);
    this.onChange();
  }

  /** Saves the payment together with a row for its latest change, and returns the row's key. */
  book(payment: Payment, amount: number, now: EpochMs): string {
    const { mId, paymentKey, orderId, currency, method, status } = payment;
    const transactionKey = newKey('tx');
    // Queries name whole seconds, so a row at 23:59:59.5 would otherwise belong to neither day.
    const at = wholeSecond(now);
    this.rows.push({ mId, transactionKey, paymentKey, orderId, currency, method, status, amount, at });
    payment.lastTransactionKey = transactionKey;
    this.save(payment);
    return transactionKey;
  }

  snapshot(): LedgerState {
    return { payments: this.payments(), transactions: this.rows };
  }

  private index(payment: Payment): void {
    this.byPaymentKey.set(payment.paymentKey, payment);
    if (payment.status === 'IN_PROGRESS') {
      this.inProgress.add(payment);
      this.noneLateUntil = Math.min(this.noneLateUntil, payment.confirmBy);
    } else {
      this.inProgress.delete(payment);
    }

    const confirmed = this.confirmedByOrderId.get(payment.orderId) ?? [];
    if (wasConfirmed(payment) && !confirmed.includes(payment)) {
      this.confirmedByOrderId.set(payment.orderId, [...confirmed, payment]);
    }
  }
}
