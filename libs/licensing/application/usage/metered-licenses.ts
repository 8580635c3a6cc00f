import { Injectable } from '@nestjs/common';
import { Organizations, Users } from '#identity';
import { Clock, Database, given } from '#platform';
import { DomainError, InvalidInput } from '#platform/domain';
import { hasNamedSeats } from '../../domain/allowance.js';
import type { LicenseState } from '../../domain/license-state.js';
import { Refusal, refusalFor, withoutSeat } from '../../domain/refusal.js';
import { isUsable, statusAt } from '../../domain/status.js';
import { LicenseEntity, SeatEntity } from '../../infrastructure/license.entities.js';
import { LicenseRepository, ofProductCode } from '../../infrastructure/license.repository.js';
import { CurrentLicense, type HeldLicense } from '../current-license.js';

/** A user and a product, or a licence. */
export interface Target {
  userId?: string;
  productCode?: string;
  organizationId?: string;
  licenseId?: string;
}

/** Counts may be read and corrected while a licence cannot be used. */
export type Purpose = 'use' | 'account';

/** Finds the licence whose quotas a request is about. */
@Injectable()
export class MeteredLicenses {
  constructor(
    private readonly database: Database,
    private readonly current: CurrentLicense,
    private readonly licenses: LicenseRepository,
    private readonly organizations: Organizations,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  /** Call it outside a transaction: it may issue the free plan. */
  async find(target: Target, purpose: Purpose): Promise<HeldLicense> {
    const { userId, productCode, organizationId: ownerId, licenseId } = target;
    if (userId === undefined) return this.checked(await this.named(target), purpose);
    if (productCode === undefined) throw InvalidInput.of('productCode', 'is required with userId');
    if (purpose === 'use' && (await this.users.get(userId)).status !== 'ACTIVE')
      throw new DomainError('forbidden', 'ACCOUNT_DISABLED', 'The account is disabled or deleted.');

    const held = await this.current.withFreePlan({ userId, productCode, ownerId, licenseId });
    const license =
      held.find(({ status }) => isUsable(status)) ??
      held.find(({ status }) => purpose === 'account' && status !== 'REVOKED');
    if (license) return license;
    if (held.length === 0) await this.assertReaches(userId, target);
    throw refusalFor(held.map(({ status }) => status));
  }

  /** Holds the licence until the transaction ends, and refuses if it or the user lost the right meanwhile. */
  async lock(id: string, userId: string | undefined, purpose: Purpose): Promise<LicenseState> {
    const caller = userId === undefined ? undefined : await this.organizations.principal(userId);
    const [license] = await this.licenses.lockStates({ id });
    if (!license) throw new Refusal('LICENSE_NOT_FOUND');
    if (caller && !caller.memberOf.includes(license.ownerId)) throw new Refusal('ACCESS_DENIED');
    if (
      caller &&
      hasNamedSeats(license) &&
      !(await this.database.table(SeatEntity).existsBy({ licenseId: id, userId }))
    )
      throw withoutSeat();
    return this.checked(license, purpose);
  }

  /** Whatever else is given must match. */
  async named({ licenseId: id, productCode, organizationId: ownerId }: Target): Promise<HeldLicense> {
    if (id === undefined) throw InvalidInput.of('userId', 'or licenseId is required');
    const productId = productCode === undefined ? undefined : ofProductCode(productCode);
    const license = await this.database.table(LicenseEntity).findOneBy(given({ id, ownerId, productId }));
    if (!license) throw new Refusal('LICENSE_NOT_FOUND');
    return { ...license, isGuest: false };
  }

  private checked<Held extends LicenseState>(license: Held, purpose: Purpose): Held {
    const status = statusAt(license, this.clock.now());
    if (purpose === 'use' ? !isUsable(status) : status === 'REVOKED') throw refusalFor([status]);
    return license;
  }

  private async assertReaches(userId: string, { licenseId: id, organizationId }: Target): Promise<void> {
    const license = id === undefined ? null : await this.database.findOne(LicenseEntity, { id });
    const ownerId = license?.ownerId ?? organizationId;
    if (ownerId !== undefined && !(await this.organizations.principal(userId)).memberOf.includes(ownerId))
      throw new Refusal('ACCESS_DENIED');
  }
}
