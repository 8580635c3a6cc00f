import { Injectable } from '@nestjs/common';
import { Organizations, Users } from '#identity';
import { Clock, Database, mapPage, type Page, type PageRequest, paginate, Transactions } from '#platform';
import { AccessDenied, NotFound, type Principal } from '#platform/domain';
import type { License } from '../domain/license.js';
import { Refusal } from '../domain/refusal.js';
import type { Seat } from '../domain/seats.js';
import { LicenseEntity, SeatEntity } from '../infrastructure/license.entities.js';
import { LicenseRepository } from '../infrastructure/license.repository.js';

export interface SeatReport extends Seat {
  name: string | null;
  email: string;
}

/** Who sits on a licence's named seats. `actorId` is an admin of its organization, and left out for staff. */
@Injectable()
export class SeatCare {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly licenses: LicenseRepository,
    private readonly organizations: Organizations,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  async list(licenseId: string, page: PageRequest, actorId?: string): Promise<Page<SeatReport>> {
    const license = await this.database.findOne(LicenseEntity, { id: licenseId });
    if (!license) throw new Refusal('LICENSE_NOT_FOUND');
    assertManages(await this.principalOf(actorId), license);
    const seats = await paginate(
      this.database.table(SeatEntity).createQueryBuilder('seat').where({ licenseId }),
      page,
    );
    const users = await this.users.getMany(seats.items.map(({ userId }) => userId));
    return mapPage(seats, (seat) => {
      const { name = null, email = '' } = users.find(({ id }) => id === seat.userId) ?? {};
      return { ...seat, name, email };
    });
  }

  assign(licenseId: string, userId: string, isGuest: boolean, actorId?: string): Promise<Seat> {
    return this.transactions.run(async () => {
      // Held from here on, so that nobody who is leaving gets a seat.
      const { memberOf } = await this.organizations.principal(userId);
      const license = await this.lock(licenseId, actorId);
      if (!memberOf.includes(license.state.ownerId))
        throw new NotFound('MEMBER_NOT_FOUND', "The user is not a member of the licence's organization.");
      license.assignSeat(userId, isGuest, this.clock.now());
      await this.licenses.save(license);
      return license.seats.find((seat) => seat.userId === userId) as Seat;
    });
  }

  withdraw(licenseId: string, userId: string, actorId?: string): Promise<void> {
    return this.transactions.run(async () => {
      const license = await this.lock(licenseId, actorId);
      if (!license.seats.some((seat) => seat.userId === userId))
        throw new NotFound('SEAT_NOT_FOUND', 'The user has no seat on the licence.');
      license.withdrawSeat(userId, 'SEAT_WITHDRAWN', this.clock.now());
      await this.licenses.save(license);
    });
  }

  private async lock(licenseId: string, actorId: string | undefined): Promise<License> {
    const actor = await this.principalOf(actorId);
    const license = await this.licenses.lock(licenseId);
    assertManages(actor, license.state);
    return license;
  }

  private async principalOf(actorId: string | undefined): Promise<Principal | undefined> {
    return actorId === undefined ? undefined : this.organizations.principal(actorId);
  }
}

function assertManages(actor: Principal | undefined, { ownerId }: { ownerId: string }): void {
  if (actor && !actor.managerOf.includes(ownerId))
    throw new AccessDenied("Only the owner and admins of the licence's organization manage its seats.");
}
