import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { checkedLimits, type NewLimit, Products } from '#licensing';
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
import { asStored, Conflict, type Currency, InvalidInput, NotFound } from '#platform/domain';
import type { PricedAddOn } from '../domain/makeup.js';
import { type Interval, isSameInterval } from '../domain/subscriptions/interval.js';
import { AddOnEntity, type AddOnRate } from '../infrastructure/add-on.entity.js';

export type AddOnOffer = Readonly<AddOnEntity>;

type NewRate = Omit<AddOnRate, 'interval'> & Partial<AddOnRate>;
export type AddOnEdit = Partial<
  Pick<
    AddOnEntity,
    | 'name'
    | 'description'
    | 'translations'
    | 'maxQuantity'
    | 'entitlements'
    | 'extraActivations'
    | 'extraSessions'
    | 'isActive'
  > & {
    limits: NewLimit[];
    rates: NewRate[];
  }
>;
export type NewAddOn = AddOnEdit & Pick<AddOnEntity, 'productId' | 'code' | 'name'> & { rates: NewRate[] };

const DEFAULTS = {
  description: null,
  translations: {},
  maxQuantity: 100,
  entitlements: [],
  limits: [],
  extraActivations: 0,
  extraSessions: 0,
  isActive: true,
};

/** The add-ons of the catalogue. Those who have one keep it as it was sold. */
@Injectable()
export class AddOns {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly products: Products,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async create({ productId, code, ...details }: NewAddOn): Promise<AddOnOffer> {
    await this.products.get(productId);
    const now = this.clock.now();
    const identity = {
      id: randomUUID(),
      productId,
      code: code.toUpperCase(),
      createdAt: now,
      updatedAt: now,
    };
    const addOn = assertGivesSomething({ ...DEFAULTS, ...identity, ...checked(details) } as AddOnEntity);
    return this.transactions.run(async () => {
      if (!(await this.database.insertIfAbsent(AddOnEntity, addOn)))
        throw new Conflict('ADD_ON_CODE_TAKEN', `The product has an add-on with the code ${addOn.code}.`);
      await this.audit.recordCreation('add-on', addOn);
      return addOn;
    });
  }

  edit(id: string, edit: AddOnEdit): Promise<AddOnOffer> {
    return this.transactions.run(async () => {
      const [addOn] = await this.database.lock(AddOnEntity, { where: { id } });
      if (!addOn) throw new NotFound('ADD_ON_NOT_FOUND', `No add-on has the id ${id}.`);
      await this.audit.applyEdit<AddOnEntity>('add-on', addOn, checked(edit));
      await this.database.store(AddOnEntity, assertGivesSomething(addOn));
      return addOn;
    });
  }

  list({ productId, ...page }: PageRequest & { productId?: string }): Promise<Page<AddOnOffer>> {
    return paginate(
      this.database.table(AddOnEntity).createQueryBuilder('addOn').where(given({ productId })),
      page,
    );
  }

  onSale(productId?: string): Promise<AddOnOffer[]> {
    return this.database
      .table(AddOnEntity)
      .find({ where: given({ productId, isActive: true }), order: { code: 'ASC' } });
  }
}

/** One unit of it beside a price; undefined if it is not sold with that currency and interval. */
export function unitOf(
  addOn: AddOnOffer,
  price: { currency: Currency; interval: Interval | null },
): PricedAddOn | undefined {
  const { code, name, maxQuantity, entitlements, limits, extraActivations, extraSessions } = addOn;
  const rate = addOn.rates.find((candidate) => isSameRate(candidate, price));
  const effect = { entitlements, limits, extraActivations, extraSessions };
  return rate && { ...effect, code, name, maxQuantity, quantity: 1, unitAmount: rate.amount };
}

function isSameRate(one: Omit<AddOnRate, 'amount'>, other: Omit<AddOnRate, 'amount'>): boolean {
  return one.currency === other.currency && isSameInterval(one.interval, other.interval);
}

function checked({ limits, rates: asked, ...rest }: AddOnEdit): Partial<AddOnEntity> {
  const rates = asked?.map(({ amount, currency, interval }) => ({
    amount,
    currency,
    interval: interval ? { ...interval } : null,
  }));
  if (rates?.some((rate, index) => rates.slice(0, index).some((earlier) => isSameRate(earlier, rate))))
    throw InvalidInput.of('rates', 'has two for the same currency and interval');
  return given({ ...asStored(rest), rates, limits: limits && checkedLimits(limits) });
}

function assertGivesSomething(addOn: AddOnEntity): AddOnEntity {
  const { entitlements, limits, extraActivations, extraSessions } = addOn;
  if (entitlements.length + limits.length + extraActivations + extraSessions > 0) return addOn;
  throw InvalidInput.of('body', 'must give entitlements, limits, extraActivations or extraSessions');
}
