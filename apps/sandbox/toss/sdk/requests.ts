import { z } from 'zod';
import { requireBillingContract, type TossMerchant } from '../merchants.js';
import { METHODS } from '../methods.js';
import { toMinorUnits } from '../money.js';
import { orderIdField, requireCurrency } from '../payment-window.js';
import { parseRequest, TossError } from '../toss-error.js';

const redirectField = z.url({ protocol: /^https?$/, error: 'must be a whole http or https address' });

const windowQuery = z.object({
  clientKey: z.string(),
  // The SDK allows a shorter key than the API does.
  customerKey: z.string().regex(/^[\w=.@-]{2,50}$/, 'must be 2 to 50 of A-Z, a-z, 0-9, -, _, =, . and @'),
  successUrl: redirectField,
  failUrl: redirectField,
});

const paymentQuery = windowQuery.extend({
  method: z.enum(METHODS),
  orderId: orderIdField,
  orderName: z.string().min(1).max(100),
  amount: z.string(),
  currency: z.string(),
});

const billingQuery = windowQuery.extend({ method: z.literal('CARD') });

export function readPaymentRequest(
  merchants: TossMerchant[],
  query: unknown,
): z.infer<typeof paymentQuery> & { mId: string } {
  const request = parseRequest(paymentQuery, query);
  const { id, currency } = merchantOf(merchants, request.clientKey);
  if (request.currency !== currency)
    throw new TossError('INVALID_REQUEST', `currency: ${id} takes only ${currency}`);
  requireCurrency(request.method, currency);
  toMinorUnits(request.amount, currency);
  return { ...request, mId: id };
}

export function readBillingRequest(merchants: TossMerchant[], query: unknown): z.infer<typeof billingQuery> {
  const request = parseRequest(billingQuery, query);
  requireBillingContract(merchantOf(merchants, request.clientKey));
  return request;
}

function merchantOf(merchants: TossMerchant[], key: string): TossMerchant {
  const merchant = merchants.find(({ clientKey }) => clientKey === key);
  if (!merchant) throw new TossError('UNAUTHORIZED_KEY', 'The client key is not known.');
  return merchant;
}
