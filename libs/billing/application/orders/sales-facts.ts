import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import { includedVat } from '../../domain/invoices/vat.js';
import type { OrderState } from '../../domain/orders/order-state.js';
import { renewsItself } from '../../domain/subscriptions/subscription-state.js';
import { BillingSettings } from '../../infrastructure/billing-settings.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';

const PREPAID = `
  SELECT coalesce(-sum(e.amount), 0)::bigint AS amount
  FROM billing.credit_entries AS e JOIN billing.credit_lots AS l ON l.id = e.lot_id
  WHERE e.order_id = $1 AND e.kind IN ('SPEND', 'RETURN') AND l.source = 'TOP_UP'`;

/** What those who share in sales need to know of them. It locks nothing. */
@Injectable()
export class SalesFacts {
  constructor(
    private readonly database: Database,
    private readonly settings: BillingSettings,
  ) {}

  /**
   * The buyer's own money in a paid order, with and without VAT. Granted credit was never money, and
   * credit from a plan change is money that an earlier order brought.
   */
  async proceedsOf(order: Readonly<OrderState>): Promise<{ gross: number; net: number }> {
    const [prepaid] =
      order.creditApplied > 0 ? await this.database.query<{ amount: number }>(PREPAID, [order.id]) : [];
    const gross = order.amount + (prepaid?.amount ?? 0);
    return { gross, net: gross - includedVat(gross, this.settings.vatRates[order.currency]) };
  }

  /** Those of the licences whose subscription renews itself. */
  async selfRenewing(licenseIds: string[]): Promise<Set<string>> {
    const found = await this.database.find(SubscriptionEntity, { where: { licenseId: In(licenseIds) } });
    return new Set(found.filter(renewsItself).map(({ licenseId }) => licenseId));
  }
}
