import { Injectable } from '@nestjs/common';
import { In, MoreThan, type SelectQueryBuilder } from 'typeorm';
import { Organizations, Users } from '#identity';
import { Clock, Database, given, type Page, type PageRequest, paginate } from '#platform';
import type { Principal } from '#platform/domain';
import { type Activation, holdsSlot } from '../domain/activation.js';
import { hasNamedSeats } from '../domain/allowance.js';
import { type LicenseState, mayHandle } from '../domain/license-state.js';
import { License } from '../domain/license.js';
import type { LicenseType, UsageCategory } from '../domain/policy.js';
import { Refusal } from '../domain/refusal.js';
import type { LicenseStatus } from '../domain/status.js';
import {
  ActivationEntity,
  LicenseEntity,
  RevokedOfflineTokenEntity,
  SeatEntity,
} from '../infrastructure/license.entities.js';
import { ofProductCode } from '../infrastructure/license.repository.js';
import { statusSql } from '../infrastructure/status-sql.js';
import { Plans } from './plans.js';
import { Products } from './products.js';

const PAST_DEVICES_SHOWN = 100;

export interface LicenseFilter {
  ownerId?: string;
  productCode?: string;
  productId?: string;
  planId?: string;
  licenseType?: LicenseType;
  usageCategory?: UsageCategory;
  licenseKey?: string;
  sourceOrderId?: string;
  status?: LicenseStatus;
}

/** A licence as it stands at this moment, whether or not the expiry job has stored that yet. */
export interface LicenseReport extends LicenseState {
  productName: string;
  usedActivations: number;
  openSessions: number;
  usedSeats: number;
  usedGuestSeats: number;
  /** Null for staff, and for whoever holds no named seat. */
  mySeat: 'MEMBER' | 'GUEST' | null;
  /** Its plan's terms have been edited since it was sold. */
  newerVersionAvailable: boolean;
  /** Those that the caller may see: an organization's plain members see only their own. */
  activations: readonly Readonly<Activation>[];
}

@Injectable()
export class LicenseQueries {
  constructor(
    private readonly database: Database,
    private readonly products: Products,
    private readonly plans: Plans,
    private readonly users: Users,
    private readonly organizations: Organizations,
    private readonly clock: Clock,
  ) {}

  /** The user's own licences and those of their organizations that they may use or manage, newest first. */
  async list(userId: string, filter: LicenseFilter): Promise<LicenseReport[]> {
    const now = this.clock.now();
    const caller = await this.organizations.principal(userId);
    const query = this.matching(filter, now).andWhere({ ownerId: In(caller.memberOf) });
    const reports = await this.report(
      await query.orderBy('license.createdAt', 'DESC').getMany(),
      now,
      caller,
    );
    return reports.filter(
      (report) =>
        !hasNamedSeats(report) || report.mySeat !== null || caller.managerOf.includes(report.ownerId),
    );
  }

  devicesOf(userId: string): Promise<Activation[]> {
    return this.database.table(ActivationEntity).find({ where: { userId }, order: { activatedAt: 'ASC' } });
  }

  async search(search: LicenseFilter & PageRequest & { email?: string }): Promise<Page<LicenseReport>> {
    const { limit, cursor, email, ...filter } = search;
    const now = this.clock.now();
    const query = this.matching(filter, now);
    if (email !== undefined) {
      const owner = await this.users.findByEmail(email);
      if (!owner) return { items: [], nextCursor: null };
      query.andWhere({ ownerId: owner.id });
    }
    const { items, nextCursor } = await paginate(query, { limit, cursor });
    return { items: await this.report(items, now), nextCursor };
  }

  /** With the devices that it no longer holds, too. `userId` is left out for staff. */
  async get(id: string, userId?: string): Promise<LicenseReport> {
    const { row, caller, devices, since } = await this.find(id, userId);
    const past = await this.database.table(ActivationEntity).find({
      where: { ...devices, deactivatedAt: MoreThan(since) },
      order: { deactivatedAt: 'DESC' },
      take: PAST_DEVICES_SHOWN,
    });
    const [report] = (await this.report([row], this.clock.now(), caller)) as [LicenseReport];
    return { ...report, activations: [...report.activations, ...past] };
  }

