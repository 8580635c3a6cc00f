import { type Notice, SetAside } from '../../domain/stores/notice.js';
import type { Signature } from '../stores/signatures.js';
import { emailOf, idOf, required, timeOf } from '../stores/values.js';
import type { GumroadFields } from './gumroad-fields.js';
import {
  giftSent,
  GUMROAD_FACT,
  type GumroadSale,
  type Recurring,
  subjectOfSubscription,
} from './gumroad-sale.js';

const ABOUT_A_SALE = ['sale', 'refund', 'dispute', 'dispute_won'];

/** `t=<seconds>,v1=<hex>`. */
export function gumroadSignature(header: string | undefined): Signature | null {
  if (header === undefined) return null;
  const parts = header.split(',').map((part) => part.trim().split('='));
  const valuesOf = (name: string): string[] =>
    parts.flatMap(([key, value = '']) => (key === name ? value : []));
  const [stamp = ''] = valuesOf('t');
  return { stamp, signedAtMs: Number(stamp) * 1000, digests: valuesOf('v1') };
}

/** The Ping URL gets sales only, and may leave the name out. */
export function resourceOf(fields: GumroadFields): string {
  return fields.get('resource_name')?.toLowerCase() ?? 'sale';
}

/** Null for a ping about a subscription. It throws for one that must grant nothing. */
export function saleNamedBy(fields: GumroadFields): (Recurring & { id: string }) | null {
  // The test ping carries a real sale's id, which must not be taken for seen.
  if (fields.is('test')) throw new SetAside('IGNORED', 'TEST', 'A test ping grants nothing.');
  if (!ABOUT_A_SALE.includes(resourceOf(fields))) return null;
  if (fields.is('is_preorder_authorization'))
    throw new SetAside('IGNORED', 'PREORDER', 'A preorder is granted when it is charged.');
  if (fields.is('is_gift_sender_purchase')) throw giftSent();
  return {
    id: required(idOf(fields.get('sale_id'), 'sale_id'), 'sale_id'),
    subscriptionId: idOf(fields.get('subscription_id'), 'subscription_id'),
    recurrence: fields.get('recurrence'),
  };
}

export function readPingedSale(
  fields: GumroadFields,
  named: Recurring & { id: string },
  receivedAt: Date,
): GumroadSale {
  const resource = resourceOf(fields);
  const partlyRefunded = resource === 'refund' && fields.get('refunded')?.toLowerCase() === 'false';
  return {
    ...named,
    productId: idOf(fields.get('product_id'), 'product_id'),
    email: emailOf(fields.get('email')),
    at: timeOf(fields.get('sale_timestamp'), 'sale_timestamp', 'UTC') ?? receivedAt,
    refunded: fields.is('refunded') || (resource === 'refund' && !partlyRefunded),
    partlyRefunded,
    disputed: resource === 'dispute' || fields.is('disputed'),
    disputeWon: resource === 'dispute_won' || fields.is('dispute_won'),
  };
}

export function noticeOfSubscription(fields: GumroadFields, receivedAt: Date): Notice {
  const resource = resourceOf(fields);
  if (resource === 'cancellation' || resource === 'subscription_updated')
    throw new SetAside('IGNORED', 'NO_EFFECT', 'Access runs until the paid time or the subscription ends.');
  if (resource !== 'subscription_ended' && resource !== 'subscription_restarted')
    throw new SetAside('IGNORED', 'UNKNOWN_EVENT', 'resource_name is not one that this server knows.');
  const [kind, field] =
    resource === 'subscription_ended'
      ? (['ENDED', 'ended_at'] as const)
      : (['RESUMED', 'restarted_at'] as const);
  const subscriptionId = required(idOf(fields.get('subscription_id'), 'subscription_id'), 'subscription_id');
  const at = timeOf(fields.get(field), field, 'UTC') ?? receivedAt;
  return {
    ...{ subject: subjectOfSubscription(subscriptionId), product: null, email: null },
    facts: [{ ...GUMROAD_FACT, kind, at, subscriptionId, key: `${kind} ${at.toISOString()}` }],
  };
}
