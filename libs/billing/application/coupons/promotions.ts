import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ILike } from 'typeorm';
import { Products } from '#licensing';
import {
  AuditTrail,
  Clock,
  containing,
  Database,
  given,
  type Page,
  type PageRequest,
  paginate,
  Transactions,
} from '#platform';
import { Conflict, InvalidInput, NotFound } from '#platform/domain';
import { MAX_FREE_DAYS, type Promotion } from '../../domain/coupon.js';
import { PromotionEntity } from '../../infrastructure/promotion.entities.js';

type Limits = 'usageLimit' | 'perCustomerLimit' | 'validFrom' | 'validUntil' | 'isActive';
export type PromotionEdit = Partial<Pick<Promotion, 'name' | Limits>>;
export type NewPromotion = Pick<Promotion, 'code' | 'name' | 'discountType' | 'discountValue'> &
  Partial<Pick<Promotion, Limits | 'currency' | 'productId' | 'durationPeriods'>>;

export interface PromotionSearch extends PageRequest {
  q?: string;
  productId?: string;
  isActive?: boolean;
}

const DEFAULTS = {
  ...{ productId: null, durationPeriods: 1, usageLimit: null, perCustomerLimit: null },
  ...{ validUntil: null, isActive: true, usageCount: 0 },
};
const LARGEST_VALUE = { PERCENT: 100, TRIAL_DAYS: MAX_FREE_DAYS, FIXED: Infinity };

@Injectable()
export class Promotions {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly products: Products,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async create(details: NewPromotion): Promise<Promotion> {
    const { code, discountType, discountValue, productId } = details;
    if (discountValue > LARGEST_VALUE[discountType])
      throw InvalidInput.of(
        'discountValue',
        `must be at most ${LARGEST_VALUE[discountType]} for ${discountType}`,
      );
    if (productId) await this.products.get(productId);
    const now = this.clock.now();
    const promotion = assertConsistent({
      ...DEFAULTS,
      ...{ id: randomUUID(), validFrom: now, createdAt: now, updatedAt: now },
      // Otherwise a trial could be lengthened for ever.
      ...(discountType === 'TRIAL_DAYS' && { perCustomerLimit: 1 }),
      ...(given(details) as NewPromotion),
      code: code.toUpperCase(),
      currency: details.currency ?? (discountType === 'FIXED' ? 'KRW' : null),
    });
    return this.transactions.run(async () => {
      if (!(await this.database.insertIfAbsent(PromotionEntity, promotion)))
        throw new Conflict('COUPON_CODE_TAKEN', `A promotion with the code ${promotion.code} exists.`);
      await this.audit.recordCreation('promotion', promotion);
      return promotion;
    });
  }

  edit(id: string, edit: PromotionEdit): Promise<Promotion> {
    return this.transactions.run(async () => {
      const [promotion = notFound(id)] = await this.database.lock(PromotionEntity, { where: { id } });
      await this.audit.applyEdit<PromotionEntity>('promotion', promotion, edit);
      await this.database.store(PromotionEntity, assertConsistent(promotion));
      return promotion;
    });
  }

  async get(id: string): Promise<Promotion> {
    return (await this.database.findOne(PromotionEntity, { id })) ?? notFound(id);
  }

  search({ q, productId, isActive, ...page }: PromotionSearch): Promise<Page<Promotion>> {
    const query = this.database
      .table(PromotionEntity)
      .createQueryBuilder('promotion')
      .where(given({ productId, isActive }));
    if (q !== undefined) query.andWhere([{ code: ILike(containing(q)) }, { name: ILike(containing(q)) }]);
    return paginate(query, page);
  }
}

function assertConsistent(promotion: Promotion): Promotion {
  const { validFrom, validUntil, usageLimit, usageCount } = promotion;
  if (validUntil && validUntil <= validFrom) throw InvalidInput.of('validUntil', 'must be after validFrom');
  if (usageLimit !== null && usageLimit < usageCount)
    throw InvalidInput.of('usageLimit', `must be at least ${usageCount}, the uses so far`);
  return promotion;
}

function notFound(id: string): never {
  throw new NotFound('PROMOTION_NOT_FOUND', `No promotion has the id ${id}.`);
}
