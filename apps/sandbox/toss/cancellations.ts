import { z } from 'zod';
import { after, type Clock, type EpochMs, startOfNextMonth } from './korean-time.js';
import type { Ledger } from './ledger.js';
import type { Method } from './methods.js';
import { toMinorUnits, toTossUnits } from './money.js';
import { type Payment, wasConfirmed } from './payment.js';
import { TossError } from './toss-error.js';

export const cancelRequest = z.object({
  cancelReason: z.string().min(1).max(200),
  cancelAmount: z.number().optional(),
  refundableAmount: z.number().optional(),
  taxFreeAmount: z.literal(0, 'the payment has no tax-free part').optional(),
  currency: z.string().optional(),
  refundReceiveAccount: z
    .object({ bank: z.string(), accountNumber: z.string(), holderName: z.string() })
    .partial()
    .optional(),
});
type CancelRequest = z.infer<typeof cancelRequest>;

export class Cancellations {
  constructor(
    private readonly ledger: Ledger,
    private readonly now: Clock,
  ) {}

  cancelByApi(payment: Payment, request: CancelRequest): void {
    const amount = this.cancelableAmount(payment, request.cancelAmount);
    checkBalanceGuard(payment, request);
    checkCurrency(payment, request, amount);
    if (payment.virtualAccount) checkRefundAccount(payment, request);
    this.cancel(payment, amount, request.cancelReason);
  }

  cancelInDashboard(payment: Payment, amount: number | string | undefined): void {
    this.cancel(payment, this.cancelableAmount(payment, amount), '상점관리자 취소');
  }

  private cancelableAmount(payment: Payment, requested: number | string | undefined): number {
    const { status, balance, currency, approvedAt } = payment;
    const amount = requested === undefined ? balance : toMinorUnits(requested, currency);
    if (status === 'CANCELED') {
      throw new TossError('ALREADY_CANCELED_PAYMENT', 'The payment is already canceled.');
    }
    if (!wasConfirmed(payment)) {
      throw new TossError('NOT_CANCELABLE_PAYMENT', `A payment that is ${status} cannot be canceled.`);
    }
    if (balance === 0 || amount > balance) {
      const left = toTossUnits(balance, currency);
      throw new TossError('NOT_CANCELABLE_AMOUNT', `${left} ${currency} is left to cancel.`);
    }
    if (status === 'WAITING_FOR_DEPOSIT' && amount < balance) {
      throw new TossError(
        'NOT_ALLOWED_PARTIAL_REFUND_WAITING_DEPOSIT',
        'An unpaid virtual account can only be canceled in full.',
      );
    }
    if (approvedAt !== null && this.now() >= refundDeadline(payment.method, approvedAt)) {
      throw new TossError('EXCEED_MAX_REFUND_DUE', `The refund period for ${payment.method} has ended.`);
    }
    return amount;
  }

  private cancel(payment: Payment, amount: number, reason: string): void {
    const canceledAt = this.now();
    // Toss looks at this cancel alone, so a remainder leaves PARTIAL_CANCELED with no balance.
    payment.status = amount === payment.total ? 'CANCELED' : 'PARTIAL_CANCELED';
    payment.balance -= amount;
    const transactionKey = this.ledger.book(payment, amount, canceledAt);
    payment.cancels.push({ transactionKey, amount, balanceAfter: payment.balance, reason, canceledAt });
  }
}

function refundDeadline(method: Method, approvedAt: EpochMs): EpochMs {
  if (method === 'MOBILE_PHONE') return startOfNextMonth(approvedAt);
  return after(approvedAt, { days: method === 'TRANSFER' || method === 'FOREIGN_EASY_PAY' ? 180 : 365 });
}

function checkBalanceGuard({ balance, currency }: Payment, { refundableAmount }: CancelRequest): void {
  if (refundableAmount !== undefined && refundableAmount !== toTossUnits(balance, currency)) {
    throw new TossError('NOT_MATCHES_REFUNDABLE_AMOUNT', 'refundableAmount is not the current balance.');
  }
}

function checkCurrency(payment: Payment, { currency }: CancelRequest, amount: number): void {
  const required = payment.provider === 'PAYPAL' && amount < payment.total;
  if (currency !== payment.currency && (required || currency !== undefined)) {
    throw new TossError('INVALID_REQUEST', `currency: must be ${payment.currency}`);
  }
}

function checkRefundAccount({ status }: Payment, { refundReceiveAccount: account }: CancelRequest): void {
  if (status === 'WAITING_FOR_DEPOSIT') {
    if (account) throw new TossError('INVALID_REQUEST', 'An unpaid virtual account takes no refund account.');
    return;
  }
  if (!account?.holderName || account.holderName.length > 60) {
    throw new TossError(
      'INVALID_REFUND_ACCOUNT_INFO',
      'A paid virtual account needs refundReceiveAccount with a holderName of 1 to 60 characters.',
    );
  }
  if (!account.bank) throw new TossError('INVALID_BANK', 'refundReceiveAccount.bank is required.');
  if (!/^\d{1,20}$/.test(account.accountNumber ?? '')) {
    throw new TossError('INVALID_REFUND_ACCOUNT_NUMBER', 'The account number must be 1 to 20 digits.');
  }
}
