import { Injectable } from '@nestjs/common';
import { In, type SelectQueryBuilder } from 'typeorm';
import { Users } from '#identity';
import { Clock, Database, given, type Page, type PageRequest, paginate } from '#platform';
import type { Activation } from '../domain/activation.js';
import type { LicenseState } from '../domain/license-state.js';
import { License } from '../domain/license.js';
import type { LicenseType, UsageCategory } from '../domain/policy.js';
import { Refusal } from '../domain/refusal.js';
import type { LicenseStatus } from '../domain/status.js';
import {
  ActivationEntity,
  LicenseEntity,
  RevokedOfflineTokenEntity,
} from '../infrastructure/license.entities.js';
import { ofProductCode } from '../infrastructure/license.repository.js';
import { statusSql } from '../infrastructure/status-sql.js';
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
  activations: readonly Readonly<Activation>[];
}

@Injectable()
export class LicenseQueries {
  constructor(
    private readonly database: Database,
    private readonly products: Products,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  async list(filter: LicenseFilter & { ownerId: string }): Promise<LicenseReport[]> {
    const now = this.clock.now();
    return this.report(await this.matching(filter, now).orderBy('license.createdAt', 'DESC').getMany(), now);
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

  /** With the devices that it no longer holds, too. `ownerId` is left out for staff. */
  async get(id: string, ownerId?: string): Promise<LicenseReport> {
    const row = await this.find(id, ownerId);
    const past = await this.database.table(ActivationEntity).find({
      where: { licenseId: id, status: In(['INACTIVE', 'EXPIRED']) },
      order: { deactivatedAt: 'DESC' },
      take: PAST_DEVICES_SHOWN,
    });
    const [report] = (await this.report([row], this.clock.now())) as [LicenseReport];
    return { ...report, activations: [...report.activations, ...past] };
  }

  async revokedOfflineTokens(
    id: string,
    page: PageRequest,
    ownerId?: string,
  ): Promise<Page<RevokedOfflineTokenEntity>> {
    await this.find(id, ownerId);
    const query = this.database.table(RevokedOfflineTokenEntity).createQueryBuilder('token');
    return paginate(query.where({ licenseId: id }), page);
  }

  private async find(id: string, ownerId?: string): Promise<LicenseEntity> {
    const row = await this.database.table(LicenseEntity).findOneBy({ id });
    if (!row) throw new Refusal('LICENSE_NOT_FOUND');
    if (ownerId !== undefined && row.ownerId !== ownerId) throw new Refusal('ACCESS_DENIED');
    return row;
  }

  private matching(
    { status, productCode, ...columns }: LicenseFilter,
    now: Date,
  ): SelectQueryBuilder<LicenseEntity> {
    const query = this.database.table(LicenseEntity).createQueryBuilder('license').where(given(columns));
    if (productCode !== undefined) query.andWhere({ productId: ofProductCode(productCode) });
    if (status !== undefined) query.andWhere(`${statusSql('"license"', ':now')} = :status`, { now, status });
    return query;
  }

  private async report(rows: LicenseEntity[], now: Date): Promise<LicenseReport[]> {
    const nameOf = await this.products.names(rows.map(({ productId }) => productId));
    const devices = await this.database.table(ActivationEntity).find({
      where: { licenseId: In(rows.map(({ id }) => id)), status: 'ACTIVE' },
      order: { activatedAt: 'ASC' },
    });
    return rows.map((row) => {
      const license = new License(
        row,
        devices.filter(({ licenseId }) => licenseId === row.id),
      );
      license.catchUp(now);
      return { ...license.state, productName: nameOf(row.productId), activations: license.activations };
    });
  }
}
