import type { z } from 'zod';

const HTTP_STATUS = {
  ALREADY_CANCELED_PAYMENT: 400,
  ALREADY_PROCESSED_PAYMENT: 400,
  ALREADY_REMOVED_BILLING_KEY: 400,
  BELOW_MINIMUM_AMOUNT: 400,
  DUPLICATED_ORDER_ID: 400,
  INVALID_BANK: 400,
  INVALID_BILL_KEY_REQUEST: 400,
  INVALID_BILLING_AUTH: 400,
  INVALID_IDEMPOTENCY_KEY: 400,
  INVALID_REFUND_ACCOUNT_INFO: 400,
  INVALID_REFUND_ACCOUNT_NUMBER: 400,
  INVALID_REQUEST: 400,
  NOT_MATCHES_CUSTOMER_KEY: 400,
  NOT_MATCHES_REFUNDABLE_AMOUNT: 400,
  NOT_SUPPORTED_METHOD: 400,
  REFUND_REJECTED: 400,
  UNAUTHORIZED_KEY: 401,
  EXCEED_MAX_REFUND_DUE: 403,
  FORBIDDEN_REQUEST: 403,
  INCORRECT_BASIC_AUTH_FORMAT: 403,
  NOT_ALLOWED_PARTIAL_REFUND_WAITING_DEPOSIT: 403,
  NOT_CANCELABLE_AMOUNT: 403,
  NOT_CANCELABLE_PAYMENT: 403,
  REJECT_CARD_PAYMENT: 403,
  NOT_FOUND: 404,
  NOT_FOUND_BILLING: 404,
  NOT_FOUND_PAYMENT: 404,
  NOT_FOUND_PAYMENT_SESSION: 404,
  IDEMPOTENT_REQUEST_PROCESSING: 409,
  FAILED_INTERNAL_SYSTEM_PROCESSING: 500,
  // Toss has no code for this one: only the controls can ask for such a step.
  IMPOSSIBLE_STEP: 409,
} as const;

export class TossError extends Error {
  readonly status: number;

  constructor(
    readonly code: keyof typeof HTTP_STATUS,
    message: string,
  ) {
    super(message);
    this.status = HTTP_STATUS[code];
  }
}

export function parseRequest<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const causes = result.error.issues.map(({ path, message }) => `${path.join('.') || 'body'}: ${message}`);
  throw new TossError('INVALID_REQUEST', causes.join('; '));
}
