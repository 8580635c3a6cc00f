import { Injectable } from '@nestjs/common';
import { Clock, Database } from '#platform';
import type { Currency } from '#platform/domain';
import { PriceVersionEntity } from '../../infrastructure/price.entity.js';
import { SubscriptionEntity } from '../../infrastructure/subscription.entity.js';
import { Prices } from '../prices.js';
import { statusAtSql } from '../reports/subscription-filters.js';

interface Counts {
  subscriptionCount: number;
  openSubscriptionCount: number;
}

export type PriceVersionReport = PriceVersionEntity & Counts & { currency: Currency };

@Injectable()
export class PriceVersions {
  constructor(
    private readonly database: Database,
    private readonly prices: Prices,
    private readonly clock: Clock,
  ) {}

  /** Newest first. */
  async of(priceId: string): Promise<PriceVersionReport[]> {
    const { currency } = await this.prices.get(priceId);
    const versions = await this.database
      .table(PriceVersionEntity)
      .find({ where: { priceId }, order: { version: 'DESC' } });
    const counts = await this.database
      .table(SubscriptionEntity)
      .createQueryBuilder('s')
      .select(`CAST(s.makeup ->> 'priceVersion' AS integer)`, 'version')
      .addSelect('CAST(count(*) AS integer)', 'subscriptionCount')
      .addSelect(
        `CAST(count(*) FILTER (WHERE ${statusAtSql(':now')} NOT IN ('CANCELED', 'EXPIRED')) AS integer)`,
        'openSubscriptionCount',
      )
      .where({ priceId })
      .setParameter('now', this.clock.now())
      .groupBy('1')
      .getRawMany<Counts & { version: number }>();
    return versions.map((row) => ({
      ...{ ...row, currency, subscriptionCount: 0, openSubscriptionCount: 0 },
      ...counts.find(({ version }) => version === row.version),
    }));
  }
}
