import type { Line } from '#billing';
import type { Losses } from '#licensing';
import type { Currency, Language, Owner } from '#platform/domain';

export type Names = Record<Language, string>;

export interface Money {
  amount: number;
  currency: Currency;
}

export interface Bill extends Money {
  lines: Line[];
  /** The part of the lines that the balance has paid. */
  credit: number;
}

export interface Licensed {
  product: Names;
  plan: string;
  isTrial: boolean;
}

export interface PaymentDue extends Bill {
  number: string;
  deadline: string;
  isRenewal: boolean;
  url: string;
}

export interface NextCharge extends Money {
  name: string;
  /** False if there is no card to charge, and a link will be mailed instead. */
  isCharged: boolean;
}

/** What each kind of notice says. It is stored as JSON, so its times are ISO 8601. */
export interface Facts {
  LICENSE_ISSUED: Licensed & { validFrom: string; validUntil: string | null; seats: number };
  TRIAL_ENDING: Licensed & { endsAt: string; days: number; next: NextCharge | null };
  RENEWAL_DUE: Licensed & { endsAt: string; next: NextCharge };
  LICENSE_EXPIRING: Licensed & { endsAt: string; days: number };
  GRACE_BEGAN: Licensed & { endsAt: string; graceUntil: string };
  LICENSE_EXPIRED: Licensed & { endsAt: string };
  QUOTA_REACHED: Licensed & {
    metric: string;
    resource: string | null;
    limit: number;
    resetsAt: string | null;
  };
  NEW_DEVICE: Licensed & { device: string | null; at: string };
  RECEIPT: Bill & {
    name: string;
    paidAt: string;
    number: string | null;
    vat: number | null;
    url: string | null;
  };
  REFUND: Money & { name: string; credit: number };
  DEPOSIT_INSTRUCTIONS: Money & {
    name: string;
    deadline: string;
    isVirtual: boolean;
    accounts: { bank: Names; number: string; holder: string | null; instructions: string | null }[];
  };
  PAYMENT_REQUESTED: PaymentDue;
  PAYMENT_FAILED: PaymentDue & { nextTry: string };
  SUBSCRIPTION_UNPAID: { name: string };
  CANCELLATION: { name: string; endsAt: string; isOver: boolean };
  DOWNGRADE_WARNING: { name: string; to: string; at: string; losses: Losses };
}

export type NoticeKind = keyof Facts;
export type Content = { [Kind in NoticeKind]: { kind: Kind; facts: Facts[Kind] } }[NoticeKind];

export type Preference = 'expiryReminders' | 'newDeviceAlerts' | 'quotaAlerts';

/** The preference that turns a kind's mail off. Mail about money has none. */
const PREFERENCE_OF: Record<NoticeKind, Preference | null> = {
  LICENSE_ISSUED: null,
  TRIAL_ENDING: 'expiryReminders',
  RENEWAL_DUE: 'expiryReminders',
  LICENSE_EXPIRING: 'expiryReminders',
  GRACE_BEGAN: 'expiryReminders',
  LICENSE_EXPIRED: 'expiryReminders',
  QUOTA_REACHED: 'quotaAlerts',
  NEW_DEVICE: 'newDeviceAlerts',
  RECEIPT: null,
  REFUND: null,
  DEPOSIT_INSTRUCTIONS: null,
  PAYMENT_REQUESTED: null,
  PAYMENT_FAILED: null,
  SUBSCRIPTION_UNPAID: null,
  CANCELLATION: null,
  DOWNGRADE_WARNING: null,
};

export const NOTICE_KINDS = Object.keys(PREFERENCE_OF) as NoticeKind[];

/** Nobody's card is charged for a trial without a warning. */
export function preferenceOf({ kind, facts }: Content): Preference | null {
  return kind === 'TRIAL_ENDING' && facts.next ? null : PREFERENCE_OF[kind];
}

/** The records that a notice leads to. */
export interface Links {
  licenseId?: string;
  subscriptionId?: string;
  orderId?: string;
  invoiceId?: string;
}

export interface Draft extends Owner {
  /** Names the occasion: no two notices share it, and a notice is true while its source still gives it. */
  key: string;
  content: Content;
  links: Links;
}

export const MAIL_STATUSES = ['PENDING', 'SENT', 'TURNED_OFF', 'OUTDATED', 'FAILED'] as const;
export type MailStatus = (typeof MAIL_STATUSES)[number];

const [FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS] = [5, 300];

/** It is tried for as long as it is true. */
export function secondsUntilRetry(attempts: number): number {
  return Math.min(FIRST_WAIT_SECONDS * 2 ** (attempts - 1), LONGEST_WAIT_SECONDS);
}
