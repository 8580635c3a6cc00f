/**
 * - `done`: it may have happened already; look it up.
 * - `transient`: look it up, and if nothing happened try again under a new idempotency key.
 * - `running`: an earlier call with this key is still at work; keep the key.
 * - `final`: refused for good.
 * - `mismatch`: the browser paid for another order or amount than the one we confirm.
 * - `ours`: a wrong key or request; an operator must act.
 */
export type TossErrorClass = 'done' | 'transient' | 'running' | 'final' | 'mismatch' | 'ours';

const CODES: Record<Exclude<TossErrorClass, 'transient'>, string[]> = {
  done: [
    'ALREADY_PROCESSED_PAYMENT',
    'ALREADY_CANCELED_PAYMENT',
    'ALREADY_REFUND_PAYMENT',
    'DUPLICATED_ORDER_ID',
  ],
  running: ['IDEMPOTENT_REQUEST_PROCESSING'],
  mismatch: ['FORBIDDEN_REQUEST'],
  final: [
    'REJECT_CARD_PAYMENT',
    'REJECT_ACCOUNT_PAYMENT',
    'REJECT_CARD_COMPANY',
    'FDS_ERROR',
    'INVALID_REJECT_CARD',
    'INVALID_STOPPED_CARD',
    'INVALID_CARD_EXPIRATION',
    'INVALID_CARD_LOST_OR_STOLEN',
    'BELOW_MINIMUM_AMOUNT',
    'NOT_FOUND_PAYMENT_SESSION',
    'NOT_FOUND_PAYMENT',
    'NOT_CANCELABLE_AMOUNT',
    'NOT_CANCELABLE_PAYMENT',
    'EXCEED_MAX_REFUND_DUE',
    'NOT_ALLOWED_PARTIAL_REFUND',
    'NOT_ALLOWED_PARTIAL_REFUND_WAITING_DEPOSIT',
    'INVALID_REFUND_ACCOUNT_INFO',
    'INVALID_REFUND_ACCOUNT_NUMBER',
    'INVALID_BANK',
    'REFUND_REJECTED',
    'NOT_MATCHES_REFUNDABLE_AMOUNT',
    'NOT_MATCHES_CUSTOMER_KEY',
    'INVALID_BILL_KEY_REQUEST',
    'INVALID_BILLING_AUTH',
    'ALREADY_REMOVED_BILLING_KEY',
    'BILLING_KEY_NOT_FOUND',
    'NOT_FOUND_BILLING',
  ],
  ours: [
    'UNAUTHORIZED_KEY',
    'INVALID_API_KEY',
    'INVALID_REQUEST',
    'NOT_SUPPORTED_METHOD',
    'INCORRECT_BASIC_AUTH_FORMAT',
  ],
};

/** By code alone: Toss sends passing faults with 400 and 403 too. A code we do not know may be one of them. */
export function classifyTossError(code: string): TossErrorClass {
  const found = Object.entries(CODES).find(([, codes]) => codes.includes(code));
  return (found?.[0] as TossErrorClass | undefined) ?? 'transient';
}
