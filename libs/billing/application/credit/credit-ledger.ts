import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In, IsNull, LessThanOrEqual, MoreThan, Or } from 'typeorm';
import {
  AuditTrail,
  Clock,
  Database,
  DomainEvents,
  given,
  type Page,
  type PageRequest,
  paginate,
  Sweeps,
  Transactions,
} from '#platform';
import type { Currency, Owner } from '#platform/domain';
import { CreditPosted } from '../../domain/credit-events.js';
import type { CreditEntry, CreditLot, EntryKind } from '../../domain/credit.js';
import { sumOf } from '../../domain/lines.js';
import { CreditEntryEntity, CreditLotEntity } from '../../infrastructure/credit.entities.js';

export type Cause = Partial<Pick<CreditEntry, 'orderId' | 'reason'>>;
export type NewLot = Owner &
  Pick<CreditLot, 'currency' | 'source'> &
  Partial<Pick<CreditLot, 'id' | 'expiresAt'>>;

export interface Balance {
  currency: Currency;
  amount: number;
  lots: CreditLot[];
}

const EXPIRIES_AT_ONCE = 100;
/** PostgreSQL puts null, which is "never", last. */
const SPENDING_ORDER = { expiresAt: 'ASC', createdAt: 'ASC', id: 'ASC' } as const;

/** Owners' balances. A lot changes only together with an entry, under the lot's lock. */
@Injectable()
export class CreditLedger {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly events: DomainEvents,
    private readonly clock: Clock,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'credit-expiry', everySeconds: 60, step: () => this.expireDue() });
  }

  async balances(ownerId: string): Promise<Balance[]> {
    const where = { ownerId, ...spendableAt(this.clock.now()) };
    const all = await this.database.table(CreditLotEntity).find({ where, order: SPENDING_ORDER });
    return [...new Set(all.map(({ currency }) => currency))].sort().map((currency) => {
      const lots = all.filter((lot) => lot.currency === currency);
      return { currency, amount: remainingIn(lots), lots };
    });
  }

  entries({
    ownerId,
    currency,
    ...page
  }: PageRequest & { ownerId: string; currency?: Currency }): Promise<Page<CreditEntry>> {
    const query = this.database.table(CreditEntryEntity).createQueryBuilder('entry');
    return paginate(query.where(given({ ownerId, currency })), page);
  }

  /** Earliest expiry first. */
  lockSpendable(
    { ownerId, currency }: Pick<CreditLot, 'ownerId' | 'currency'>,
    now: Date,
  ): Promise<CreditLot[]> {
    const where = { ownerId, currency, ...spendableAt(now) };
    return this.database.lock(CreditLotEntity, { where, order: SPENDING_ORDER });
  }

  async lock(id: string): Promise<CreditLot | undefined> {
    return (await this.database.lock(CreditLotEntity, { where: { id } }))[0];
  }

  async open(details: NewLot, amount: number, cause: Cause): Promise<CreditLot> {
    const { id = randomUUID(), ownerType, ownerId, currency, source, expiresAt = null } = details;
    const empty = { remaining: 0, owed: 0, createdAt: this.clock.now() };
    const lot = { ...empty, id, ownerType, ownerId, currency, source, expiresAt };
    await this.post(lot, source, amount, cause);
    return lot;
  }

  /** How much an order holds of credit that expires, and when the last of that does. */
  async expiringSpentOn(orderId: string): Promise<{ amount: number; expiresAt: Date | null }> {
    const [spent] = await this.database.query<{ amount: number; expiresAt: Date | null }>(
      `SELECT coalesce(-sum(e.amount), 0)::bigint AS amount, max(l.expires_at) AS "expiresAt"
       FROM billing.credit_entries AS e JOIN billing.credit_lots AS l ON l.id = e.lot_id
       WHERE e.order_id = $1 AND e.kind IN ('SPEND', 'RETURN') AND l.expires_at IS NOT NULL`,
      [orderId],
    );
    return spent ?? { amount: 0, expiresAt: null };
  }

  /** What a lot has been given, less what has been taken back or is owed. Spending does not change it. */
  async outstanding({ id: lotId, source, owed }: CreditLot): Promise<number> {
    const kind = In([source, 'WITHDRAWAL', 'EXPIRY']);
    return sumOf(await this.database.table(CreditEntryEntity).findBy({ lotId, kind })) - owed;
  }

  /** What comes into a lot first pays off what is owed on it. */
  async post(lot: CreditLot, kind: EntryKind, amount: number, cause: Cause): Promise<void> {
    if (amount === 0) return;
    const [{ id: lotId, ownerId, currency }, at] = [lot, this.clock.now()];
    const [orderId, reason] = [cause.orderId ?? null, cause.reason ?? null];
    const paidOff = amount > 0 ? Math.min(lot.owed, amount) : 0;
    lot.remaining += amount;
    lot.owed -= paidOff;
    await this.database.store(CreditLotEntity, lot);
    await this.database.append(CreditEntryEntity, {
      lotId,
      ownerId,
      currency,
      kind,
      amount,
      orderId,
      reason,
      createdAt: at,
    });
    await this.audit.record(`credit.${kind.toLowerCase().replace('_', '-')}`, {
      ...{ at, targetType: 'credit', targetId: lotId, userId: ownerId, reason: cause.reason ?? undefined },
      before: { remaining: lot.remaining - amount },
      after: { remaining: lot.remaining, amount, currency, orderId },
    });
    await this.events.dispatch(new CreditPosted(lot, { kind, amount, orderId }, at));
    await this.post(lot, 'WITHDRAWAL', -paidOff, { orderId });
  }

  /** Takes what is there, and answers how much more was wanted. That stays owed. */
  async withdraw(lot: CreditLot, amount: number, cause: Cause): Promise<number> {
    const shortfall = Math.max(amount - lot.remaining, 0);
    lot.owed += shortfall;
    await this.database.store(CreditLotEntity, lot);
    await this.post(lot, 'WITHDRAWAL', shortfall - amount, cause);
    return shortfall;
  }

  /** Only writes it down: an expired lot is unspendable whether or not this has run. */
  private expireDue(): Promise<boolean> {
    return this.transactions.run(async () => {
      const where = { remaining: MoreThan(0), expiresAt: LessThanOrEqual(this.clock.now()) };
      const lots = await this.database.lock(
        CreditLotEntity,
        { where, take: EXPIRIES_AT_ONCE },
        'skip_locked',
      );
      for (const lot of lots) await this.post(lot, 'EXPIRY', -lot.remaining, {});
      return lots.length === EXPIRIES_AT_ONCE;
    });
  }
}

export function remainingIn(lots: CreditLot[]): number {
  return sumOf(lots.map(({ remaining }) => ({ amount: remaining })));
}

function spendableAt(now: Date): object {
  return { remaining: MoreThan(0), expiresAt: Or(IsNull(), MoreThan(now)) };
}
