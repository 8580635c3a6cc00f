import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import { Database } from '#platform';
import type { LicenseState } from '../domain/license-state.js';
import { LicenseEntity, OrderGrantEntity } from '../infrastructure/license.entities.js';

export type LicenseTerm = Pick<LicenseState, 'status' | 'validUntil' | 'planId' | 'policySnapshot'>;

interface Ending {
  licenseId: string;
  endsAt: Date;
}

/** What other contexts may read of licences. It locks nothing. */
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

  async state(id: string): Promise<LicenseState | undefined> {
    return (await this.database.find(LicenseEntity, { where: { id } }))[0];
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

  /** Active licences in the order in which they end, from just past `after` to `until`. */
  ending(after: Ending, until: Date, limit: number): Promise<Ending[]> {
    return this.database.query<Ending>(
      `SELECT id AS "licenseId", next_transition_at AS "endsAt" FROM licensing.licenses
       WHERE status = 'ACTIVE' AND next_transition_at BETWEEN $1 AND $3 AND (next_transition_at, id) > ($1, $2)
       ORDER BY next_transition_at, id LIMIT $4`,
      [after.endsAt, after.licenseId, until, limit],
    );
  }

  /** Whether its owner has paid for another licence of the product that outlasts it. */
  async isOutlasted({ id, ownerId, productId, validUntil }: LicenseState): Promise<boolean> {
    const others = await this.database.query(
      `SELECT FROM licensing.licenses
       WHERE owner_id = $1 AND product_id = $2 AND id <> $3 AND NOT is_free AND status <> 'REVOKED'
         AND (valid_until IS NULL OR valid_until > $4) LIMIT 1`,
      [ownerId, productId, id, validUntil],
    );
    return others.length > 0;
  }

  /** Whether a later paid licence of its owner, which starts no sooner than `since`, carries on with all that it gives. */
  async hasSuccessor(license: LicenseState, since: Date): Promise<boolean> {
    const { ownerId, productId, validFrom, validUntil, graceUntil, seats, policySnapshot } = license;
    const entitlements = JSON.stringify(policySnapshot.entitlements);
    const others = await this.database.query(
      `SELECT FROM licensing.licenses
       WHERE owner_id = $1 AND product_id = $2 AND NOT is_free AND status IN ('PENDING', 'ACTIVE')
         AND valid_from > $3 AND valid_from BETWEEN $4 AND $5 AND (valid_until IS NULL OR valid_until > $6)
         AND seats >= $7 AND policy_snapshot -> 'entitlements' @> $8::jsonb LIMIT 1`,
      [ownerId, productId, validFrom, since, graceUntil, validUntil, seats, entitlements],
    );
    return others.length > 0;
  }
}
