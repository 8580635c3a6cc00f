import { z } from 'zod';
import { after, type EpochMs } from './korean-time.js';
import type { Ledger } from './ledger.js';
import { type Method, METHODS, type Provider, PROVIDERS } from './methods.js';
import { toMinorUnits } from './money.js';
import { newKey, type Payment } from './payment.js';
import { TossError } from './toss-error.js';

export const orderIdField = z.string().regex(/^[\w-]{6,64}$/, 'must be 6 to 64 of A-Z, a-z, 0-9, _ and -');
export const amountField = z.union([z.number(), z.string()], 'must be a number or a numeric string');

export const payRequest = z.object({
  orderId: orderIdField,
  orderName: z.string().min(1).max(100).default('Sandbox order'),
  amount: amountField,
  currency: z.string().default('KRW'),
  method: z.enum(METHODS).default('CARD'),
  easyPayProvider: z.enum(PROVIDERS).optional(),
});
type PayRequest = z.infer<typeof payRequest>;

export function finishPaymentWindow(ledger: Ledger, mId: string, request: PayRequest, now: EpochMs): Payment {
  const { orderId, orderName, currency } = request;
  const { method, provider } = chooseMethod(request);
  requireCurrency(method, currency);
  const total = toMinorUnits(request.amount, currency);
  requireUnusedOrderId(ledger, mId, orderId);

  const payment: Payment = {
    mId,
    paymentKey: newKey('pk'),
    orderId,
    orderName,
    currency,
    method,
    provider,
    status: 'IN_PROGRESS',
    total,
    balance: total,
    requestedAt: now,
    confirmBy: after(now, { minutes: 10 }),
    approvedAt: null,
    lastTransactionKey: null,
    virtualAccount: null,
    cancels: [],
    failure: null,
  };
  ledger.save(payment);
  return payment;
}

export function requireUnusedOrderId(ledger: Ledger, mId: string, orderId: string): void {
  if (ledger.findConfirmed(mId, orderId)) {
    throw new TossError('DUPLICATED_ORDER_ID', `Order ${orderId} already has a confirmed payment.`);
  }
}

function chooseMethod({ method, easyPayProvider }: PayRequest): {
  method: Method;
  provider: Provider | null;
} {
  if (!easyPayProvider) {
    if (method === 'FOREIGN_EASY_PAY') return { method, provider: 'PAYPAL' };
    return { method, provider: method === 'EASY_PAY' ? 'TOSSPAY' : null };
  }
  // The card window offers wallets too, and the payment then reports the wallet.
  const wallet = easyPayProvider === 'PAYPAL' ? 'FOREIGN_EASY_PAY' : 'EASY_PAY';
  if (method !== wallet && method !== 'CARD') {
    throw new TossError('NOT_SUPPORTED_METHOD', `${easyPayProvider} belongs to ${wallet}, not ${method}.`);
  }
  return { method: wallet, provider: easyPayProvider };
}

export function takesCurrency(method: Method, currency: string): boolean {
  return method === 'CARD' || currency === onlyCurrencyOf(method);
}

export function requireCurrency(method: Method, currency: string): void {
  if (!takesCurrency(method, currency)) {
    throw new TossError(
      'NOT_SUPPORTED_METHOD',
      `${method} takes only ${onlyCurrencyOf(method)}, not ${currency}.`,
    );
  }
}

function onlyCurrencyOf(method: Method): string {
  return method === 'FOREIGN_EASY_PAY' ? 'USD' : 'KRW';
}
