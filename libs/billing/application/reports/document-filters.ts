import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { Currency } from '#platform/domain';

/** What staff can narrow both orders and invoices by. */
export interface DocumentFilter {
  q?: string;
  currency?: Currency;
  from?: Date;
  to?: Date;
}

export function keepCreatedBetween(
  query: SelectQueryBuilder<ObjectLiteral>,
  { from, to }: DocumentFilter,
): void {
  if (from) query.andWhere(`${query.alias}.createdAt >= :from`, { from });
  if (to) query.andWhere(`${query.alias}.createdAt < :to`, { to });
}
