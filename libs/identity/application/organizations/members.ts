import { Injectable } from '@nestjs/common';
import {
  Clock,
  Database,
  DomainEvents,
  mapPage,
  type Page,
  type PageRequest,
  paginate,
  Transactions,
} from '#platform';
import { Conflict, NotFound } from '#platform/domain';
import { MemberLeft, MemberRoleChanged } from '../../domain/organization-events.js';
import { assertOutranks, type MemberRole, type Organization } from '../../domain/organization.js';
import {
  InvitationEntity,
  MembershipEntity,
  type OrganizationEntity,
} from '../../infrastructure/organization.entities.js';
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
    private readonly transactions: Transactions,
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

  transferOwnership(organizationId: string, ownerId: string, userId: string): Promise<void> {
    return this.organizations.actAs(organizationId, ownerId, 'owner', (organization) =>
      this.makeOwner(organization, userId),
    );
  }

  /** For staff, when the owner is gone or disabled. */
  appointOwner(organizationId: string, userId: string, reason: string): Promise<void> {
    return this.transactions.run(async () =>
      this.makeOwner(await this.organizations.lock(organizationId), userId, reason),
    );
  }

  /** Only once everyone else has gone. Its licences and subscriptions end. */
  dissolve(organizationId: string, ownerId: string): Promise<void> {
    return this.organizations.actAs(organizationId, ownerId, 'owner', async (organization) => {
      if (!(await this.closeIfAlone(organization, await this.find(organizationId, ownerId)))) {
        throw new Conflict('ORGANIZATION_NOT_EMPTY', 'Remove the other members first.');
      }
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
      if (membership && membership.role !== 'owner') await this.drop(organization, membership);
      else if (membership && !(await this.closeIfAlone(organization, membership)))
        throw ownerMustStay(organization);
    }
  }

  private async closeIfAlone(organization: OrganizationEntity, owner: MembershipEntity): Promise<boolean> {
    if ((await this.database.table(MembershipEntity).countBy({ organizationId: organization.id })) > 1)
      return false;
    await this.drop(organization, owner);
    await this.organizations.close(organization);
    return true;
  }

  /** The former owner stays on as an admin. */
  private async makeOwner(organization: Organization, userId: string, reason?: string): Promise<void> {
    if ((await this.find(organization.id, userId)).role === 'owner') return;
    if ((await this.users.get(userId)).status !== 'ACTIVE')
      throw new Conflict('MEMBER_DISABLED', "That member's account is disabled.");
    const former = await this.database
      .table(MembershipEntity)
      .findOneByOrFail({ organizationId: organization.id, role: 'owner' });
    await this.setRole(organization, former.userId, 'admin', reason);
    await this.setRole(organization, userId, 'owner', reason);
  }

  private async setRole(
    organization: Organization,
    userId: string,
    role: MemberRole,
    reason?: string,
  ): Promise<void> {
    const { id, role: former } = await this.find(organization.id, userId);
    if (former === role) return;
    await this.database.table(MembershipEntity).update({ id }, { role });
    if (role === 'member') await this.withdrawInvitationsBy(organization, userId);
    await this.events.dispatch(
      new MemberRoleChanged(organization, {
        at: this.clock.now(),
        userId,
        before: { role: former },
        after: { role },
        reason,
      }),
    );
  }

  private async drop(organization: Organization, { id, userId, role }: MembershipEntity): Promise<void> {
    await this.database.table(MembershipEntity).delete({ id });
    await this.withdrawInvitationsBy(organization, userId);
    await this.events.dispatch(
      new MemberLeft(organization, userId, { at: this.clock.now(), before: { role } }),
    );
  }

  /** Otherwise an admin could leave themselves a way back in. */
  private async withdrawInvitationsBy(
    { id: organizationId }: Organization,
    invitedBy: string,
  ): Promise<void> {
    await this.database.table(InvitationEntity).delete({ organizationId, invitedBy });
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
