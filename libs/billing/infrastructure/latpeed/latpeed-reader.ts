import type { Level } from '#licensing';
import { type Fact, type FactKind, type Notice, SetAside } from '../../domain/stores/notice.js';
import type { Signature } from '../stores/signatures.js';
import type { Received, StoreReader } from '../stores/store-reader.js';
import {
  emailOf,
  idOf,
  jsonObject,
  members,
  required,
  textOf,
  timeOf,
  unreadable,
} from '../stores/values.js';

const MEMBERSHIP = { unit: 'DAY', count: 30 } as const;
const TIME_ZONE = 'Asia/Seoul';

/** By `subtype` in the newer format, and by `payment.status` in the older. Null changes no access. */
const KINDS = new Map<string, FactKind | null>([
  ['SUCCESS', 'PAID'],
  ['CANCEL', 'REFUNDED'],
  ['PAYMENT_SUCCESS', 'PAID'],
  ['PAYMENT_CANCEL', 'REFUNDED'],
  ['SUBSCRIPTION_RENEWED', 'PAID'],
  ['SUBSCRIPTION_RECOVERED', 'PAID'],
  ['SUBSCRIPTION_FINISHED', 'ENDED'],
  ['SUBSCRIPTION_CANCELED', null],
  ['SUBSCRIPTION_RESUMED', null],
  ['SUBSCRIPTION_RENEWAL_FAILED', null],
]);

/** Whole words only: "product" and "프로모션" name no plan. */
const LEVEL_NAMES: [Level, RegExp][] = [
  ['BASIC', /(?<![a-z])basic(?![a-z])|베이직/i],
  ['PRO', /(?<![a-z])pro(?![a-z])|(?<![가-힣])프로(?:플랜|(?![가-힣]))/i],
];

type Json = Record<string, unknown>;

/** `sha256=<hex>`, beside a timestamp in milliseconds. */
export function latpeedSignature(header: string | undefined, stamp = ''): Signature | null {
  if (header === undefined) return null;
  return { stamp, signedAtMs: Number(stamp), digests: [header.replace(/^sha256=/i, '')] };
}

export const latpeedReader = {
  addressIn: (body: Buffer): string | null => addressOf(jsonObject(body.toString())),

  mayComeUnsigned: (): boolean => false,

  read(delivery: Received): Notice {
    const code = required(delivery.service, 'The query parameter service');
    const event = jsonObject(delivery.body.toString());
    const fact = factOf(event, delivery);
    const email = required(addressOf(event), 'payment.email', 'an e-mail address');
    return { subject: null, product: { code }, email, facts: [fact] };
  },
} satisfies StoreReader;

/** Some of a membership's events have no payment, so its subscriber comes first. */
function addressOf({ subscriber, payment }: Json): string | null {
  return emailOf(members(subscriber).email) ?? emailOf(members(payment).email);
}

function factOf(event: Json, { id, service, plan, eventId: headerId, createdAt }: Received): Fact {
  const [payment, subscription] = [members(event.payment), members(event.subscription)];
  const name = required(textOf(event.subtype) ?? textOf(payment.status), 'payment.status').toUpperCase();
  const kind = KINDS.get(name);
  if (kind === undefined)
    throw new SetAside(
      'IGNORED',
      'UNKNOWN_EVENT',
      'subtype or payment.status is not one that this server knows.',
    );
  if (kind === null)
    throw new SetAside('IGNORED', 'NO_EFFECT', 'Access runs until the paid time or the membership ends.');

  const isOfSubscription = name.startsWith('SUBSCRIPTION_');
  const interval = isOfSubscription || isMembership(event) ? MEMBERSHIP : null;
  const named = levelIn(payment.option) ?? levelIn(members(event.membership).name);
  const fallback = levelOfPlan(plan);
  const level = named ?? fallback;
  const dated =
    (kind === 'ENDED'
      ? timeOf(subscription.finishedAt, 'subscription.finishedAt', TIME_ZONE)
      : timeOf(payment.date, 'payment.date', TIME_ZONE)) ?? timeOf(event.date, 'date', TIME_ZONE);

  // One order may be announced by several events, so its id comes before theirs.
  const orderId = kind === 'ENDED' ? null : idOf(payment.orderId, 'payment.orderId');
  const eventId = idOf(event.eventId, 'eventId') ?? headerId;
  const isImplied = kind === 'PAID' && isOfSubscription && Object.keys(payment).length === 0;
  const identity =
    (orderId && `order ${orderId}`) ??
    (eventId && `event ${eventId}`) ??
    (dated && `${interval ? 'membership' : 'sale'} ${level} ${dated.toISOString()}`);
  return {
    ...{ kind, interval, level, namesLevel: named !== undefined, at: dated ?? createdAt },
    key: `${kind} ${identity ?? `delivery ${id}`}`,
    evidence: identity === null ? 'UNDATED' : isImplied ? 'IMPLIED' : 'STATED',
    // One order may be sent to the URLs of several services.
    paymentId: orderId && `latpeed:${String(service).toUpperCase()} ${orderId}`,
    subscriptionId: idOf(subscription.subscriptionId, 'subscription.subscriptionId'),
  };
}

/** It does not guess: a membership taken for a single sale would never end. */
function isMembership(event: Json): boolean {
  const type = textOf(event.type)?.toUpperCase();
  if (type === 'NORMAL_PAYMENT') return false;
  if (type === 'MEMBERSHIP_PAYMENT' || Object.keys(members(event.subscription)).length > 0) return true;
  throw unreadable('type must be NORMAL_PAYMENT or MEMBERSHIP_PAYMENT.');
}

function levelIn(option: unknown): Level | undefined {
  const [only, other] = LEVEL_NAMES.filter(([, pattern]) => pattern.test(textOf(option) ?? ''));
  return other ? undefined : only?.[0];
}

function levelOfPlan(plan: string | null): Level {
  const level = plan?.toUpperCase() ?? 'PRO';
  if (level === 'BASIC' || level === 'PRO') return level;
  throw unreadable('The query parameter plan must be BASIC or PRO.');
}
