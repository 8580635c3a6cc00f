import { Injectable } from '@nestjs/common';
import { allPages } from '#platform';
import { Unreadable } from '../../domain/imports/cells.js';
import type { Offer } from '../../domain/license-state.js';
import { termsOf } from '../../domain/plan.js';
import { type Plan, Plans } from '../plans.js';
import { type Product, Products } from '../products.js';

export interface ImportPlan extends Offer {
  isActive: boolean;
  isFreePlan: boolean;
}

/** Every plan as it stands when an import starts. */
export class PlanCodes {
  private readonly byCode: Map<string, ImportPlan>;
  private readonly byId: Map<string, ImportPlan>;

  constructor(private readonly plans: ImportPlan[]) {
    this.byCode = new Map(plans.map((plan) => [plan.policy.planCode.toUpperCase(), plan]));
    this.byId = new Map(plans.map((plan) => [plan.planId, plan]));
  }

  has(code: string): boolean {
    return this.byCode.has(code.toUpperCase());
  }

  withId(id: string): ImportPlan {
    return this.byId.get(id) as ImportPlan;
  }

  /** A deprecated plan is accepted: those who move in with it are not new customers. */
  withCode(code: string): ImportPlan {
    const plan = this.byCode.get(code.toUpperCase());
    if (plan?.isActive) return plan;
    if (plan) throw new Unreadable('names a plan that is deactivated, or whose product is');
    const padded = this.paddedFrom(code);
    if (padded)
      throw new Unreadable(
        `is not a plan's code. A spreadsheet may have dropped the zeros of ${padded}: format the column as text`,
      );
    const named = this.plans.find(({ policy }) => policy.planName.toUpperCase() === code.toUpperCase());
    throw new Unreadable(
      named ? `is a plan's name. Write its code, such as ${named.policy.planCode}` : "is not a plan's code",
    );
  }

  /** A code that a spreadsheet would have shortened to this one. */
  paddedFrom(code: string): string | undefined {
    if (!/^\d+$/.test(code)) return undefined;
    return [...this.byCode.keys()].find((other) => other !== code && other.replace(/^0+(?=\d)/, '') === code);
  }
}

@Injectable()
export class ImportPlans {
  constructor(
    private readonly plans: Plans,
    private readonly products: Products,
  ) {}

  async load(): Promise<PlanCodes> {
    const plans = await allPages((page) => this.plans.list(page));
    const products = await allPages((page) => this.products.list(page));
    return new PlanCodes(
      products.flatMap((product) =>
        plans.filter(({ productId }) => productId === product.id).map((plan) => importPlan(plan, product)),
      ),
    );
  }
}

function importPlan(plan: Plan, product: Product): ImportPlan {
  const names = { productCode: product.code, planCode: plan.code, planName: plan.name };
  return {
    productId: product.id,
    planId: plan.id,
    policy: { ...names, planVersion: plan.version, ...termsOf(plan) },
    isActive: plan.isActive && product.isActive,
    isFreePlan: plan.isFreePlan,
  };
}
