import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Organizations } from '#identity';
import { Clock, Database, given } from '#platform';
import { hasNamedSeats } from '../domain/allowance.js';
import { rankOf } from '../domain/choose-license.js';
import type { LicenseState } from '../domain/license-state.js';
import { refusalFor } from '../domain/refusal.js';
import { levelOf } from '../domain/service-level.js';
import { isUsable, statusAt } from '../domain/status.js';
import { LicenseEntity, SeatEntity } from '../infrastructure/license.entities.js';
import { ofProductCode } from '../infrastructure/license.repository.js';
import { FreePlans } from './free-plans.js';

/** A licence with its status as of now, and how the user sits on it. */
export interface HeldLicense extends LicenseState {
  isGuest: boolean;
}

export interface Whose {
  userId: string;
  productCode?: string;
  /** Only this owner's licences. */
  ownerId?: string;
  licenseId?: string;
}

/** Which licence speaks for a user where no device is involved. It locks nothing. */
@Injectable()
export class CurrentLicense {
  constructor(
    private readonly database: Database,
    private readonly organizations: Organizations,
    private readonly freePlans: FreePlans,
    private readonly clock: Clock,
  ) {}

  /** The best usable one, which may be the product's free plan. Throws the refusal that `validate` would. */
  async of(whose: Whose & { productCode: string }): Promise<HeldLicense> {
    const held = await this.withFreePlan(whose);
    const [best] = held.filter(({ status }) => isUsable(status));
    if (!best) throw refusalFor(held.map(({ status }) => status));
    return best;
  }

  /** As `all`, but the free plan is issued if nothing else is usable. */
  async withFreePlan(whose: Whose & { productCode: string }): Promise<HeldLicense[]> {
    const held = await this.all(whose);
    const isOwn = whose.licenseId === undefined && (whose.ownerId ?? whose.userId) === whose.userId;
    if (!isOwn || held.some(({ status, isFallback }) => isFallback || isUsable(status))) return held;
    return (await this.freePlans.ensure(whose.userId, whose)) ? this.all(whose) : held;
  }

  /** The user's own and those that an organization shares with them: paid before free, PRO before BASIC, then the later end. */
  async all({ userId, productCode, ownerId, licenseId }: Whose): Promise<HeldLicense[]> {
    const { memberOf } = await this.organizations.principal(userId);
    const owners = memberOf.filter((id) => id === (ownerId ?? id));
    const productId = productCode === undefined ? undefined : ofProductCode(productCode);
    const rows = await this.database
      .table(LicenseEntity)
      .findBy(given({ ownerId: In(owners), id: licenseId, productId }));
    const seats = rows.some(hasNamedSeats) ? await this.database.table(SeatEntity).findBy({ userId }) : [];
    const now = this.clock.now();
    return rows
      .flatMap((row) => {
        const seat = seats.find((held) => held.licenseId === row.id);
        return seat || !hasNamedSeats(row)
          ? { ...row, status: statusAt(row, now), isGuest: seat?.isGuest ?? false }
          : [];
      })
      .sort(
        (a, b) =>
          rankOf(a) - rankOf(b) ||
          Number(levelOf(b) === 'PRO') - Number(levelOf(a) === 'PRO') ||
          Number(a.isGuest) - Number(b.isGuest) ||
          endOf(b) - endOf(a) ||
          a.id.localeCompare(b.id),
      );
  }
}

function endOf({ validUntil }: LicenseState): number {
  return validUntil?.getTime() ?? Number.MAX_SAFE_INTEGER;
}
