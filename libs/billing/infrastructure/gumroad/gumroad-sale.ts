import { type Fact, type FactKind, type Notice, SetAside } from '../../domain/stores/notice.js';
import type { Interval } from '../../domain/subscriptions/interval.js';
import { emailOf, idOf, required, textOf, timeOf, unreadable } from '../stores/values.js';

const MONTHS = new Map([
  ['monthly', 1],
  ['quarterly', 3],
  ['biannually', 6],
  ['yearly', 12],
  ['every_two_years', 24],
]);

export interface Recurring {
  subscriptionId: string | null;
  recurrence: string | null;
}

/** What a ping and the API both say of a sale. */
export interface GumroadSale extends Recurring {
  id: string;
  productId: string | null;
  email: string | null;
  at: Date;
  refunded: boolean;
  partlyRefunded: boolean;
  disputed: boolean;
  disputeWon: boolean;
}

export const GUMROAD_FACT = {
  evidence: 'STATED',
  level: 'PRO',
  namesLevel: false,
  ...{ paymentId: null, subscriptionId: null, interval: null },
} as const;

export function subjectOfSubscription(id: string): string {
  return `gumroad subscription ${id}`;
}

/** Every report of a sale holds all of its state, so a refund that comes first brings its sale along. */
export function noticeOfSale(sale: GumroadSale): Notice {
  const { id, productId, email, subscriptionId, at } = sale;
  const holds: [FactKind, boolean][] = [
    ['PAID', productId !== null && email !== null],
    ['REFUNDED', sale.refunded],
    ['DISPUTED', sale.disputed],
    ['DISPUTE_WON', sale.disputeWon],
  ];
  const about = {
    ...GUMROAD_FACT,
    at,
    subscriptionId,
    paymentId: `gumroad ${id}`,
    interval: intervalOf(sale),
  };
  const facts = holds.flatMap(([kind, is]): Fact[] => (is ? [{ ...about, kind, key: `${kind} ${id}` }] : []));
  if (facts.length === 0) {
    required(productId, 'product_id');
    required(email, 'email', 'an e-mail address');
  }
  const aside = { code: 'PARTIAL_REFUND', message: 'A partial refund leaves the licence alone.' } as const;
  return {
    subject: subscriptionId === null ? `gumroad sale ${id}` : subjectOfSubscription(subscriptionId),
    product: productId === null ? null : { gumroadProductId: productId },
    ...{ email, facts, ...(sale.partlyRefunded && { aside }) },
  };
}

/** A sale as `GET /v2/sales` has it. The ping may know a subscription that the API leaves out. */
export function readApiSale(
  sale: Record<string, unknown>,
  receivedAt: Date,
  pinged?: Recurring,
): GumroadSale {
  if (sale.is_gift_sender_purchase === true) throw giftSent();
  return {
    id: required(idOf(sale.id, 'id'), 'id'),
    productId: idOf(sale.product_id, 'product_id'),
    email: emailOf(sale.purchase_email) ?? emailOf(sale.email),
    at: timeOf(sale.created_at, 'created_at', 'UTC') ?? receivedAt,
    subscriptionId: idOf(sale.subscription_id, 'subscription_id') ?? pinged?.subscriptionId ?? null,
    recurrence: textOf(sale.subscription_duration) ?? pinged?.recurrence ?? null,
    refunded: sale.refunded === true,
    partlyRefunded: sale.partially_refunded === true,
    disputed: sale.disputed === true || sale.chargedback === true,
    disputeWon: sale.dispute_won === true,
  };
}

export function giftSent(): SetAside {
  return new SetAside('IGNORED', 'GIFT_SENT', "A gift is granted by its receiver's own sale.");
}

function intervalOf({ subscriptionId, recurrence }: Recurring): Interval | null {
  if (subscriptionId === null && recurrence === null) return null;
  const count = MONTHS.get(recurrence?.toLowerCase() ?? 'monthly');
  if (count === undefined) throw unreadable(`recurrence must be one of ${[...MONTHS.keys()].join(', ')}.`);
  return { unit: 'MONTH', count };
}
