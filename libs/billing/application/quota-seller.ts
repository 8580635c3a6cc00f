import { Injectable } from '@nestjs/common';
import { Organizations, Users } from '#identity';
import { type Alternative, type LicenseState, type Period, type Seller, SellerHook } from '#licensing';
import { Database } from '#platform';
import type { Currency } from '#platform/domain';
import { amountOf, extentOf, fitted } from '../domain/makeup.js';
import type { Item } from '../domain/orders/new-order.js';
import { compareCost } from '../domain/subscriptions/cost.js';
import { type Pause, usedUntil } from '../domain/subscriptions/pause.js';
import { isRunning } from '../domain/subscriptions/subscription-state.js';
import { SubscriptionEntity } from '../infrastructure/subscription.entity.js';
import { Catalog } from './catalog.js';
import { ChangeTargets } from './plan-changes/change-targets.js';

type Candidate = Pick<Item, 'planId' | 'policy' | 'priceId' | 'amount' | 'interval' | 'makeup'>;

interface PeriodRow {
  orderId: string | null;
  nextStart: Date | null;
  paidThrough: Date;
  pause: Pause | null;
}

const PERIOD_AT = `
  SELECT pause, paid_through AS "paidThrough",
    (SELECT order_id FROM billing.paid_periods WHERE license_id = $1 AND starts_at <= $2
     ORDER BY starts_at DESC LIMIT 1) AS "orderId",
    (SELECT min(starts_at) FROM billing.paid_periods WHERE license_id = $1 AND starts_at > $2) AS "nextStart"
  FROM billing.subscriptions WHERE license_id = $1`;

const BOUGHT_FROM = `
  SELECT max(starts_at) AS "startsAt" FROM billing.paid_periods WHERE license_id = $1 AND starts_at <= $2`;

/** Tells Licensing's quotas about billing periods and what is on sale. */
@Injectable()
export class QuotaSeller implements Seller {
  constructor(
    private readonly database: Database,
    private readonly catalog: Catalog,
    private readonly targets: ChangeTargets,
    private readonly users: Users,
    private readonly organizations: Organizations,
    hook: SellerHook,
  ) {
    hook.seller = this;
  }

  /**
   * A period is known by its order, which a pause does not change, and lasts until the next paid one
   * starts: grace brings no allowance that nobody paid for.
   */
  async periodOf({ id }: LicenseState, now: Date): Promise<Period | null> {
    const periodAt = async (at: Date): Promise<PeriodRow | undefined> =>
      (await this.database.query<PeriodRow>(PERIOD_AT, [id, at], 'billing-period-at'))[0];
    const present = await periodAt(now);
    const row = present?.pause ? await periodAt(usedUntil(present.pause, now)) : present;
    if (!row) return null;
    const end = row.nextStart ?? row.paidThrough;
    return { key: row.orderId ?? 'unpaid', endsAt: row.pause === null && end > now ? end : null };
  }

  async boughtFrom({ id }: LicenseState, now: Date): Promise<Date | null> {
    const [row] = await this.database.query<{ startsAt: Date | null }>(BOUGHT_FROM, [id, now], 'bought-from');
    return row?.startsAt ?? null;
  }

  async alternativesTo(license: LicenseState): Promise<Alternative[]> {
    const subscription = await this.database.table(SubscriptionEntity).findOneBy({ licenseId: license.id });
    const currency = subscription?.currency ?? (await this.currencyOf(license));
    const candidates: Candidate[] =
      subscription && isRunning(subscription)
        ? await this.targets.all(subscription, license)
        : await this.onSale(license, currency);
    return candidates.sort(compareCost).map(({ planId, policy, priceId, amount, interval, makeup }) => ({
      scope: { policy, ...extentOf(makeup) },
      // Another free licence is no answer to a free one that is used up.
      isSeparate: !subscription && license.isFree && amount > 0,
      suggestion: {
        ...{ planId, planCode: policy.planCode, planName: policy.planName },
        ...{ priceId, quantity: makeup.quantity, amount, currency, interval },
      },
    }));
  }

  private async onSale({ productId, seats }: LicenseState, currency: Currency): Promise<Candidate[]> {
    return (await this.catalog.itemsOf(productId, currency)).map((item) => {
      const makeup = { ...item.makeup, quantity: fitted(seats, item.makeup.bands) };
      return { ...item, makeup, amount: amountOf(makeup) };
    });
  }

  private async currencyOf({ ownerType, ownerId }: LicenseState): Promise<Currency> {
    const { countryCode } = await (ownerType === 'ORG' ? this.organizations : this.users).get(ownerId);
    return (await this.users.countries()).find(({ code }) => code === countryCode)?.currency ?? 'KRW';
  }
}
