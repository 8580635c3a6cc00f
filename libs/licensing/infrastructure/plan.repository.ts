import { Injectable } from '@nestjs/common';
import { type FindOptionsWhere, IsNull, Not, Raw } from 'typeorm';
import { Database, Transactions } from '#platform';
import { Conflict, InvalidInput, NotFound } from '#platform/domain';
import { termsOf } from '../domain/plan.js';
import { PlanEntity, PlanVersionEntity } from './catalog.entities.js';

const FOREIGN_KEY_VIOLATION = '23503';

/** What at most one plan of a product can be. */
export const NO_ROLE = {
  isSignupTrial: false,
  organizationTrialSeats: null,
  isFreePlan: false,
  isRecommended: false,
};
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
  {
    field: 'isRecommended',
    type: null,
    taken: true,
    code: 'RECOMMENDED_PLAN_EXISTS',
    name: 'a recommended plan',
  },
] as const;

@Injectable()
export class PlanRepository {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
  ) {}

  /** In a transaction the rows cannot be erased until it ends, so what it stores may name them. */
  find(where: FindOptionsWhere<PlanEntity>): Promise<PlanEntity[]> {
    const lock = this.transactions.current && { mode: 'for_key_share' as const };
    return this.database
      .table(PlanEntity)
      .find({ where, lock, order: { tier: 'ASC', createdAt: 'ASC', code: 'ASC' } });
  }

  async get(id: string): Promise<PlanEntity> {
    const plan = await this.getEvenIfRetired(id);
    if (plan.isDeleted) throw planNotFound(id);
    return plan;
  }

  async getEvenIfRetired(id: string): Promise<PlanEntity> {
    const [plan] = await this.find({ id });
    if (!plan) throw planNotFound(id);
    return plan;
  }

  /** Every change runs in here, since codes and roles are checked across plans. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.transactions.run(async () => {
      await this.database.lockName('plans');
      return work();
    });
  }

  async lock(id: string): Promise<PlanEntity> {
    const [plan] = await this.database.lock(PlanEntity, { where: { id, isDeleted: false } });
    if (!plan) throw planNotFound(id);
    return plan;
  }

  /** Also keeps its terms, if their version is new. */
  async store(plan: PlanEntity): Promise<void> {
    assertConsistent(plan);
    await this.assertUnique(plan);
    await this.database.store(PlanEntity, plan);
    const { id: planId, version, updatedAt: since } = plan;
    await this.database.insertIfAbsent(PlanVersionEntity, { planId, version, terms: termsOf(plan), since });
  }

  /** Answers whether it did. The foreign keys decide, because they also know of other modules' rows. */
  async eraseIfUnused(id: string): Promise<boolean> {
    await this.database.query('SAVEPOINT erase_plan');
    try {
      await this.database.query('DELETE FROM licensing.plans WHERE id = $1', [id]);
      return true;
    } catch (error) {
      if ((error as { code?: string }).code !== FOREIGN_KEY_VIOLATION) throw error;
      await this.database.query('ROLLBACK TO SAVEPOINT erase_plan');
      return false;
    }
  }

  private async assertUnique(plan: PlanEntity): Promise<void> {
    const plans = this.database.table(PlanEntity);
    const others = { id: Not(plan.id), isDeleted: false };
    const sameCode = Raw((column) => `upper(${column}) = upper(:code)`, { code: plan.code });
    if (await plans.existsBy({ ...others, code: sameCode })) {
      throw new Conflict('PLAN_CODE_TAKEN', `A plan with the code ${plan.code} exists.`);
    }
    for (const { field, taken, code, name } of ROLES.filter((role) => plan[role.field])) {
      if (await plans.existsBy({ ...others, productId: plan.productId, [field]: taken }))
        throw new Conflict(code, `The product already has ${name}. Unmark that plan first.`);
    }
  }
}

function planNotFound(id: string): NotFound {
  return new NotFound('PLAN_NOT_FOUND', `No licence plan has the id ${id}.`);
}

function assertConsistent(plan: PlanEntity): void {
  if (plan.licenseType !== 'PERPETUAL' && plan.durationDays < 1)
    throw InvalidInput.of('durationDays', 'must be at least 1 unless the plan is PERPETUAL');
  if (plan.guestsPerSeat > 0 && plan.seating !== 'NAMED')
    throw InvalidInput.of('guestsPerSeat', 'needs the seating NAMED');
  if (plan.isContactSales && (plan.isFreePlan || plan.licenseType === 'TRIAL'))
    throw InvalidInput.of('isContactSales', 'cannot be set on a free plan or a trial');
  for (const { field, type } of ROLES) {
    if (plan[field] && type && plan.licenseType !== type)
      throw InvalidInput.of(field, `needs the licenseType ${type}`);
  }
}
