import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Not, Raw } from 'typeorm';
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
import { Conflict, InvalidInput, NotFound } from '#platform/domain';
import type { Offer } from '../domain/license-state.js';
import type { LicenseType } from '../domain/policy.js';
import { PlanEntity } from '../infrastructure/catalog.entities.js';
import { type Product, Products } from './products.js';

export type Plan = Readonly<PlanEntity>;
export type PlanEdit = Partial<Omit<PlanEntity, 'id' | 'isDeleted' | 'createdAt' | 'updatedAt'>>;
export type NewPlan = PlanEdit & { productId: string; code: string; name: string; licenseType: LicenseType };

const DEFAULTS = {
  description: null,
  tier: 0,
  durationDays: 0,
  graceDays: 0,
  maxActivations: 1,
  maxConcurrentSessions: 1,
  allowOfflineDays: 0,
  maxTransfersPer30Days: null,
  entitlements: [],
  isSignupTrial: false,
  isActive: true,
  isDeleted: false,
};

@Injectable()
export class Plans {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly products: Products,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  async create(details: NewPlan): Promise<Plan> {
    return this.transactions.run(async () => {
      await this.database.lockName('plans');
      await this.products.get(details.productId);
      const now = this.clock.now();
      const plan = {
        ...DEFAULTS,
        ...(given(details) as NewPlan),
        id: randomUUID(),
        createdAt: now,
        updatedAt: now,
      };
      await this.store(plan);
      await this.audit.recordCreation('plan', plan);
      return plan;
    });
  }

  async edit(id: string, edit: PlanEdit): Promise<Plan> {
    return this.change(id, given(edit), 'edited');
  }

  /** The row stays, for the licences and orders that name it; its code becomes free again. */
  async delete(id: string): Promise<void> {
    await this.change(id, { isDeleted: true, isActive: false, isSignupTrial: false }, 'deleted');
  }

  async get(id: string): Promise<Plan> {
    const plan = await this.database.table(PlanEntity).findOneBy({ id, isDeleted: false });
    if (!plan) throw planNotFound(id);
    return plan;
  }

  list({
    productId,
    isActive,
    ...page
  }: PageRequest & { productId?: string; isActive?: boolean }): Promise<Page<Plan>> {
    const query = this.database.table(PlanEntity).createQueryBuilder('plan');
    return paginate(query.where(given({ productId, isActive, isDeleted: false })), page);
  }

  /** The plan's terms as they stand now. Refused unless it and its product are active. */
  async offer(id: string): Promise<Offer> {
    const plan = await this.get(id);
    const product = await this.products.get(plan.productId);
    if (plan.isActive && product.isActive) return offerOf(plan, product);
    throw new Conflict('PLAN_NOT_AVAILABLE', `The plan ${plan.code} or its product is deactivated.`);
  }

  /** Every active plan of an active product. */
  async offers(filter: { isSignupTrial?: true } = {}): Promise<Offer[]> {
    const plans = await this.database.table(PlanEntity).findBy({ ...filter, isActive: true });
    return (await this.products.onSale()).flatMap((product) =>
      plans.filter((plan) => plan.productId === product.id).map((plan) => offerOf(plan, product)),
    );
  }

  /** By plan id, for all plans that the product has ever had. */
  async tiers(productId: string): Promise<Map<string, number>> {
    const plans = await this.database.table(PlanEntity).findBy({ productId });
    return new Map(plans.map(({ id, tier }) => [id, tier]));
  }

  private async change(id: string, changes: Partial<PlanEntity>, verb: string): Promise<Plan> {
    return this.transactions.run(async () => {
      await this.database.lockName('plans');
      const [plan] = await this.database.lock(PlanEntity, { where: { id, isDeleted: false } });
      if (!plan) throw planNotFound(id);
      for (const field of ['productId', 'licenseType'] as const) {
        // Prices were made to fit both.
        if ((changes[field] ?? plan[field]) !== plan[field])
          throw InvalidInput.of(field, 'cannot change: create another plan');
      }
      await this.audit.applyEdit('plan', plan, changes, verb);
      await this.store(plan);
      return plan;
    });
  }

  private async store(plan: PlanEntity): Promise<void> {
    if (plan.licenseType !== 'PERPETUAL' && plan.durationDays < 1) {
      throw InvalidInput.of('durationDays', 'must be at least 1 unless the plan is PERPETUAL');
    }
    if (plan.isSignupTrial && plan.licenseType !== 'TRIAL') {
      throw InvalidInput.of('isSignupTrial', 'needs the licenseType TRIAL');
    }
    const plans = this.database.table(PlanEntity);
    const others = { id: Not(plan.id), isDeleted: false };
    const sameCode = Raw((column) => `upper(${column}) = upper(:code)`, { code: plan.code });
    if (await plans.existsBy({ ...others, code: sameCode })) {
      throw new Conflict('PLAN_CODE_TAKEN', `A plan with the code ${plan.code} exists.`);
    }
    if (
      plan.isSignupTrial &&
      (await plans.existsBy({ ...others, productId: plan.productId, isSignupTrial: true }))
    ) {
      throw new Conflict(
        'SIGNUP_TRIAL_EXISTS',
        'The product already has a sign-up trial. Unmark that plan first.',
      );
    }
    await this.database.store(PlanEntity, plan);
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
      licenseType: plan.licenseType,
      durationDays: plan.durationDays,
      graceDays: plan.graceDays,
      maxActivations: plan.maxActivations,
      maxConcurrentSessions: plan.maxConcurrentSessions,
      allowOfflineDays: plan.allowOfflineDays,
      maxTransfersPer30Days: plan.maxTransfersPer30Days,
      entitlements: [...new Set(plan.entitlements)],
    },
  };
}

function planNotFound(id: string): NotFound {
  return new NotFound('PLAN_NOT_FOUND', `No licence plan has the id ${id}.`);
}
