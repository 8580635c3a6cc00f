import { Injectable } from '@nestjs/common';
import { In, IsNull, MoreThanOrEqual, Not } from 'typeorm';
import { Database } from '#platform';
import type { BankDetails } from '../domain/bank-transfer.js';
import { billFor } from '../domain/bill.js';
import type { Invoice } from '../domain/invoices/invoice.js';
import { sumOf } from '../domain/lines.js';
import type { OrderState } from '../domain/orders/order-state.js';
import type { Payment } from '../domain/orders/payment.js';
import { periodEnd } from '../domain/subscriptions/interval.js';
import type { SubscriptionState } from '../domain/subscriptions/subscription-state.js';
import { InvoiceEntity } from '../infrastructure/invoices/invoice.entities.js';
import { OrderEntity, PaymentEntity } from '../infrastructure/order.entities.js';
import { SavedCardEntity } from '../infrastructure/saved-card.entity.js';
import { StorePurchaseEntity } from '../infrastructure/stores/store.entities.js';
import { SubscriptionEntity } from '../infrastructure/subscription.entity.js';
import { CARD_CURRENCY } from '../infrastructure/toss/toss-cards.js';
import { BankAccounts } from './bank/bank-accounts.js';

export { bankNameOf } from '../infrastructure/toss/toss-banks.js';

export interface NextRenewal {
  name: string;
  /** Before any of the owner's balance is applied. */
  amount: number;
  isCharged: boolean;
}

/** When a subscription's present period began, near enough to tell how long its periods are. */
export function lastPeriodStart(subscription: SubscriptionState): Date {
  return periodEnd({ ...subscription, anchorAt: subscription.paidThrough }, -1);
}

/** What other contexts may read of Billing's records. It locks nothing. */
@Injectable()
export class BillingFacts {
  constructor(
    private readonly database: Database,
    private readonly accounts: BankAccounts,
  ) {}

  async order(id: string): Promise<Readonly<OrderState> | undefined> {
    return (await this.database.find(OrderEntity, { where: { id } }))[0];
  }

  async payment(orderId: string): Promise<Readonly<Payment> | undefined> {
    return (await this.database.find(PaymentEntity, { where: { orderId } }))[0];
  }

  async invoice(where: { id: string } | { orderId: string; status: 'PAID' }): Promise<Invoice | undefined> {
    return (await this.database.find(InvoiceEntity, { where }))[0];
  }

  async subscription(where: { id: string } | { licenseId: string }): Promise<SubscriptionState | undefined> {
    return (await this.database.find(SubscriptionEntity, { where }))[0];
  }

  /** Whether an outside store's subscription pays for it, and has not been reported as over. */
  isRenewedByStore(licenseId: string): Promise<boolean> {
    return this.database
      .table(StorePurchaseEntity)
      .existsBy({ licenseId, standing: In(['PAID', 'CUT_SHORT']), paidUntil: Not(IsNull()) });
  }

  bankAccountsFor({ currency }: Pick<OrderState, 'currency'>): Promise<BankDetails[]> {
    return this.accounts.detailsFor(currency);
  }

  /** Whether a card was tried for the period that is due, and failed. */
  wasDeclined({ id: subscriptionId, paidThrough }: SubscriptionState): Promise<boolean> {
    const since = MoreThanOrEqual(paidThrough);
    return this.database
      .table(OrderEntity)
      .existsBy({ subscriptionId, kind: 'RENEWAL', status: 'FAILED', createdAt: since });
  }

  async nextRenewal(subscription: SubscriptionState): Promise<NextRenewal> {
    const { ownerId, currency, scheduledChange } = subscription;
    const next = { ...subscription, ...scheduledChange?.to };
    const isCharged =
      currency === CARD_CURRENCY &&
      (await this.database.table(SavedCardEntity).existsBy({ ownerId, removedAt: IsNull() }));
    return { name: next.name, amount: sumOf(billFor(next)), isCharged };
  }
}
