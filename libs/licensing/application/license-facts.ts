import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import { Database } from '#platform';
import type { LicenseState } from '../domain/license-state.js';
import { LicenseEntity, OrderGrantEntity } from '../infrastructure/license.entities.js';

export type LicenseTerm = Pick<LicenseState, 'status' | 'validUntil' | 'planId' | 'policySnapshot'>;

/** What a seller compares its own records with. It locks nothing. */
@Injectable()
export class LicenseFacts {
  constructor(private readonly database: Database) {}

  /** Licence ids by order id, for the grants that have not been withdrawn. */
  async liveGrants(orderIds: string[]): Promise<Map<string, string>> {
    const grants = await this.database
      .table(OrderGrantEntity)
      .findBy({ orderId: In(orderIds), withdrawnAt: IsNull() });
    return new Map(grants.map(({ orderId, licenseId }) => [orderId, licenseId]));
  }

  async states(licenseIds: string[]): Promise<LicenseState[]> {
    return this.database.table(LicenseEntity).findBy({ id: In(licenseIds) });
  }

  async terms(licenseIds: string[]): Promise<Map<string, LicenseTerm>> {
    const licenses = await this.database.table(LicenseEntity).find({
      where: { id: In(licenseIds) },
      select: { id: true, status: true, validUntil: true, planId: true, policySnapshot: true },
    });
    return new Map(licenses.map((license) => [license.id, license]));
  }
}
