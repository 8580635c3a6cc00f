import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In, IsNull, Not, Raw } from 'typeorm';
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
import { Conflict, difference, InvalidInput, NotFound } from '#platform/domain';
import type { Offer } from '../domain/license-state.js';
import { checkedLimits, type NewLimit } from '../domain/limit.js';
import type { LicenseType, Terms } from '../domain/policy.js';
import { PlanEntity } from '../infrastructure/catalog.entities.js';
import { ofProductCode, type ProductSelector } from '../infrastructure/license.repository.js';
import { type Product, Products } from './products.js';

export type Plan = Readonly<PlanEntity>;
export type PlanEdit = Partial<
  Omit<PlanEntity, 'id' | 'version' | 'limits' | 'isDeleted' | 'createdAt' | 'updatedAt'> & {
    limits: NewLimit[];
  }
>;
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
  values: {},
  seating: 'FLOATING' as const,
  guestsPerSeat: 0,
  guestEntitlements: null,
  version: 1,
  isActive: true,
  isDeleted: false,
};

/** What at most one plan of a product can be. */
const NO_ROLE = { isSignupTrial: false, organizationTrialSeats: null, isFreePlan: false };
const ROLES = [
  {
    field: 'isSignupTrial',
    type: 'TRIAL',
    taken: true,
    code: 'SIGNUP_TRIAL_EXISTS',
    name: 'a sign-up trial',
  },
  {
    field: 'organizationTrialSeats',
    type: 'TRIAL',
    taken: Not(IsNull()),
    code: 'ORGANIZATION_TRIAL_EXISTS',
    name: 'a trial for organizations',
  },
  { field: 'isFreePlan', type: 'PERPETUAL', taken: true, code: 'FREE_PLAN_EXISTS', name: 'a free plan' },
] as const;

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
        ...NO_ROLE,
        ...(given(details) as NewPlan),
        limits: checkedLimits(details.limits ?? []),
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
    return this.change(id, given({ ...edit, limits: edit.limits && checkedLimits(edit.limits) }), 'edited');
  }

  /** The row stays, for the licences and orders that name it; its code becomes free again. */
  async delete(id: string): Promise<void> {
    await this.change(id, { ...NO_ROLE, isDeleted: true, isActive: false }, 'deleted');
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
    const offer = await this.offerIfOnSale(plan);
    if (offer) return offer;
    throw new Conflict('PLAN_NOT_AVAILABLE', `The plan ${plan.code} or its product is deactivated.`);
  }

  /** Every active plan of an active product. */
  async offers(filter: { isSignupTrial?: true } = {}): Promise<Offer[]> {
    const plans = await this.database.table(PlanEntity).findBy({ ...filter, isActive: true });
    return (await this.products.onSale()).flatMap((product) =>
      plans.filter((plan) => plan.productId === product.id).map((plan) => offerOf(plan, product)),
    );
  }

  async freeOffer({ productId, productCode }: ProductSelector): Promise<Offer | undefined> {
    const product = productCode === undefined ? productId : ofProductCode(productCode);
    const plan = await this.database
      .table(PlanEntity)
      .findOneBy({ productId: product, isFreePlan: true, isActive: true });
    return plan ? this.offerIfOnSale(plan) : undefined;
  }

  async organizationTrial(productCode: string): Promise<Offer & { seats: number }> {
    const where = {
      productId: ofProductCode(productCode),
      organizationTrialSeats: Not(IsNull()),
      isActive: true,
    };
    const plan = await this.database.table(PlanEntity).findOneBy(where);
    const offer = plan && (await this.offerIfOnSale(plan));
    if (!offer) throw new Conflict('TRIAL_NOT_AVAILABLE', 'The product has no trial for organizations.');
    return { ...offer, seats: plan.organizationTrialSeats ?? 1 };
  }

  /** By plan id. */
  async versionsOnSale(ids: string[]): Promise<Map<string, number>> {
    const where = { id: In([...new Set(ids)]), isActive: true };
    const plans = await this.database.table(PlanEntity).find({ where, select: { id: true, version: true } });
    return new Map(plans.map(({ id, version }) => [id, version]));
  }

  /** By plan id, for all plans that the product has ever had. */
  async tiers(productId: string): Promise<Map<string, number>> {
    const plans = await this.database.table(PlanEntity).findBy({ productId });
    return new Map(plans.map(({ id, tier }) => [id, tier]));
  }

  private async offerIfOnSale(plan: Plan): Promise<Offer | undefined> {
    const product = await this.products.get(plan.productId);
    return plan.isActive && product.isActive ? offerOf(plan, product) : undefined;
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
      const version = plan.version + (difference(termsOf(plan), termsOf({ ...plan, ...changes })) ? 1 : 0);
      await this.audit.applyEdit('plan', plan, { ...changes, version }, verb);
      await this.store(plan);
      return plan;
    });
  }

  private async store(plan: PlanEntity): Promise<void> {
    if (plan.licenseType !== 'PERPETUAL' && plan.durationDays < 1) {
      throw InvalidInput.of('durationDays', 'must be at least 1 unless the plan is PERPETUAL');
    }
    if (plan.guestsPerSeat > 0 && plan.seating !== 'NAMED')
      throw InvalidInput.of('guestsPerSeat', 'needs the seating NAMED');
    const plans = this.database.table(PlanEntity);
    const others = { id: Not(plan.id), isDeleted: false };
    const sameCode = Raw((column) => `upper(${column}) = upper(:code)`, { code: plan.code });
    if (await plans.existsBy({ ...others, code: sameCode })) {
      throw new Conflict('PLAN_CODE_TAKEN', `A plan with the code ${plan.code} exists.`);
    }
    for (const { field, type, taken, code, name } of ROLES.filter((role) => plan[role.field])) {
      if (plan.licenseType !== type) throw InvalidInput.of(field, `needs the licenseType ${type}`);
      if (await plans.existsBy({ ...others, productId: plan.productId, [field]: taken }))
        throw new Conflict(code, `The product already has ${name}. Unmark that plan first.`);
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
      planVersion: plan.version,
      ...termsOf(plan),
    },
  };
}

function termsOf(plan: Plan): Terms {
  const { licenseType, durationDays, graceDays, maxActivations, maxConcurrentSessions, allowOfflineDays } =
    plan;
  const { maxTransfersPer30Days, values, limits, seating, guestsPerSeat, guestEntitlements } = plan;
  return {
    ...{ licenseType, durationDays, graceDays, maxActivations, maxConcurrentSessions, allowOfflineDays },
    ...{ maxTransfersPer30Days, values, limits, seating, guestsPerSeat, guestEntitlements },
    entitlements: [...new Set(plan.entitlements)],
  };
}

function planNotFound(id: string): NotFound {
  return new NotFound('PLAN_NOT_FOUND', `No licence plan has the id ${id}.`);
}
