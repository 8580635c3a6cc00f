import { z } from 'zod';
import { isUuid, sha256 } from '#platform';

/** All that is taken from a payment's webhook: which order to ask about. Toss does not sign them. */
export interface PaymentHint {
  orderId: string;
  depositSecretHash?: string;
}

const statusChanged = z.object({
  eventType: z.literal('PAYMENT_STATUS_CHANGED'),
  data: z.object({ orderId: z.string() }),
});
const depositCallback = z.object({ orderId: z.string(), secret: z.string() });
const billingDeleted = z.object({
  eventType: z.literal('BILLING_DELETED'),
  data: z.object({ billingKey: z.string() }),
});

/** Null for any other event, and for the order ids of other shops on the same merchant id. */
export function hintOf(body: unknown): PaymentHint | null {
  const deposit = depositCallback.safeParse(body).data;
  const orderId = deposit?.orderId ?? statusChanged.safeParse(body).data?.data.orderId;
  return isUuid(orderId) ? { orderId, depositSecretHash: deposit && sha256(deposit.secret) } : null;
}

/** A billing key cannot be looked up. Only Toss and we know it, so naming one is the proof. */
export function deletedBillingKeyOf(body: unknown): string | null {
  return billingDeleted.safeParse(body).data?.data.billingKey ?? null;
}
