import { Injectable } from '@nestjs/common';
import {
  DepositReversed,
  isSale,
  OrderFulfilled,
  OrderRefunded,
  type OrderState,
  type Sale,
  SalesFacts,
} from '#billing';
import { Database, DomainEvents } from '#platform';
import { type Commission, type Entry, type EntryKind, nextMovement } from '../domain/commission.js';
import type { Referral } from '../domain/referral.js';
import { earnedBy } from '../domain/rule.js';
import { CommissionEntryEntity } from '../infrastructure/commission.entities.js';
import { CommissionRules } from './commission-rules.js';
import { PartnerDirectory } from './partner-directory.js';
import { Referrals } from './referrals.js';

/** Writes the ledger, in the transaction that records an order's money and under that order's lock. */
@Injectable()
export class Accruals {
  constructor(
    private readonly database: Database,
    private readonly referrals: Referrals,
    private readonly directory: PartnerDirectory,
    private readonly rules: CommissionRules,
    private readonly sales: SalesFacts,
    events: DomainEvents,
  ) {
    events.on(OrderFulfilled, ({ order, at }) => this.accrue(order, at));
    events.on(OrderRefunded, ({ order, change }) => this.reverse('REFUND', order, change.at));
    events.on(DepositReversed, ({ order, change }) => this.reverse('DEPOSIT_REVERSAL', order, change.at));
  }

  private async accrue(order: Readonly<OrderState>, at: Date): Promise<void> {
    const referral = await this.referrals.attribute(order, at);
    if (!referral || !isSale(order)) return;
    // A deposit that comes again earns what it did the first time.
    const last = await this.lastEntry(order.id);
    const commission = last ?? (await this.commissionOn(order, referral, at));
    if (commission) await this.post('ACCRUAL', commission, last, order, at);
  }

  private async reverse(kind: EntryKind, order: Readonly<OrderState>, at: Date): Promise<void> {
    const last = await this.lastEntry(order.id);
    if (last) await this.post(kind, last, last, order, at);
  }

  private async commissionOn(sale: Sale, referral: Referral, at: Date): Promise<Commission | null> {
    const { id: orderId, name: orderName, planId, currency, planChange } = sale;
    const partner = await this.directory.get(referral.partnerId);
    if (!partner.isActive || (await this.referrals.isOwnPurchase(partner, sale))) return null;
    const rule = await this.rules.inEffect(
      { kind: partner.kind, partnerId: partner.id, planId, currency },
      at,
    );
    if (!rule) return null;
    const { gross, net: base } = await this.sales.proceedsOf(sale);
    const earned = earnedBy(rule, base, planChange === null || planChange.replaced !== undefined);
    if (earned === 0) return null;
    return {
      ...{ partnerId: partner.id, referralId: referral.id, orderId, orderName, currency },
      ...{ gross, base, earned, earnedAt: at },
      rule: { id: rule.id, type: rule.type, value: rule.value },
    };
  }

  private async post(
    kind: EntryKind,
    commission: Commission,
    last: Entry | undefined,
    order: Readonly<OrderState>,
    createdAt: Date,
  ): Promise<void> {
    const movement = nextMovement(kind, commission, last, order);
    if (movement)
      await this.database.append(CommissionEntryEntity, { ...commission, ...movement, createdAt });
  }

  private async lastEntry(orderId: string): Promise<Entry | undefined> {
    return (
      await this.database.find(CommissionEntryEntity, { where: { orderId }, order: { step: 'DESC' } })
    )[0];
  }
}
