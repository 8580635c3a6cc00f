import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  AuditTrail,
  Clock,
  Database,
  given,
  Idempotency,
  type Page,
  type PageRequest,
  paginate,
} from '#platform';
import { Conflict, type Currency, NotFound } from '#platform/domain';
import type { Payout } from '../domain/commission.js';
import { PayoutEntity } from '../infrastructure/commission.entities.js';
import { PartnerEntity } from '../infrastructure/partner.entities.js';
import { PartnerDirectory } from './partner-directory.js';

type Money = Pick<Payout, 'amount' | 'currency'>;

export interface NewPayout extends Money {
  partnerId: string;
  earnedBefore?: Date;
  reference?: string;
}

export interface Due {
  partnerId: string;
  amounts: Money[];
}

/**
 * The entries that a payout would settle. The cut-off holds back whole orders, so an accrual is never
 * paid without its reversals, and it holds back nothing of an order that has been paid for before.
 */
function payable(earnedBefore: string): string {
  return `
    FROM partners.commission_entries AS e
    WHERE NOT EXISTS (SELECT FROM partners.payout_items AS i WHERE i.entry_id = e.id)
      AND (e.earned_at < ${earnedBefore} OR EXISTS (
        SELECT FROM partners.commission_entries AS o JOIN partners.payout_items AS i ON i.entry_id = o.id
        WHERE o.order_id = e.order_id))`;
}

const NO_CUT_OFF = 'infinity';

const DUE = `
  SELECT e.partner_id AS "partnerId", e.currency, sum(e.amount)::bigint AS amount
  ${payable('$1')} AND e.partner_id = ANY($2) GROUP BY 1, 2 HAVING sum(e.amount) > 0 ORDER BY 2`;

const SETTLE = `
  WITH settled AS (SELECT e.id, e.amount ${payable('$1')} AND e.partner_id = $2 AND e.currency = $3),
    items AS (INSERT INTO partners.payout_items (entry_id, payout_id) SELECT id, $4 FROM settled)
  SELECT coalesce(sum(amount), 0)::bigint AS amount FROM settled`;

/** Records what finance has paid. The money itself moves outside the server. */
@Injectable()
export class Payouts {
  constructor(
    private readonly database: Database,
    private readonly idempotency: Idempotency,
    private readonly audit: AuditTrail,
    private readonly directory: PartnerDirectory,
    private readonly clock: Clock,
  ) {}

  async due({
    partnerId,
    earnedBefore,
    ...page
  }: PageRequest & { partnerId?: string; earnedBefore?: Date }): Promise<Page<Due>> {
    const cutOff = earnedBefore ?? NO_CUT_OFF;
    const query = this.database
      .table(PartnerEntity)
      .createQueryBuilder('partner')
      .where(given({ id: partnerId }))
      .andWhere(
        `EXISTS (SELECT ${payable(':cutOff')} AND e.partner_id = "partner"."id" GROUP BY e.currency HAVING sum(e.amount) > 0)`,
        { cutOff },
      );
    const { items, nextCursor } = await paginate(query, page);
    const sums = await this.database.query<Money & { partnerId: string }>(DUE, [
      cutOff,
      items.map(({ id }) => id),
    ]);
    return {
      items: items.map(({ id }) => ({ partnerId: id, amounts: sums.filter((sum) => sum.partnerId === id) })),
      nextCursor,
    };
  }

  async record(request: NewPayout, key: string | undefined): Promise<Payout> {
    const { partnerId, amount, currency, earnedBefore, reference = null } = request;
    const id = await this.idempotency.once({ scope: 'commission-payout', key, request }, async () => {
      await this.directory.get(partnerId);
      await this.database.lockName(`commission payouts ${partnerId}`);
      const payout = {
        id: randomUUID(),
        partnerId,
        amount,
        currency,
        reference,
        createdAt: this.clock.now(),
      };
      await this.database.append(PayoutEntity, payout);
      // One statement picks, marks and adds up, so an entry that arrives meanwhile is in all three or in none.
      const values = [earnedBefore ?? NO_CUT_OFF, partnerId, currency, payout.id];
      const [settled] = await this.database.query<{ amount: number }>(SETTLE, values);
      if (settled?.amount !== amount) throw mismatch(settled?.amount ?? 0, currency);
      await this.audit.recordCreation('commission-payout', payout);
      return payout.id;
    });
    return this.get(id);
  }

  async get(id: string): Promise<Payout> {
    const [payout] = await this.database.find(PayoutEntity, { where: { id } });
    if (!payout) throw new NotFound('PAYOUT_NOT_FOUND', `No payout has the id ${id}.`);
    return payout;
  }

  search({
    partnerId,
    currency,
    ...page
  }: PageRequest & { partnerId?: string; currency?: Currency }): Promise<Page<Payout>> {
    const query = this.database.table(PayoutEntity).createQueryBuilder('payout');
    return paginate(query.where(given({ partnerId, currency })), page);
  }
}

function mismatch(due: number, currency: Currency): Conflict {
  if (due <= 0) return new Conflict('NOTHING_TO_PAY', `Nothing is due in ${currency}.`, { due, currency });
  const message = `${due} (minor units of ${currency}) is due now. Nothing was marked paid.`;
  return new Conflict('PAYOUT_AMOUNT_MISMATCH', message, { due, currency });
}
