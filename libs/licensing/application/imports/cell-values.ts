import { isEmailAddress } from '#platform';
import { MAX_SEATS } from '../../domain/allowance.js';
import { Unreadable, wordOf } from '../../domain/imports/cells.js';
import { USAGE_CATEGORIES, type UsageCategory } from '../../domain/policy.js';

const STANDINGS = {
  live: /^(?:active|pending|valid|paid|trial|활성|정상|유효|사용|사용중|이용중|대기)$/,
  expired: /^(?:expired|expiredgrace|expiredhard|만료|만료됨)$/,
  withdrawn: /^(?:revoked|suspended|refunded|정지|중지|회수|환불)$/,
};
type Standing = keyof typeof STANDINGS;

/** Also as a mail program copies it: `Kim <kim@example.com>` or `mailto:kim@example.com`. */
export function readAddress(text: string): string {
  const address = text.replace(/^[^<@]*<([^<>]+)>$|^mailto:(.+)$/i, '$1$2').toLowerCase();
  if (!isEmailAddress(address)) throw new Unreadable('is not an e-mail address');
  return address;
}

export function readSeats(text: string): number {
  const [, digits = ''] = /^(\d+|\d\d?,\d{3})(?:\.00?)? ?[개명석]?$/.exec(text) ?? [];
  const seats = Number(digits.replace(',', ''));
  if (seats < 1 || seats > MAX_SEATS) throw new Unreadable(`is not a whole number from 1 to ${MAX_SEATS}`);
  return seats;
}

export function readUsageCategory(text: string): UsageCategory {
  const category = USAGE_CATEGORIES.find((known) => known === text.toUpperCase());
  if (!category) throw new Unreadable(`is not one of ${USAGE_CATEGORIES.join(', ')}`);
  return category;
}

/** "Cancelled" is not known on purpose: it may or may not run to the end of its paid time. */
export function readStanding(text: string): Standing {
  const standing = (Object.keys(STANDINGS) as Standing[]).find((name) => STANDINGS[name].test(wordOf(text)));
  if (!standing)
    throw new Unreadable(
      'does not say whether the licence holds. Write ACTIVE, EXPIRED or REVOKED, or rename the column to ignore it',
    );
  return standing;
}
