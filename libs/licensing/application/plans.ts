import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import {
  AuditTrail,
  Clock,
  containing,
  Database,
  given,
  type Page,
  type PageRequest,
  paginate,
} from '#platform';
import { asStored, difference, InvalidInput } from '#platform/domain';
import { checkedLimits, type NewLimit } from '../domain/limit.js';
import { type Availability, featureOf, type NewFeature, type PlanStatus, termsOf } from '../domain/plan.js';
import type { LicenseType } from '../domain/policy.js';
import { PlanEntity } from '../infrastructure/catalog.entities.js';
import { NO_ROLE, PlanRepository } from '../infrastructure/plan.repository.js';
import { Products } from './products.js';

export type Plan = Readonly<PlanEntity>;
export type PlanEdit = Partial<
  Omit<PlanEntity, 'id' | 'version' | 'limits' | 'features' | 'isDeleted' | 'createdAt' | 'updatedAt'> & {
    limits: NewLimit[];
    features: NewFeature[];
  }
>;
export type NewPlan = PlanEdit & { productId: string; code: string; name: string; licenseType: LicenseType };

export interface PlanSearch extends PageRequest {
  productId?: string;
  isActive?: boolean;
  status?: PlanStatus;
  licenseType?: LicenseType;
  q?: string;
}

const DEFAULTS = {
  description: null,
  termsText: null,
  features: [],
  translations: {},
  internalNotes: null,
  metadata: {},
  tier: 0,
  durationDays: 0,
  graceDays: 0,
  maxActivations: 1,
  maxConcurrentSessions: 1,
  allowOfflineDays: 0,
  maxTransfersPer30Days: null,
  entitlements: [],
  values: {},
  limits: [],
  seating: 'FLOATING' as const,
  guestsPerSeat: 0,
  guestEntitlements: null,
  isContactSales: false,
  availability: 'ACTIVE' as const,
  isActive: true,
};

const MATCHES_TEXT = `(plan.code ILIKE :text OR plan.name ILIKE :text OR plan.description ILIKE :text
  OR EXISTS (SELECT FROM jsonb_each(plan.translations) AS t
    WHERE t.value ->> 'name' ILIKE :text OR t.value ->> 'description' ILIKE :text))`;

@Injectable()
export class Plans {
  constructor(
    private readonly database: Database,
    private readonly repository: PlanRepository,
    private readonly products: Products,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  create(details: NewPlan): Promise<Plan> {
    return this.repository.exclusively(async () => {
      await this.products.get(details.productId);
      const now = this.clock.now();
      const identity = { id: randomUUID(), version: 1, isDeleted: false, createdAt: now, updatedAt: now };
      const plan = { ...DEFAULTS, ...NO_ROLE, ...checked(details), ...identity } as PlanEntity;
      await this.repository.store(plan);
      await this.audit.recordCreation('plan', plan);
      return plan;
    });
  }

  /** The copy is hidden and has no prices, so that it can be finished before anyone sees it. */
  async copy(id: string, changes: PlanEdit & { code: string }): Promise<Plan> {
    const source = await this.getEvenIfRetired(id);
    return this.create({ ...source, ...NO_ROLE, isActive: true, availability: 'HIDDEN', ...given(changes) });
  }

  edit(id: string, edit: PlanEdit): Promise<Plan> {
    return this.repository.exclusively(async () =>
      this.change(await this.repository.lock(id), checked(edit), 'edited'),
    );
  }

  setStatus(id: string, availability: Availability): Promise<Plan> {
    return this.edit(id, { availability, isActive: true });
  }

  /** One that a licence, price or campaign names is retired instead. Either way its code becomes free again. */
  delete(id: string): Promise<void> {
    return this.repository.exclusively(async () => {
      const plan = await this.repository.lock(id);
      if (await this.repository.eraseIfUnused(id)) {
        await this.audit.record('plan.deleted', {
          at: this.clock.now(),
          targetType: 'plan',
          targetId: id,
          before: plan,
        });
      } else {
        await this.change(plan, { ...NO_ROLE, isDeleted: true, isActive: false }, 'retired');
      }
    });
  }

  get(id: string): Promise<Plan> {
    return this.repository.get(id);
  }

  getEvenIfRetired(id: string): Promise<Plan> {
    return this.repository.getEvenIfRetired(id);
  }

  /** Retired plans are left out unless `status` asks for them. */
  list({ productId, isActive, licenseType, status, q, ...page }: PlanSearch): Promise<Page<Plan>> {
    const query = this.database.table(PlanEntity).createQueryBuilder('plan');
    query.where(given({ productId, isActive, licenseType, isDeleted: status === 'RETIRED' }));
    if (status === 'INACTIVE') query.andWhere({ isActive: false });
    else if (status && status !== 'RETIRED') query.andWhere({ isActive: true, availability: status });
    if (q !== undefined) query.andWhere(MATCHES_TEXT, { text: containing(q) });
    return paginate(query, page);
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

  private async change(plan: PlanEntity, changes: Partial<PlanEntity>, verb: string): Promise<Plan> {
    for (const field of ['productId', 'licenseType'] as const) {
      // Prices were made to fit both.
      if ((changes[field] ?? plan[field]) !== plan[field])
        throw InvalidInput.of(field, 'cannot change: create another plan');
    }
    const version = plan.version + (difference(termsOf(plan), termsOf({ ...plan, ...changes })) ? 1 : 0);
    await this.audit.applyEdit('plan', plan, { ...changes, version }, verb);
    await this.repository.store(plan);
    return plan;
  }
}

function checked({ limits, features, translations, ...rest }: PlanEdit): Partial<PlanEntity> {
  return given({
    ...rest,
    limits: limits && checkedLimits(limits),
    features: asStored(features?.map(featureOf)),
    translations: asStored(translations),
  });
}
