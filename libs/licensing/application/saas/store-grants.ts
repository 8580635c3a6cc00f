import { Injectable } from '@nestjs/common';
import { Clock, Database } from '#platform';
import { earliest, millisecondsBetween, plus } from '#platform/domain';
import type { Offer } from '../../domain/license-state.js';
import { License } from '../../domain/license.js';
import { endOfGrace, type GraceRule } from '../../domain/policy.js';
import { statusByDates } from '../../domain/status.js';
import { LicenseRepository } from '../../infrastructure/license.repository.js';
import { StoreGrantEntity } from '../../infrastructure/store-grant.entity.js';

export interface PaidTerm {
  /** CUT_SHORT: its last payment went back, and earlier ones stand. WITHDRAWN: none stands. */
  standing: 'PAID' | 'CUT_SHORT' | 'ENDED' | 'WITHDRAWN';
  /** Since when it has been paid for without a break. */
  startedAt: Date;
  /** Null for ever. */
  paidUntil: Date | null;
}

export interface StoreTerm extends PaidTerm {
  purchaseId: string;
  /** Null while the buyer has no account, or no longer has one. */
  userId: string | null;
  productId: string;
  /** Null if no payment has ever stood. */
  offer: Offer | null;
  /** Only new money gives access again after a revocation or a deactivation. */
  isPaidAnew: boolean;
  graceRule: GraceRule;
  reason: string;
}

/**
 * Each purchase at an outside store has a licence of its own, so that taking it back touches nothing else.
 * That ends the licence and does not revoke it, since a dispute may yet be won. Callers hold the user's lock.
 */
@Injectable()
export class StoreGrants {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseRepository,
    private readonly clock: Clock,
  ) {}

  /** Makes the purchase's licence match `term`, and answers its id. Null if nobody holds one. */
  async apply(term: StoreTerm): Promise<string | null> {
    const { purchaseId, productId, standing, startedAt } = term;
    const now = this.clock.now();
    const [known] = await this.database.lock(StoreGrantEntity, { where: { purchaseId } });
    const userId = term.userId ?? known?.userId;
    if (userId === undefined) return null;
    const grant = known ?? {
      ...{ purchaseId, userId, productId, licenseId: null, endsAt: null, createdAt: now },
      ...{ isCancelled: false, isDeactivated: false },
    };
    const held = grant.licenseId === null ? null : await this.licenses.lock(grant.licenseId);
    const isRevoked = held?.state.status === 'REVOKED';
    // A licence that staff transferred follows its payments, whatever becomes of the buyer's account.
    const goesOn = held && !isRevoked;
    if (!goesOn && term.userId === null) return null;
    if ((isRevoked || grant.isDeactivated) && !term.isPaidAnew) return grant.licenseId;

    const license = goesOn ? held : issue(term, userId, now);
    if (goesOn) grant.endsAt = follow(held, grant.endsAt, term, now);
    else grant.endsAt = term.paidUntil;
    if (license) await this.licenses.save(license);
    const isCancelled = standing !== 'PAID';
    const licenseId = license?.state.id ?? null;
    await this.database.store(
      StoreGrantEntity,
      Object.assign(grant, { userId, licenseId, startedAt, isCancelled, isDeactivated: false }),
    );
    return licenseId;
  }

  /** For a refund that no store reports. Answers whether the user has bought the product at a store. */
  async deactivate(userId: string, productId: string, reason: string): Promise<boolean> {
    const now = this.clock.now();
    const where = { userId, productId };
    const grants = await this.database.lock(StoreGrantEntity, { where, order: { licenseId: 'ASC' } });
    let holdsOne = false;
    for (const grant of grants) {
      const license = grant.licenseId === null ? null : await this.licenses.lock(grant.licenseId);
      if (license?.state.ownerId !== userId || license.state.status === 'REVOKED') continue;
      const runs = statusByDates(license.state, now) !== 'EXPIRED_HARD';
      holdsOne ||= runs || grant.isDeactivated;
      if (!runs) continue;
      const endsAt = endingNow(license, now);
      moveEnd(license, { validUntil: endsAt, grace: false }, reason, now);
      await this.licenses.save(license);
      Object.assign(grant, { endsAt, isCancelled: true, isDeactivated: true });
      await this.database.store(StoreGrantEntity, grant);
    }
    return holdsOne;
  }
}

/** Null if nothing of the term is left. */
function issue(term: StoreTerm, ownerId: string, now: Date): License | null {
  const { offer, standing, paidUntil: validUntil, graceRule, reason } = term;
  if (!offer || standing === 'ENDED' || standing === 'WITHDRAWN') return null;
  const grace = standing === 'PAID';
  const usableUntil = grace ? endOfGrace(offer.policy, graceRule, validUntil) : validUntil;
  if (usableUntil !== null && usableUntil <= now) return null;
  const owner = { ownerType: 'USER', ownerId } as const;
  const validFrom = earliest(now, term.startedAt);
  const license = License.issue({ ...offer, ...owner, validFrom, validUntil, reason }, now);
  license.setGraceRule(graceRule, now);
  moveEnd(license, { validUntil, grace }, reason, now);
  return license;
}

/** Answers the end that the purchase now accounts for. Unused time that staff added stays on top of it. */
function follow(license: License, accounted: Date | null, term: StoreTerm, now: Date): Date | null {
  const { standing, paidUntil, reason } = term;
  const { validFrom, validUntil } = license.state;
  const giftMs = accounted && validUntil ? millisecondsBetween(later(accounted, now), validUntil) : 0;
  const runs = standing === 'PAID' || (standing === 'CUT_SHORT' && (paidUntil === null || paidUntil > now));
  const end = runs ? paidUntil && later(paidUntil, validFrom) : endingNow(license, now);
  if (end === null || giftMs <= 0) {
    moveEnd(license, { validUntil: end, grace: standing === 'PAID' }, reason, now);
    return end;
  }
  const giftFrom = later(end, now);
  moveEnd(license, { validUntil: plus(giftFrom, { milliseconds: giftMs }), grace: true }, reason, now);
  return giftFrom;
}

/** The instance that issued it may have a clock that runs a little ahead. */
function endingNow({ state }: License, now: Date): Date {
  return earliest(later(now, state.validFrom), state.validUntil);
}

function moveEnd(
  license: License,
  end: { validUntil: Date | null; grace: boolean },
  reason: string,
  now: Date,
): void {
  const { validUntil, grace } = end;
  const { policySnapshot, graceRule, validUntil: former } = license.state;
  if (former !== null && (validUntil === null || validUntil > former))
    license.renew({ validUntil, isFree: false }, reason, now);
  if (validUntil === null) return;
  const graceUntil = grace ? endOfGrace(policySnapshot, graceRule, validUntil) : validUntil;
  const isThere =
    license.state.validUntil?.getTime() === validUntil.getTime() &&
    license.state.graceUntil?.getTime() === graceUntil?.getTime();
  if (!isThere) license.shorten({ validUntil, grace }, reason, now);
}

function later(one: Date, other: Date): Date {
  return one > other ? one : other;
}
