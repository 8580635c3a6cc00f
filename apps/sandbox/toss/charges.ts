import { z } from 'zod';
import { type Card, customerKeyField } from './cards.js';
import type { EpochMs } from './korean-time.js';
import type { Ledger } from './ledger.js';
import type { TossMerchant } from './merchants.js';
import { toMinorUnits } from './money.js';
import { orderIdField, requireUnusedOrderId } from './payment-window.js';
import { newKey, type Payment } from './payment.js';
import { TossError } from './toss-error.js';

const MINIMUM_WON = 100;

export const chargeRequest = z.object({
  customerKey: customerKeyField,
  amount: z.int(),
  orderId: orderIdField,
  orderName: z.string().min(1).max(100),
});
type ChargeRequest = z.infer<typeof chargeRequest>;

/** The payment enters the ledger only when the caller approves or aborts it. */
export function prepareCharge(
  ledger: Ledger,
  { id: mId, currency }: TossMerchant,
  card: Card,
  request: ChargeRequest,
  now: EpochMs,
): Payment {
  const { amount, orderId, orderName } = request;
  if (amount < MINIMUM_WON) {
    throw new TossError('BELOW_MINIMUM_AMOUNT', `A card payment must be at least ${MINIMUM_WON} won.`);
  }
  const total = toMinorUnits(amount, currency);
  requireUnusedOrderId(ledger, mId, orderId);
  return {
    mId,
    paymentKey: newKey('pk'),
    orderId,
    orderName,
    currency,
    method: 'CARD',
    provider: null,
    savedCardNumber: card.maskedNumber,
    status: 'IN_PROGRESS',
    total,
    balance: total,
    requestedAt: now,
    confirmBy: now,
    approvedAt: null,
    lastTransactionKey: null,
    virtualAccount: null,
    cancels: [],
    failure: null,
  };
}
