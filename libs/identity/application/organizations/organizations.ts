import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import {
  Batcher,
  AuditTrail,
  Clock,
  inAnyOf,
  Database,
  DomainEvents,
  type Page,
  type PageRequest,
  paginate,
  Transactions,
} from '#platform';
import { AccessDenied, Conflict, difference, NotFound, type Principal } from '#platform/domain';
import {
  OrganizationClosed,
  OrganizationCreated,
  OrganizationEdited,
} from '../../domain/organization-events.js';
import {
  isAtLeast,
  type MemberRole,
  normalBusinessNumber,
  type Organization,
  type OrganizationDetails,
} from '../../domain/organization.js';
import type { User } from '../../domain/user.js';
import {
  InvitationEntity,
  MembershipEntity,
  OrganizationEntity,
} from '../../infrastructure/organization.entities.js';
import { Users } from '../account/users.js';

const MAX_OWNED = 20;

/** An organization as one of its members sees it. */
export interface Affiliation extends Organization {
  role: MemberRole;
}

@Injectable()
export class Organizations {
  private readonly memberships = new Batcher<string, string[]>(async (userIds) => {
    const rows = await this.database.find(MembershipEntity, { where: { userId: In(userIds) } });
    return userIds.map((id) =>
      rows.filter(({ userId }) => userId === id).map(({ organizationId }) => organizationId),
    );
  });

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly audit: AuditTrail,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  /**
   * Who a user stands for. Inside a transaction the memberships are held until it ends, so nothing
   * can be granted to someone who is being removed at that moment.
   */
  async principal(userId: string): Promise<Principal> {
    const memberships = await this.database.query<{ id: string; role: MemberRole }>(
      `SELECT organization_id AS id, role FROM identity.memberships WHERE user_id = $1 ORDER BY 1 FOR KEY SHARE`,
      [userId],
      'memberships-of-user',
    );
    const ids = (least: MemberRole): string[] => [
      userId,
      ...memberships.filter(({ role }) => isAtLeast(role, least)).map(({ id }) => id),
    ];
    return { userId, memberOf: ids('member'), managerOf: ids('admin') };
  }

  /** The user's own id and those of their organizations, as `principal` gives them, without its lock. */
  async memberOf(userId: string): Promise<string[]> {
    return [userId, ...((await this.memberships.add(userId)) ?? [])];
  }

  create(userId: string, details: Partial<OrganizationDetails> & { name: string }): Promise<Affiliation> {
    return this.users.whileActive(userId, async (founder) => {
      if ((await this.database.table(MembershipEntity).countBy({ userId, role: 'owner' })) >= MAX_OWNED) {
        throw new Conflict(
          'TOO_MANY_ORGANIZATIONS',
          `Someone who owns ${MAX_OWNED} organizations cannot create another.`,
        );
      }
      const { name, countryCode = founder.countryCode, billingEmail = null, businessNumber = null } = details;
      const checked = await this.checked({ name, countryCode, billingEmail, businessNumber });
      const now = this.clock.now();
      const organization = { ...checked, id: randomUUID(), createdAt: now, updatedAt: now, closedAt: null };
      await this.database.store(OrganizationEntity, organization);
      await this.database.store(MembershipEntity, {
        id: randomUUID(),
        organizationId: organization.id,
        userId,
        role: 'owner',
        createdAt: now,
      });
      await this.events.dispatch(new OrganizationCreated(organization, { at: now, after: checked }));
      return { ...organization, role: 'owner' };
    });
  }

  edit(id: string, userId: string, edit: Partial<OrganizationDetails>): Promise<Affiliation> {
    return this.actAs(id, userId, 'admin', async (organization, role) => {
      const change = difference(
        organization,
        await this.checked({ ...organization, ...difference(organization, edit)?.after }),
      );
      if (change) {
        Object.assign(organization, change.after, { updatedAt: this.clock.now() });
        await this.database.store(OrganizationEntity, organization);
        await this.events.dispatch(
          new OrganizationEdited(organization, { ...change, at: organization.updatedAt }),
        );
      }
      return { ...organization, role };
    });
  }

