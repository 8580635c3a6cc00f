import { randomBytes } from 'node:crypto';
import type { EpochMs } from './korean-time.js';
import type { Method, Provider } from './methods.js';

export type Status =
  'IN_PROGRESS' | 'WAITING_FOR_DEPOSIT' | 'DONE' | 'PARTIAL_CANCELED' | 'CANCELED' | 'ABORTED' | 'EXPIRED';

/** Stored amounts are integers in the currency's minor unit; Toss's units exist only on the wire. */
export interface Payment {
  mId: string;
  paymentKey: string;
  orderId: string;
  orderName: string;
  currency: string;
  method: Method;
  provider: Provider | null;
  /** Only a charge to a billing key has one. */
  savedCardNumber?: string;
  status: Status;
  total: number;
  balance: number;
  requestedAt: EpochMs;
  confirmBy: EpochMs;
  approvedAt: EpochMs | null;
  lastTransactionKey: string | null;
  virtualAccount: VirtualAccount | null;
  cancels: Cancel[];
  failure: { code: string; message: string } | null;
}

export interface VirtualAccount {
  accountNumber: string;
  secret: string;
  dueAt: EpochMs;
}

export interface Cancel {
  transactionKey: string;
  amount: number;
  balanceAfter: number;
  reason: string;
  canceledAt: EpochMs;
}

export interface Transaction extends Pick<
  Payment,
  'mId' | 'paymentKey' | 'orderId' | 'currency' | 'method' | 'status'
> {
  transactionKey: string;
  amount: number;
  at: EpochMs;
}

export function newKey(prefix: string): string {
  return `${prefix}_${randomBytes(16).toString('hex')}`;
}

/** Whether a confirm ever succeeded: the payment was approved, or its virtual account was issued. */
export function wasConfirmed({ status }: Payment): boolean {
  return status !== 'IN_PROGRESS' && status !== 'ABORTED' && status !== 'EXPIRED';
}

export function isPastDue({ status, virtualAccount }: Payment, now: EpochMs): boolean {
  return status === 'WAITING_FOR_DEPOSIT' && virtualAccount !== null && now > virtualAccount.dueAt;
}
