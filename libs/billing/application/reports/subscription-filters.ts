import type { SelectQueryBuilder } from 'typeorm';
import { given, type Sort, type SortOrder } from '#platform';
import type { Currency, OwnerType } from '#platform/domain';
import type { SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { SUBSCRIPTION_STATUSES } from '../../domain/subscriptions/transitions.js';

/** Clients know PENDING too. No subscription has it, because none exists before its first order is paid. */
export const SEARCHABLE_STATUSES = ['PENDING', ...SUBSCRIPTION_STATUSES] as const;
export type SearchableStatus = (typeof SEARCHABLE_STATUSES)[number];

export const SUBSCRIPTION_SORTS = ['createdAt', 'currentPeriodEnd', 'amount', 'nextChargeAt'] as const;
export type SubscriptionSort = (typeof SUBSCRIPTION_SORTS)[number];

export interface SubscriptionFilter {
  ownerId?: string;
  ownerType?: OwnerType;
  productId?: string;
  priceId?: string;
  currency?: Currency;
  status?: SearchableStatus;
  autoRenew?: boolean;
  renewsBefore?: Date;
  sort?: SubscriptionSort;
  order?: SortOrder;
}

// These repeat the rules of subscription-state.ts, for rows of billing.subscriptions named `s`.
const IN_USE = `s.status IN ('TRIAL', 'ACTIVE', 'PAST_DUE')`;
const RENEWS_ITSELF = `(s.status NOT IN ('CANCELED', 'EXPIRED') AND s.auto_renew AND s.cancellation IS NULL)`;
const DUE_AT = 'coalesce(s.retry_at, s.paid_through)';

/** `now` is the parameter that holds the time. */
export function statusAtSql(now: string): string {
  return `
    CASE WHEN NOT ${IN_USE} OR ${now} < s.paid_through OR ${RENEWS_ITSELF} THEN s.status
    WHEN s.cancellation IS NULL THEN 'EXPIRED' ELSE 'CANCELED' END`;
}

const SORT_KEYS: Record<SubscriptionSort, Omit<Sort<SubscriptionState>, 'name' | 'order'>> = {
  createdAt: { sql: 's.created_at', type: 'time', of: ({ createdAt }) => createdAt },
  currentPeriodEnd: { sql: 's.paid_through', type: 'time', of: ({ paidThrough }) => paidThrough },
  amount: { sql: 's.amount', type: 'integer', of: ({ amount }) => amount },
  nextChargeAt: { sql: DUE_AT, type: 'time', of: ({ retryAt, paidThrough }) => retryAt ?? paidThrough },
};

export function sortOf({ sort, order, renewsBefore }: SubscriptionFilter): Sort<SubscriptionState> {
  const name = sort ?? (renewsBefore ? 'nextChargeAt' : 'createdAt');
  return { ...SORT_KEYS[name], name, order: order ?? (name === 'nextChargeAt' ? 'ASC' : 'DESC') };
}

/** The query's alias must be `s`. */
export function applyFilter(
  query: SelectQueryBuilder<SubscriptionState>,
  filter: SubscriptionFilter,
  now: Date,
): void {
  const { ownerId, ownerType, productId, priceId, currency, status, autoRenew, renewsBefore, sort } = filter;
  query.where(given({ ownerId, ownerType, productId, priceId, currency }));
  if (status) query.andWhere(`${statusAtSql(':now')} = :status`, { now, status });
  if (autoRenew !== undefined) query.andWhere(`${RENEWS_ITSELF} = :autoRenew`, { autoRenew });
  if (renewsBefore || sort === 'nextChargeAt') query.andWhere(`${IN_USE} AND ${RENEWS_ITSELF}`);
  if (renewsBefore) query.andWhere(`${DUE_AT} < :renewsBefore`, { renewsBefore });
}
