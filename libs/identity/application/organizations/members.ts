import { Injectable } from '@nestjs/common';
import { Clock, Database, DomainEvents, mapPage, type Page, type PageRequest, paginate } from '#platform';
import { Conflict, NotFound } from '#platform/domain';
import { MemberLeft, MemberRoleChanged } from '../../domain/organization-events.js';
import { assertOutranks, type MemberRole, type Organization } from '../../domain/organization.js';
import { MembershipEntity } from '../../infrastructure/organization.entities.js';
import { Users } from '../account/users.js';
import { Organizations } from './organizations.js';

export interface Member {
  userId: string;
  name: string | null;
  email: string | null;
  role: MemberRole;
  joinedAt: Date;
}

@Injectable()
export class Members {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
    private readonly organizations: Organizations,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  /** Plain members see only the addresses that their colleagues choose to show. */
  listAs(organizationId: string, userId: string, page: PageRequest): Promise<Page<Member>> {
    return this.organizations.actAs(organizationId, userId, 'member', (_organization, role) =>
      this.list(organizationId, page, role === 'member' ? userId : undefined),
    );
  }

  async list(organizationId: string, page: PageRequest, plainViewerId?: string): Promise<Page<Member>> {
    const memberships = await paginate(
      this.database.table(MembershipEntity).createQueryBuilder('member').where({ organizationId }),
      page,
    );
    const users = await this.users.getMany(memberships.items.map(({ userId }) => userId));
    return mapPage(memberships, ({ userId, role, createdAt }) => {
      const { name = null, email = null, showEmailToMembers } = users.find(({ id }) => id === userId) ?? {};
      const shown = plainViewerId === undefined || plainViewerId === userId || showEmailToMembers;
      return { userId, name, email: shown ? email : null, role, joinedAt: createdAt };
    });
  }

  /** Removing oneself is leaving. */
  remove(organizationId: string, actorId: string, userId: string): Promise<void> {
    return this.organizations.actAs(organizationId, actorId, 'member', async (organization, actorRole) => {
      const membership = await this.find(organizationId, userId);
      if (userId !== actorId) assertOutranks(actorRole, membership.role);
      else if (actorRole === 'owner') throw ownerMustStay(organization);
      await this.drop(organization, membership);
    });
  }

  changeRole(
    organizationId: string,
    ownerId: string,
    userId: string,
    role: 'admin' | 'member',
  ): Promise<void> {
    return this.organizations.actAs(organizationId, ownerId, 'owner', async (organization) => {
      if (userId === ownerId) throw ownerMustStay(organization);
      await this.setRole(organization, userId, role);
    });
  }

  /** The former owner stays on as an admin. */
  transferOwnership(organizationId: string, ownerId: string, userId: string): Promise<void> {
    return this.organizations.actAs(organizationId, ownerId, 'owner', async (organization) => {
      if (userId === ownerId) return;
      await this.setRole(organization, ownerId, 'admin');
      await this.setRole(organization, userId, 'owner');
    });
  }

  /** For an account that is being deleted. An organization with nobody else in it closes. */
  async leaveAll(userId: string): Promise<void> {
    const table = this.database.table(MembershipEntity);
    for (const { organizationId } of await table.find({
      where: { userId },
      order: { organizationId: 'ASC' },
    })) {
      const organization = await this.organizations.lock(organizationId);
      const membership = await table.findOneBy({ organizationId, userId });
      if (membership?.role === 'owner' && (await table.countBy({ organizationId })) > 1)
        throw ownerMustStay(organization);
      if (membership) await this.drop(organization, membership);
      if (membership?.role === 'owner') await this.organizations.close(organization);
    }
  }

  private async setRole(organization: Organization, userId: string, role: MemberRole): Promise<void> {
    const { id, role: former } = await this.find(organization.id, userId);
    if (former === role) return;
    await this.database.table(MembershipEntity).update({ id }, { role });
    await this.events.dispatch(
      new MemberRoleChanged(organization, {
        at: this.clock.now(),
        userId,
        before: { role: former },
        after: { role },
      }),
    );
  }

  private async drop(organization: Organization, { id, userId, role }: MembershipEntity): Promise<void> {
    await this.database.table(MembershipEntity).delete({ id });
    await this.events.dispatch(
      new MemberLeft(organization, userId, { at: this.clock.now(), before: { role } }),
    );
  }

  private async find(organizationId: string, userId: string): Promise<MembershipEntity> {
    const membership = await this.database.table(MembershipEntity).findOneBy({ organizationId, userId });
    if (!membership)
      throw new NotFound('MEMBER_NOT_FOUND', 'That user is not a member of this organization.');
    return membership;
  }
}

function ownerMustStay({ id, name }: Organization): Conflict {
  return new Conflict('OWNER_MUST_TRANSFER', `You own ${name}. Transfer its ownership first.`, {
    organizationId: id,
  });
}
