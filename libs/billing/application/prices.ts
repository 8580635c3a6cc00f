import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { type Plan, Plans } from '#licensing';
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
import {
  asStored,
  type Currency,
  difference,
  InvalidInput,
  NotFound,
  type Translations,
} from '#platform/domain';
import { checkedBands } from '../domain/makeup.js';
import type { Interval } from '../domain/subscriptions/interval.js';
import { PriceEntity, PriceVersionEntity } from '../infrastructure/price.entity.js';
import { CARD_CURRENCY } from '../infrastructure/toss/toss-cards.js';

export type Price = Readonly<PriceEntity>;

export interface NewPrice {
  licensePlanId: string;
  name: string;
  description?: string;
  translations?: Translations;
  amount: number;
  listAmount?: number | null;
  currency: Currency;
  interval?: Interval | null;
  pausable?: boolean;
  seatBands?: Parameters<typeof checkedBands>[0];
  trialDays?: number;
  trialNeedsCard?: boolean;
}

export type PriceEdit = Pick<NewPrice, 'interval' | 'seatBands'> &
  Partial<
    Pick<
      PriceEntity,
      | 'name'
      | 'description'
      | 'translations'
      | 'amount'
      | 'listAmount'
      | 'pausable'
      | 'trialDays'
      | 'trialNeedsCard'
      | 'isActive'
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
      translations = {},
      listAmount = null,
      interval = null,
      pausable = true,
      trialDays = 0,
      trialNeedsCard = false,
      ...details
    } = request;
    const now = this.clock.now();
    const price = {
      ...details,
      id: randomUUID(),
      version: 1,
      seatBands: checkedBands(details.seatBands ?? []),
      description: description ?? null,
      translations,
      listAmount,
      interval,
      pausable,
      trialDays,
      trialNeedsCard,
      isActive: true,
      createdAt: now,
      updatedAt: now,
    };
    return this.transactions.run(async () => {
      assertCanBePriced(await this.plans.get(price.licensePlanId), interval);
      await this.store(price);
      await this.audit.recordCreation('price', price);
      return price;
    });
  }

  /** Another amount, interval or set of bands is a new version. Subscribers stay on theirs. */
  async edit(id: string, { amount, interval, seatBands, ...cosmetic }: PriceEdit): Promise<Price> {
    const terms = {
      amount,
      interval: interval && { ...interval },
      seatBands: seatBands && checkedBands(seatBands),
    };
    return this.transactions.run(async () => {
      const [price] = await this.database.lock(PriceEntity, { where: { id } });
      if (!price) throw priceNotFound(id);
      if (interval !== undefined && (interval === null) !== (price.interval === null))
        throw InvalidInput.of('interval', 'cannot change between recurring and single: create another price');
      const version = price.version + (difference<PriceEntity>(price, terms) ? 1 : 0);
      await this.audit.applyEdit<PriceEntity>('price', price, { ...asStored(cosmetic), ...terms, version });
      await this.store(price);
      return price;
    });
  }

  async get(id: string): Promise<Price> {
    const price = await this.database.findOne(PriceEntity, { id });
    if (!price) throw priceNotFound(id);
    return price;
  }

  list({ licensePlanId, ...page }: PageRequest & { licensePlanId?: string }): Promise<Page<Price>> {
    return paginate(
      this.database.table(PriceEntity).createQueryBuilder('price').where(given({ licensePlanId })),
      page,
    );
  }

  getMany(ids: string[]): Promise<Price[]> {
    return this.database.table(PriceEntity).findBy({ id: In([...new Set(ids)]) });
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
    if (price.listAmount !== null && price.listAmount < price.amount)
      throw InvalidInput.of('listAmount', 'must be null or at least the amount');
    await this.database.store(PriceEntity, price);
    const { id: priceId, version, amount, interval, seatBands, updatedAt: since } = price;
    await this.database.insertIfAbsent(PriceVersionEntity, {
      priceId,
      version,
      amount,
      interval,
      seatBands,
      since,
    });
  }
}

function assertCanBePriced({ licenseType, isContactSales }: Plan, interval: Interval | null): void {
  if (licenseType === 'TRIAL')
    throw InvalidInput.of('licensePlanId', 'is a TRIAL plan, which is granted and not sold');
  if (isContactSales) throw InvalidInput.of('licensePlanId', 'is a contact-sales plan, which has no price');
  if (licenseType === 'PERPETUAL' && interval)
    throw InvalidInput.of('interval', 'must be null for a PERPETUAL plan');
}

function priceNotFound(id: string): NotFound {
  return new NotFound('PRICE_NOT_FOUND', `No price has the id ${id}.`);
}
