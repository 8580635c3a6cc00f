import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database, given, type Page, type PageRequest, paginate } from '#platform';
import type { Currency } from '#platform/domain';
import type { Entry, EntryKind } from '../domain/commission.js';
import type { Customer } from '../domain/referral.js';
import { type StatedRate, statedRate } from '../domain/rule.js';
import { CommissionEntryEntity, PayoutItemEntity } from '../infrastructure/commission.entities.js';
import { Portfolios, type ReferralReport } from './portfolios.js';

export const ENTRY_STATUSES = ['PENDING', 'PAID'] as const;
export type EntryStatus = (typeof ENTRY_STATUSES)[number];

export interface EntrySearch extends PageRequest {
  partnerId?: string;
  orderId?: string;
  payoutId?: string;
  kind?: EntryKind;
  currency?: Currency;
  status?: EntryStatus;
  from?: Date;
  to?: Date;
}

export interface EntryReport extends Omit<Entry, 'rule'> {
  rule: StatedRate & { id: string };
  status: EntryStatus;
  payoutId: string | null;
  customer: Customer;
}

export interface Earnings {
  partnerId: string;
  currency: Currency;
  pending: number;
  paid: number;
}

const EARNINGS = `
  SELECT e.partner_id AS "partnerId", e.currency,
    coalesce(sum(e.amount) FILTER (WHERE i.payout_id IS NULL), 0)::bigint AS pending,
    coalesce(sum(e.amount) FILTER (WHERE i.payout_id IS NOT NULL), 0)::bigint AS paid
  FROM partners.commission_entries AS e LEFT JOIN partners.payout_items AS i ON i.entry_id = e.id
  WHERE e.partner_id = ANY($1) GROUP BY 1, 2 ORDER BY 2`;

const ITS_ITEM = 'SELECT FROM partners.payout_items AS i WHERE i.entry_id = entry.id';

/** Reads the commission ledger. */
@Injectable()
export class Ledger {
  constructor(
    private readonly database: Database,
    private readonly portfolios: Portfolios,
  ) {}

  /** One row for each partner and currency. */
  earnings(partnerIds: string[]): Promise<Earnings[]> {
    return this.database.query<Earnings>(EARNINGS, [partnerIds]);
  }

  async search({
    limit,
    cursor,
    status,
    payoutId,
    from,
    to,
    ...filters
  }: EntrySearch): Promise<Page<EntryReport>> {
    const query = this.database
      .table(CommissionEntryEntity)
      .createQueryBuilder('entry')
      .where(given(filters));
    if (status) query.andWhere(`${status === 'PAID' ? '' : 'NOT'} EXISTS (${ITS_ITEM})`);
    if (payoutId) query.andWhere(`EXISTS (${ITS_ITEM} AND i.payout_id = :payoutId)`, { payoutId });
    if (from) query.andWhere('entry.createdAt >= :from', { from });
    if (to) query.andWhere('entry.createdAt < :to', { to });
    const { items, nextCursor } = await paginate(query, { limit, cursor });
    return { items: await this.reports(items), nextCursor };
  }

  private async reports(entries: Entry[]): Promise<EntryReport[]> {
    const items = await this.database.find(PayoutItemEntity, {
      where: { entryId: In(entries.map(({ id }) => id)) },
    });
    const referrals = await this.portfolios.byIds(entries.map(({ referralId }) => referralId));
    return entries.map((entry) => {
      const payoutId = items.find(({ entryId }) => entryId === entry.id)?.payoutId ?? null;
      return {
        ...entry,
        payoutId,
        status: payoutId === null ? 'PENDING' : 'PAID',
        rule: { id: entry.rule.id, ...statedRate(entry.rule) },
        customer: (referrals.get(entry.referralId) as ReferralReport).customer,
      };
    });
  }
}
