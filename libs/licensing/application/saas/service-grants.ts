import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { AuditTrail, Clock, Database } from '#platform';
import { Conflict, earliest, NotFound, plus } from '#platform/domain';
import type { Offer } from '../../domain/license-state.js';
import { License } from '../../domain/license.js';
import type { ServicePlan } from '../../domain/service-level.js';
import { isUsable, statusByDates } from '../../domain/status.js';
import { LicenseRepository } from '../../infrastructure/license.repository.js';
import { ServiceGrantEntity } from '../../infrastructure/license.entities.js';
import { CurrentLicense } from '../current-license.js';
import type { Product } from '../products.js';
import { Services } from './services.js';
import { StoreGrants } from './store-grants.js';

export interface Subscriber {
  email: string;
  serviceCode: string;
}

export interface ServiceActivation extends Subscriber {
  plan?: ServicePlan;
  expiresInDays?: number;
}

interface Holder {
  userId: string;
  service: Product;
  /** Both are absent before the first activation; the licence also after staff revoked or transferred it. */
  grant?: ServiceGrantEntity;
  license?: License;
}

type Term = Offer & { isFree: boolean; validUntil: Date | null };

const ACTIVATED = 'Subscription activated';
const DEACTIVATED = 'Subscription deactivated';

/**
 * Access that was paid for elsewhere. It has a licence of its own, so that neither call can take
 * time from one that Billing sold, or leave its card being charged for nothing.
 */
@Injectable()
export class ServiceGrants {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseRepository,
    private readonly current: CurrentLicense,
    private readonly services: Services,
    private readonly stores: StoreGrants,
    private readonly users: Users,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Sets the plan and the end, and adds nothing to them, so a repeat gives no more. Answers the user's id. */
  activate({ plan = 'PRO', expiresInDays: days, ...subscriber }: ServiceActivation): Promise<string> {
    if (plan === 'NONE') return this.deactivate(subscriber);
    return this.withHolder(subscriber, async ({ userId, service, grant, license: held }, now) => {
      const offer = await this.services.offer(service, plan);
      const validUntil = days === undefined ? null : plus(now, { days });
      const term = { ...offer, isFree: plan === 'BASIC', validUntil };
      const goesOn = held?.state.planId === offer.planId && statusByDates(held.state, now) !== 'EXPIRED_HARD';
      const startedAt = grant && goesOn ? grant.startedAt : now;
      if (held) restate(held, term, now);
      const license =
        held ??
        License.issue(
          { ...term, ownerType: 'USER', ownerId: userId, validFrom: now, reason: ACTIVATED },
          now,
        );
      await this.licenses.save(license);
      const standing = { licenseId: license.state.id, startedAt, cancelledAt: null };
      const row = Object.assign(grant ?? { userId, productId: service.id }, standing);
      await this.database.store(ServiceGrantEntity, row);
    });
  }

  /**
   * Ends the licence without revoking it, so that the next activation can use it again, and also those
   * that were bought at an outside store. Answers the user's id.
   */
  deactivate(subscriber: Subscriber): Promise<string> {
    return this.withHolder(subscriber, async ({ userId, service, grant, license }, now) => {
      const boughtAtStore = await this.stores.deactivate(userId, service.id, DEACTIVATED);
      if (!grant && !boughtAtStore) return this.assertHoldsNoOther(userId, service);
      if (!grant || !license) return;
      const { id: targetId, validFrom, validUntil } = license.state;
      // The instance that issued it may have a clock that runs a little ahead.
      const at = now < validFrom ? validFrom : now;
      const runs = isUsable(statusByDates(license.state, at));
      if (!runs && grant.cancelledAt) return;
      if (runs) license.shorten({ validUntil: earliest(at, validUntil), grace: false }, DEACTIVATED, now);
      await this.licenses.save(license);
      await this.database.store(ServiceGrantEntity, Object.assign(grant, { cancelledAt: at }));
      await this.audit.record('license.cancelled', {
        ...{ at: now, userId, targetType: 'license', targetId },
        reason: DEACTIVATED,
      });
    });
  }

  /** "Cancelled" would be untrue, and the caller would think that a card is no longer charged. */
  private async assertHoldsNoOther(userId: string, { code }: Product): Promise<void> {
    const own = await this.current.all({ userId, ownerId: userId, productCode: code });
    const other = own.find(({ status, isFree }) => isUsable(status) && !isFree);
    if (!other) return;
    throw new Conflict(
      'NOT_ACTIVATED_HERE',
      'This access was bought or issued in another way. Cancel or refund its order, or revoke its licence.',
      { licenseId: other.id },
    );
  }

  /** The user's lock puts calls in a row, even before there is a licence to lock. */
  private async withHolder(
    { email, serviceCode }: Subscriber,
    work: (holder: Holder, now: Date) => Promise<void>,
  ): Promise<string> {
    const unknown = new NotFound('USER_NOT_FOUND', `User not found: ${email}`);
    const user = await this.users.findByEmail(email);
    if (!user) throw unknown;
    const service = await this.services.get(serviceCode);
    await this.users.withLocked(user.id, async ({ id: userId, status }) => {
      if (status === 'DELETED') throw unknown;
      const where = { userId, productId: service.id };
      const [grant] = await this.database.lock(ServiceGrantEntity, { where });
      const last = grant && (await this.licenses.lock(grant.licenseId));
      const license = last?.state.ownerId === userId && last.state.status !== 'REVOKED' ? last : undefined;
      await work({ userId, service, grant, license }, this.clock.now());
    });
    return user.id;
  }
}

/** A running licence keeps its version of the plan; one that has ended starts again on the terms of the day. */
function restate(license: License, { validUntil, ...plan }: Term, now: Date): void {
  const { planId, policySnapshot, seats, addOns } = license.state;
  const isOutdated =
    statusByDates(license.state, now) === 'EXPIRED_HARD' &&
    policySnapshot.planVersion !== plan.policy.planVersion;
  if (planId !== plan.planId || isOutdated)
    license.changePlan({ ...plan, seats, addOns, validUntil: validUntil ?? undefined }, ACTIVATED, now);

  const former = license.state.validUntil;
  if (former?.getTime() === validUntil?.getTime()) return;
  if (validUntil && (former === null || validUntil < former))
    license.shorten({ validUntil, grace: true }, ACTIVATED, now);
  else license.renew({ validUntil, isFree: plan.isFree }, ACTIVATED, now);
}
