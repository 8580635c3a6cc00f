import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type FindOperator, type FindOptionsWhere, In, LessThanOrEqual, MoreThan, Raw } from 'typeorm';
import { Clock, Database, DomainEvents, given } from '#platform';
import { plus } from '#platform/domain';
import { hasNamedSeats } from '../domain/allowance.js';
import { TRANSFER_WINDOW_DAYS } from '../domain/devices.js';
import { License } from '../domain/license.js';
import { Refusal } from '../domain/refusal.js';
import {
  ActivationEntity,
  LicenseEntity,
  RevokedOfflineTokenEntity,
  SeatEntity,
} from './license.entities.js';

export interface ProductSelector {
  productId?: string;
  productCode?: string;
}

/** Which of a caller's licences a request is about. Whatever is given must match. */
export interface LicenseSelector extends ProductSelector {
  licenseId?: string;
}

export function ofProductCode(code: string): FindOperator<string> {
  return Raw((column) => `${column} = (SELECT id FROM licensing.products WHERE upper(code) = upper(:code))`, {
    code,
  }) as FindOperator<string>;
}

/**
 * Loads licences under their row locks, always in id order so that two transactions cannot deadlock.
 * Activations are locked too: a heartbeat writes to them without the licence's lock.
 */
@Injectable()
export class LicenseRepository {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
    private readonly clock: Clock,
  ) {}

  async lock(id: string, fingerprint?: string): Promise<License> {
    const [license] = await this.lockWhere({ id }, fingerprint);
    if (!license) throw new Refusal('LICENSE_NOT_FOUND');
    return license;
  }

  async lockOwned(ownerIds: string[], selector: LicenseSelector, fingerprint?: string): Promise<License[]> {
    const { licenseId, productId, productCode } = selector;
    const product = productCode === undefined ? productId : In(await this.productIdsOf(productCode));
    const licenses = await this.lockWhere(
      given({ ownerId: In(ownerIds), id: licenseId, productId: product }),
      fingerprint,
    );
    if (licenses.length === 0 && licenseId !== undefined) {
      const other = await this.database.findOne(LicenseEntity, { id: licenseId });
      if (other && !ownerIds.includes(other.ownerId)) throw new Refusal('ACCESS_DENIED');
    }
    return licenses.filter(({ state }) => productId === undefined || state.productId === productId);
  }

  /** For a caller that needs the locks and the dates, but neither the devices nor to save. */
  lockStates(where: FindOptionsWhere<LicenseEntity>): Promise<LicenseEntity[]> {
    return this.database.lock(LicenseEntity, { where, order: { id: 'ASC' } });
  }

  /** Licences whose stored status time has overtaken, leaving out those that another instance holds. */
  async claimOverdue(now: Date, take: number): Promise<License[]> {
    const where = { nextTransitionAt: LessThanOrEqual(now) };
    const rows = await this.database.lock(
      LicenseEntity,
      { where, order: { nextTransitionAt: 'ASC' }, take },
      'skip_locked',
    );
    return this.withActivations(rows);
  }

  /** Also dispatches the licence's events. */
  async save(license: License): Promise<void> {
    await this.database.store(LicenseEntity, license.state);
    for (const activation of license.activations) await this.database.store(ActivationEntity, activation);
    for (const { id } of license.pullRemovedSeats()) await this.database.table(SeatEntity).delete({ id });
    for (const seat of license.seats) await this.database.store(SeatEntity, seat);
    for (const revocation of license.pullRevocations()) {
      await this.database.store(RevokedOfflineTokenEntity, {
        ...revocation,
        id: randomUUID(),
        licenseId: license.state.id,
      });
    }
    await this.events.dispatch(...license.pullEvents());
  }

  private async productIdsOf(code: string): Promise<string[]> {
    const statement = 'SELECT id FROM licensing.products WHERE upper(code) = upper($1)';
    return (await this.database.query<{ id: string }>(statement, [code], 'product-of-code')).map(
      ({ id }) => id,
    );
  }

  private async lockWhere(where: FindOptionsWhere<LicenseEntity>, fingerprint?: string): Promise<License[]> {
    return this.withActivations(await this.lockStates(where), fingerprint);
  }

  private async withActivations(rows: LicenseEntity[], deviceFingerprint?: string): Promise<License[]> {
    if (rows.length === 0) return [];
    const licenseId = In(rows.map(({ id }) => id));
    const where: FindOptionsWhere<ActivationEntity>[] = [{ licenseId, status: 'ACTIVE' }];
    if (deviceFingerprint !== undefined) where.push({ licenseId, deviceFingerprint });
    const limited = rows
      .filter(({ policySnapshot }) => policySnapshot.maxTransfersPer30Days !== null)
      .map(({ id }) => id);
    if (limited.length > 0) {
      where.push({
        licenseId: In(limited),
        deactivatedAt: MoreThan(plus(this.clock.now(), { days: -TRANSFER_WINDOW_DAYS })),
      });
    }
    const activations = await this.database.lock(ActivationEntity, { where });
    const seats = rows.some(hasNamedSeats)
      ? await this.database.lock(SeatEntity, { where: { licenseId }, order: { createdAt: 'ASC', id: 'ASC' } })
      : [];
    return rows.map((row) => {
      const belongs = (part: { licenseId: string }): boolean => part.licenseId === row.id;
      return new License(row, activations.filter(belongs), seats.filter(belongs));
    });
  }
}