  /** Runs `work` under the organization's lock, if the user holds at least the role `needed` in it. */
  actAs<T>(
    id: string,
    userId: string,
    needed: MemberRole,
    work: (organization: OrganizationEntity, role: MemberRole) => Promise<T>,
  ): Promise<T> {
    return this.transactions.run(async () => {
      const organization = await this.lock(id);
      const membership = await this.database
        .table(MembershipEntity)
        .findOneBy({ organizationId: id, userId });
      if (!membership) throw new AccessDenied('You are not a member of this organization.');
      if (!isAtLeast(membership.role, needed))
        throw new AccessDenied(`This needs the role ${needed} in the organization.`);
      return work(organization, membership.role);
    });
  }

  async lock(id: string): Promise<OrganizationEntity> {
    const [organization] = await this.database.lock(OrganizationEntity, {
      where: { id, closedAt: IsNull() },
    });
    return organization ?? notFound(id);
  }

  /** The organization must be locked. Its name and business number stay, for the books. */
  async close(organization: OrganizationEntity): Promise<void> {
    await this.database.takeTime();
    const at = this.clock.now();
    await this.database.store(
      OrganizationEntity,
      Object.assign(organization, { billingEmail: null, closedAt: at }),
    );
    await this.database.table(InvitationEntity).delete({ organizationId: organization.id });
    await this.events.dispatch(new OrganizationClosed(organization, { at }));
    await this.audit.redact(organization.id);
  }

  async get(id: string): Promise<Organization> {
    return (await this.database.findOne(OrganizationEntity, { id, closedAt: IsNull() })) ?? notFound(id);
  }

  /** Closed ones too, which the books still name. */
  getMany(ids: string[]): Promise<Organization[]> {
    return this.database.table(OrganizationEntity).findBy({ id: In(ids) });
  }

  /** All whose name or billing address contains `text`, closed ones too. */
  async idsMatching(text: string): Promise<string[]> {
    const where = inAnyOf(['name', 'billingEmail'], text);
    const found = await this.database.table(OrganizationEntity).find({ select: { id: true }, where });
    return found.map(({ id }) => id);
  }

  async ownerOf(id: string): Promise<User> {
    const owner = await this.database
      .table(MembershipEntity)
      .findOneBy({ organizationId: id, role: 'owner' });
    return owner ? this.users.get(owner.userId) : notFound(id);
  }

  async affiliationsOf(userId: string): Promise<Affiliation[]> {
    const memberships = await this.database.table(MembershipEntity).findBy({ userId });
    const roles = new Map(memberships.map(({ organizationId, role }) => [organizationId, role]));
    const organizations = await this.database
      .table(OrganizationEntity)
      .find({ where: { id: In([...roles.keys()]) }, order: { name: 'ASC' } });
    return organizations.map((organization) => ({
      ...organization,
      role: roles.get(organization.id) ?? 'member',
    }));
  }

  search({ q, ...page }: PageRequest & { q?: string }): Promise<Page<Organization>> {
    const query = this.database
      .table(OrganizationEntity)
      .createQueryBuilder('organization')
      .where({ closedAt: IsNull() });
    if (q !== undefined) query.andWhere(inAnyOf(['name', 'billingEmail', 'businessNumber'], q));
    return paginate(query, page);
  }

  private async checked({
    name,
    countryCode,
    billingEmail,
    businessNumber,
  }: OrganizationDetails): Promise<OrganizationDetails> {
    await this.users.assertCountry(countryCode);
    return {
      name,
      countryCode,
      billingEmail,
      businessNumber: businessNumber && normalBusinessNumber(businessNumber, countryCode),
    };
  }
}

function notFound(id: string): never {
  throw new NotFound('ORGANIZATION_NOT_FOUND', `No organization has the id ${id}.`);
}
