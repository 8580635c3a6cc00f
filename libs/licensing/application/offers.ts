import { Injectable } from '@nestjs/common';
import { type FindOptionsWhere, IsNull, Not } from 'typeorm';
import { Database } from '#platform';
import { Conflict } from '#platform/domain';
import type { Offer } from '../domain/license-state.js';
import { type Availability, termsOf } from '../domain/plan.js';
import { PlanEntity } from '../infrastructure/catalog.entities.js';
import { LicenseEntity } from '../infrastructure/license.entities.js';
import { ofProductCode, type ProductSelector } from '../infrastructure/license.repository.js';
import { PlanRepository } from '../infrastructure/plan.repository.js';
import type { Plan } from './plans.js';
import { type Product, Products } from './products.js';

export interface ListedProduct {
  product: Product;
  /** In tier order. */
  plans: { plan: Plan; offer: Offer }[];
}

const OPEN_TO_NEWCOMERS = { isActive: true, availability: Not<Availability>('DEPRECATED') };

/** Which plans can be had now, and on what terms. */
@Injectable()
export class Offers {
  constructor(
    private readonly database: Database,
    private readonly repository: PlanRepository,
    private readonly products: Products,
  ) {}

  /**
   * The plan's terms as they stand now. Refused unless it and its product are active, and for a
   * deprecated plan unless `ownerId` has a licence of it.
   */
  async of(id: string, ownerId?: string): Promise<Offer> {
    const plan = await this.repository.get(id);
    const offer = await this.offerIfOnSale(plan);
    if (!offer)
      throw new Conflict('PLAN_NOT_AVAILABLE', `The plan ${plan.code} or its product is deactivated.`);
    if (plan.availability === 'DEPRECATED' && !(ownerId !== undefined && (await this.isHeldBy(ownerId, id))))
      throw new Conflict(
        'PLAN_NOT_AVAILABLE',
        `The plan ${plan.code} is deprecated and takes no new customers.`,
      );
    return offer;
  }

  /** Every plan that a new customer can get, hidden ones included. */
  async all(filter: { isSignupTrial?: true } = {}): Promise<Offer[]> {
    const products = await this.byProduct({ ...filter, ...OPEN_TO_NEWCOMERS });
    return products.flatMap(({ plans }) => plans.map(({ offer }) => offer));
  }

  /** Every active product, with the plans that may be shown to anyone. */
  listed(): Promise<ListedProduct[]> {
    return this.byProduct({ isActive: true, availability: 'ACTIVE' });
  }

  async free({ productId, productCode }: ProductSelector): Promise<Offer | undefined> {
    const product = productCode === undefined ? productId : ofProductCode(productCode);
    const [plan] = await this.repository.find({ productId: product, isFreePlan: true, ...OPEN_TO_NEWCOMERS });
    return plan && this.offerIfOnSale(plan);
  }

  async organizationTrial(productCode: string): Promise<Offer & { seats: number }> {
    const where = { productId: ofProductCode(productCode), organizationTrialSeats: Not(IsNull()) };
    const [plan] = await this.repository.find({ ...where, ...OPEN_TO_NEWCOMERS });
    const offer = plan && (await this.offerIfOnSale(plan));
    if (!offer) throw new Conflict('TRIAL_NOT_AVAILABLE', 'The product has no trial for organizations.');
    return { ...offer, seats: plan.organizationTrialSeats ?? 1 };
  }

  private async byProduct(where: FindOptionsWhere<PlanEntity>): Promise<ListedProduct[]> {
    const plans = await this.repository.find(where);
    return (await this.products.onSale()).map((product) => ({
      product,
      plans: plans
        .filter(({ productId }) => productId === product.id)
        .map((plan) => ({ plan, offer: offerOf(plan, product) })),
    }));
  }

  private async offerIfOnSale(plan: Plan): Promise<Offer | undefined> {
    const product = await this.products.get(plan.productId);
    return plan.isActive && product.isActive ? offerOf(plan, product) : undefined;
  }

  private isHeldBy(ownerId: string, planId: string): Promise<boolean> {
    return this.database.table(LicenseEntity).existsBy({ ownerId, planId, status: Not('REVOKED') });
  }
}

function offerOf(plan: Plan, product: Product): Offer {
  return {
    productId: product.id,
    planId: plan.id,
    policy: {
      productCode: product.code,
      planCode: plan.code,
      planName: plan.name,
      planVersion: plan.version,
      ...termsOf(plan),
    },
  };
}