  async revokedOfflineTokens(
    id: string,
    page: PageRequest,
    userId?: string,
  ): Promise<Page<RevokedOfflineTokenEntity>> {
    const { devices, since } = await this.find(id, userId);
    const query = this.database
      .table(RevokedOfflineTokenEntity)
      .createQueryBuilder('token')
      .where({ licenseId: id, createdAt: MoreThan(since) });
    if (devices.userId)
      query.andWhere(
        'token.activationId IN (SELECT id FROM licensing.activations WHERE user_id = :userId)',
        devices,
      );
    return paginate(query, page);
  }

  /** The caller may see the activations that match `devices`, and nothing from before `since`: that was a former owner's. */
  private async find(
    id: string,
    userId?: string,
  ): Promise<{
    row: LicenseEntity;
    caller?: Principal;
    since: Date;
    devices: { licenseId: string; userId?: string };
  }> {
    const row = await this.database.findOne(LicenseEntity, { id });
    if (!row) throw new Refusal('LICENSE_NOT_FOUND');
    const caller = userId === undefined ? undefined : await this.organizations.principal(userId);
    if (caller && !caller.memberOf.includes(row.ownerId)) throw new Refusal('ACCESS_DENIED');
    const seesAll = caller?.managerOf.includes(row.ownerId) ?? true;
    return {
      row,
      caller,
      since: (caller && row.transferredAt) ?? new Date(0),
      devices: { licenseId: id, ...(!seesAll && { userId }) },
    };
  }

  private matching(
    { status, productCode, ...columns }: LicenseFilter,
    now: Date,
  ): SelectQueryBuilder<LicenseEntity> {
    const query = this.database.table(LicenseEntity).createQueryBuilder('license').where(given(columns));
    if (productCode !== undefined) query.andWhere({ productId: ofProductCode(productCode) });
    if (status !== undefined) {
      // The first condition follows from the second, and has indexes.
      query.andWhere('(license.status = :status OR license.nextTransitionAt <= :now)', { now, status });
      query.andWhere(`${statusSql('"license"', ':now')} = :status`);
    }
    return query;
  }

  private async report(rows: LicenseEntity[], now: Date, caller?: Principal): Promise<LicenseReport[]> {
    const nameOf = await this.products.names(rows.map(({ productId }) => productId));
    const devices = await this.database.table(ActivationEntity).find({
      where: { licenseId: In(rows.map(({ id }) => id)), status: 'ACTIVE' },
      order: { activatedAt: 'ASC' },
    });
    const named = rows.filter(hasNamedSeats).map(({ id }) => id);
    const allSeats =
      named.length > 0 ? await this.database.table(SeatEntity).findBy({ licenseId: In(named) }) : [];
    const versions = await this.plans.versionsOnSale(rows.map(({ planId }) => planId));
    return rows.map((row) => {
      const seats = allSeats.filter(({ licenseId }) => licenseId === row.id);
      const own = seats.find(({ userId }) => userId === caller?.userId);
      const license = new License(
        row,
        devices.filter(({ licenseId }) => licenseId === row.id),
      );
      license.catchUp(now);
      const { state, activations } = license;
      return {
        ...state,
        productName: nameOf(row.productId),
        usedSeats: seats.filter(({ isGuest }) => !isGuest).length,
        usedGuestSeats: seats.filter(({ isGuest }) => isGuest).length,
        mySeat: own ? (own.isGuest ? 'GUEST' : 'MEMBER') : null,
        newerVersionAvailable: (versions.get(row.planId) ?? 0) > row.policySnapshot.planVersion,
        usedActivations: activations.filter(holdsSlot).length,
        openSessions: activations.filter(({ sessionOpen }) => sessionOpen).length,
        activations: activations.filter((activation) => !caller || mayHandle(caller, state, activation)),
      };
    });
  }
}
