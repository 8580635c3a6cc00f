import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Plans } from '#licensing';
import {
  AuditTrail,
  Clock,
  Database,
  given,
  type Page,
  type PageRequest,
  paginate,
  Transactions,
} from '#platform';
import { type Currency, InvalidInput, NotFound } from '#platform/domain';
import type { Interval } from '../domain/subscriptions/interval.js';
import { PriceEntity } from '../infrastructure/price.entity.js';

import { CARD_CURRENCY } from '../infrastructure/toss/toss-cards.js';

export type Price = Readonly<PriceEntity>;

export interface NewPrice {
  licensePlanId: string;
  name: string;
  description?: string;
  amount: number;
  currency: Currency;
  interval?: Interval | null;
  pausable?: boolean;
  trialDays?: number;
  trialNeedsCard?: boolean;
}

export type PriceEdit = Partial<
  Pick<
    PriceEntity,
    'name' | 'description' | 'amount' | 'pausable' | 'trialDays' | 'trialNeedsCard' | 'isActive'
  >
>;

@Injectable()
export class Prices {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly plans: Plans,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async create(request: NewPrice): Promise<Price> {
    const {
      description,
      interval = null,
      pausable = true,
      trialDays = 0,
      trialNeedsCard = false,
      ...details
    } = request;
    const { licenseType } = await this.plans.get(details.licensePlanId);
    if (licenseType === 'TRIAL')
      throw InvalidInput.of('licensePlanId', 'is a TRIAL plan, which is granted and not sold');
    if (licenseType === 'PERPETUAL' && interval)
      throw InvalidInput.of('interval', 'must be null for a PERPETUAL plan');

    const now = this.clock.now();
    const price = {
      ...details,
      id: randomUUID(),
      description: description ?? null,
      interval,
      pausable,
      trialDays,
      trialNeedsCard,
      isActive: true,
      createdAt: now,
      updatedAt: now,
    };
    return this.transactions.run(async () => {
      await this.store(price);
      await this.audit.recordCreation('price', price);
      return price;
    });
  }

  async edit(id: string, edit: PriceEdit): Promise<Price> {
    return this.transactions.run(async () => {
      const [price] = await this.database.lock(PriceEntity, { where: { id } });
      if (!price) throw priceNotFound(id);
      await this.audit.applyEdit<PriceEntity>('price', price, edit);
      await this.store(price);
      return price;
    });
  }

  async get(id: string): Promise<Price> {
    const price = await this.database.table(PriceEntity).findOneBy({ id });
    if (!price) throw priceNotFound(id);
    return price;
  }

  list({ licensePlanId, ...page }: PageRequest & { licensePlanId?: string }): Promise<Page<Price>> {
    return paginate(
      this.database.table(PriceEntity).createQueryBuilder('price').where(given({ licensePlanId })),
      page,
    );
  }

  active(currency: Currency | undefined): Promise<Price[]> {
    const where = given({ currency, isActive: true });
    return this.database
      .table(PriceEntity)
      .find({ where, order: { currency: 'ASC', amount: 'ASC', id: 'ASC' } });
  }

  private async store(price: PriceEntity): Promise<void> {
    if (price.trialDays > 0 && !price.interval)
      throw InvalidInput.of('trialDays', 'needs a price with an interval');
    if (price.trialNeedsCard && price.currency !== CARD_CURRENCY)
      throw InvalidInput.of(
        'trialNeedsCard',
        `needs a price in ${CARD_CURRENCY}, the currency of saved cards`,
      );
    await this.database.store(PriceEntity, price);
  }
}

function priceNotFound(id: string): NotFound {
  return new NotFound('PRICE_NOT_FOUND', `No price has the id ${id}.`);
}
