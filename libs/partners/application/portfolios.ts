import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { SalesFacts } from '#billing';
import { Organizations, Users } from '#identity';
import { LicenseFacts, type LicenseState, statusAt } from '#licensing';
import { Clock, Database, type Page, type PageRequest, paginate } from '#platform';
import type { Owner } from '#platform/domain';
import { type Customer, type Referral, type ReferralStatus, referralStatus } from '../domain/referral.js';
import { ReferralEntity } from '../infrastructure/partner.entities.js';

/** A referred licence as it stands now. */
interface Standing extends Referral, Owner, Pick<LicenseState, 'validUntil' | 'isTrial'> {
  status: ReferralStatus;
  autoRenew: boolean;
  productCode: string;
  planName: string;
}

export interface ReferralReport extends Standing {
  customer: Customer;
}

export type Counts = Record<'customers' | 'licenses' | Lowercase<ReferralStatus>, number>;

/** More than a page of a list can hold. */
const AT_ONCE = 500;

/** A partner's customers. Their state is read from Licensing and Billing each time, so it cannot be stale. */
@Injectable()
export class Portfolios {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseFacts,
    private readonly sales: SalesFacts,
    private readonly users: Users,
    private readonly organizations: Organizations,
    private readonly clock: Clock,
  ) {}

  async counts(partnerId: string): Promise<Counts> {
    const [owners, counts] = [
      new Set<string>(),
      { licenses: 0, active: 0, expiring: 0, expired: 0, suspended: 0 },
    ];
    for await (const batch of this.batches(partnerId, undefined)) {
      for (const { ownerId, status } of batch) {
        owners.add(ownerId);
        counts.licenses++;
        counts[status.toLowerCase() as Lowercase<ReferralStatus>]++;
      }
    }
    return { ...counts, customers: owners.size };
  }

  async list(
    partnerId: string,
    { status, ...page }: PageRequest & { status?: ReferralStatus },
  ): Promise<Page<ReferralReport>> {
    const ids = status && (await this.nextWith(status, partnerId, page));
    const { items, nextCursor } = await this.page(partnerId, page, ids);
    return { items: await this.reports(items), nextCursor };
  }

  async byIds(ids: string[]): Promise<Map<string, ReferralReport>> {
    const reports = await this.reports(await this.database.find(ReferralEntity, { where: { id: In(ids) } }));
    return new Map(reports.map((report) => [report.id, report]));
  }

  /** The status is not in this schema. This reads on until it has more matches than the page holds. */
  private async nextWith(
    status: ReferralStatus,
    partnerId: string,
    { limit = AT_ONCE, cursor }: PageRequest,
  ): Promise<string[]> {
    const ids: string[] = [];
    for await (const batch of this.batches(partnerId, cursor)) {
      ids.push(...batch.filter((standing) => standing.status === status).map(({ id }) => id));
      if (ids.length > limit) break;
    }
    return ids;
  }

  private async *batches(partnerId: string, after: string | undefined): AsyncGenerator<Standing[]> {
    let cursor = after;
    do {
      const { items, nextCursor } = await this.page(partnerId, { limit: AT_ONCE, cursor });
      yield await this.standings(items);
      cursor = nextCursor ?? undefined;
    } while (cursor !== undefined);
  }

  private page(partnerId: string, page: PageRequest, ids?: string[]): Promise<Page<Referral>> {
    const query = this.database.table(ReferralEntity).createQueryBuilder('referral');
    return paginate(query.where({ partnerId, ...(ids && { id: In(ids) }) }), page);
  }

  private async standings(referrals: Referral[]): Promise<Standing[]> {
    const [ids, now] = [referrals.map(({ licenseId }) => licenseId), this.clock.now()];
    const licenses = new Map((await this.licenses.states(ids)).map((license) => [license.id, license]));
    const renewing = await this.sales.selfRenewing(ids);
    return referrals.map((referral) => {
      const license = licenses.get(referral.licenseId) as LicenseState;
      const { ownerType, ownerId, validUntil, isTrial, policySnapshot } = license;
      const autoRenew = renewing.has(license.id);
      return {
        ...{ ...referral, ownerType, ownerId, validUntil, isTrial, autoRenew },
        ...{ productCode: policySnapshot.productCode, planName: policySnapshot.planName },
        status: referralStatus({ status: statusAt(license, now), validUntil, autoRenew }, now),
      };
    });
  }

  private async reports(referrals: Referral[]): Promise<ReferralReport[]> {
    const standings = await this.standings(referrals);
    const ids = standings.map(({ ownerId }) => ownerId);
    const [users, organizations] = [await this.users.getMany(ids), await this.organizations.getMany(ids)];
    return standings.map((standing) => {
      const user = users.find(({ id, status }) => id === standing.ownerId && status !== 'DELETED');
      const organization = organizations.find(({ id }) => id === standing.ownerId);
      const [name, email] = [(user ?? organization)?.name, user?.email ?? organization?.billingEmail];
      return {
        ...standing,
        customer: { type: standing.ownerType, name: name ?? null, email: email ?? null },
      };
    });
  }
}
