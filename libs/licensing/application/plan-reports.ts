import { Injectable } from '@nestjs/common';
import { Clock, Database } from '#platform';
import { type PlanStatus, planStatusOf } from '../domain/plan.js';
import type { Terms } from '../domain/policy.js';
import { PlanVersionEntity } from '../infrastructure/catalog.entities.js';
import { statusSql } from '../infrastructure/status-sql.js';
import { type Plan, Plans } from './plans.js';

interface LicenseCounts {
  licenseCount: number;
  usableLicenseCount: number;
}

type VersionCounts = LicenseCounts & { planId: string; version: number };

export type PlanReport = Plan & LicenseCounts & { status: PlanStatus };
export type PlanVersionReport = Terms & LicenseCounts & { version: number; since: Date };

const COUNTS = `
  SELECT plan_id AS "planId", (policy_snapshot ->> 'planVersion')::integer AS version,
    count(*)::integer AS "licenseCount",
    count(*) FILTER (WHERE ${statusSql('l', '$2')} IN ('ACTIVE', 'EXPIRED_GRACE'))::integer AS "usableLicenseCount"
  FROM licensing.licenses AS l WHERE plan_id = ANY($1) GROUP BY 1, 2`;

/** Plans and their versions with the licences on each, for staff. */
@Injectable()
export class PlanReports {
  constructor(
    private readonly database: Database,
    private readonly plans: Plans,
    private readonly clock: Clock,
  ) {}

  async of(plan: Plan): Promise<PlanReport> {
    const [report] = (await this.ofMany([plan])) as [PlanReport];
    return report;
  }

  async ofMany(plans: Plan[]): Promise<PlanReport[]> {
    const counts = await this.counts(plans.map(({ id }) => id));
    return plans.map((plan) => ({
      ...plan,
      ...total(counts.filter(({ planId }) => planId === plan.id)),
      status: planStatusOf(plan),
    }));
  }

  /** Newest first. */
  async versions(planId: string): Promise<PlanVersionReport[]> {
    await this.plans.getEvenIfRetired(planId);
    const versions = await this.database
      .table(PlanVersionEntity)
      .find({ where: { planId }, order: { version: 'DESC' } });
    const counts = await this.counts([planId]);
    return versions.map(({ version, since, terms }) => ({
      ...{ version, since, ...terms },
      ...total(counts.filter((count) => count.version === version)),
    }));
  }

  private counts(planIds: string[]): Promise<VersionCounts[]> {
    return this.database.query<VersionCounts>(COUNTS, [planIds, this.clock.now()]);
  }
}

function total(counts: LicenseCounts[]): LicenseCounts {
  const sum = (field: keyof LicenseCounts): number => counts.reduce((all, count) => all + count[field], 0);
  return { licenseCount: sum('licenseCount'), usableLicenseCount: sum('usableLicenseCount') };
}
