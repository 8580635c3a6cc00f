import { Injectable } from '@nestjs/common';
import { Database, Transactions } from '#platform';
import { Conflict, NotFound } from '#platform/domain';
import type { Offer } from '../../domain/license-state.js';
import { type Level, levelNamedBy } from '../../domain/service-level.js';
import { ProductEntity } from '../../infrastructure/catalog.entities.js';
import { ofProductCode } from '../../infrastructure/license.repository.js';
import { Offers } from '../offers.js';
import { Plans } from '../plans.js';
import { type Product, Products } from '../products.js';

export interface NewService {
  code: string;
  name: string;
  description?: string;
  gumroadProductId?: string;
}

/** BASIC can be marked as the free plan, and PRO can be given a recurring price. */
const PLANS = [
  { name: 'BASIC', tier: 0, licenseType: 'PERPETUAL' },
  { name: 'PRO', tier: 1, licenseType: 'SUBSCRIPTION', durationDays: 30 },
] as const;

/** Products and plans, in the words of the SaaS routes. */
@Injectable()
export class Services {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly products: Products,
    private readonly plans: Plans,
    private readonly offers: Offers,
  ) {}

  create(details: NewService): Promise<Product> {
    return this.transactions.run(async () => {
      const product = await this.products.create(details);
      for (const plan of PLANS)
        await this.plans.create({ ...plan, productId: product.id, code: `${product.code}-${plan.name}` });
      return product;
    });
  }

  /** Also one that is no longer sold: its licences keep working. */
  find(code: string): Promise<Product | null> {
    return this.database.table(ProductEntity).findOneBy({ id: ofProductCode(code) });
  }

  async get(code: string): Promise<Product> {
    const product = await this.find(code);
    if (!product) throw new NotFound('SERVICE_NOT_FOUND', `Service not found: ${code}`);
    return product;
  }

  /** It refuses to guess among several plans: the wrong one would give more or less than was paid for. */
  async offer({ id: productId, code }: Product, level: Level): Promise<Offer> {
    const free = await this.offers.free({ productId });
    const offers = (await this.offers.all()).filter(
      (offer) => offer.productId === productId && offer.policy.licenseType !== 'TRIAL',
    );
    const named = offers.filter(({ policy }) => levelNamedBy(policy.planCode) === level);
    const implied = offers.filter(
      ({ planId, policy }) =>
        !levelNamedBy(policy.planCode) && (planId === free?.planId ? 'BASIC' : 'PRO') === level,
    );
    const [offer, rival] = named.length > 0 ? named : implied;
    if (offer && !rival) return offer;
    throw new Conflict(
      'PLAN_NOT_AVAILABLE',
      `${code} must be active and have exactly one active plan whose code ends in -${level}.`,
    );
  }
}
