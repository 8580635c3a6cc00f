import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import {
  Clock,
  Database,
  DomainEvents,
  type Page,
  type PageRequest,
  paginate,
  type RateLimit,
  RateLimits,
} from '#platform';
import { AccessDenied, Conflict, NotFound, plus } from '#platform/domain';
import { InvitationWithdrawn, MemberInvited, MemberJoined } from '../../domain/organization-events.js';
import { assertOutranks, type MemberRole, type Organization } from '../../domain/organization.js';
import { InvitationEntity, MembershipEntity } from '../../infrastructure/organization.entities.js';
import { Users } from '../account/users.js';
import { type Affiliation, Organizations } from './organizations.js';

const VALID_DAYS = 7;
/** Anyone can found an organization, and must not be able to use it to send mail in bulk. */
const PER_INVITER: RateLimit = { name: 'invitations', attempts: 100, perSeconds: 24 * 3600 };

export type Invitation = Readonly<InvitationEntity> & { organizationName: string };

/** An invitation needs no secret: only an account with the invited, verified address can accept it. */
@Injectable()
export class Invitations {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
    private readonly rateLimits: RateLimits,
    private readonly organizations: Organizations,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  /** Inviting an address again replaces its invitation. */
  async invite(
    organizationId: string,
    inviterId: string,
    email: string,
    role: MemberRole,
  ): Promise<Invitation> {
    await this.rateLimits.consume(PER_INVITER, inviterId);
    return this.organizations.actAs(organizationId, inviterId, 'admin', async (organization, inviterRole) => {
      const earlier = await this.database.table(InvitationEntity).findOneBy({ organizationId, email });
      assertOutranks(inviterRole, role);
      if (earlier) assertOutranks(inviterRole, earlier.role);
      const [inviter, invitee] = [await this.users.get(inviterId), await this.users.findByEmail(email)];
      if (
        invitee &&
        (await this.database.table(MembershipEntity).existsBy({ organizationId, userId: invitee.id }))
      ) {
        throw new Conflict('ALREADY_MEMBER', `${email} is already a member.`);
      }
      const at = this.clock.now();
      const invitation = {
        id: randomUUID(),
        organizationId,
        email,
        role,
        invitedBy: inviterId,
        createdAt: at,
        expiresAt: plus(at, { days: VALID_DAYS }),
      };
      await this.database.table(InvitationEntity).delete({ organizationId, email });
      await this.database.store(InvitationEntity, invitation);
      const mail = {
        email,
        invitationId: invitation.id,
        inviter: inviter.email,
        validDays: VALID_DAYS,
        language: invitee?.language,
      };
      await this.events.dispatch(
        new MemberInvited(organization, { at, after: { invitationId: invitation.id, role } }, mail),
      );
      return { ...invitation, organizationName: organization.name };
    });
  }

  sentBy(organizationId: string, userId: string, page: PageRequest): Promise<Page<Invitation>> {
    return this.organizations.actAs(organizationId, userId, 'admin', () =>
      this.list({ organizationId }, page),
    );
  }

  async receivedBy(userId: string, page: PageRequest): Promise<Page<Invitation>> {
    return this.list({ email: (await this.users.get(userId)).email }, page);
  }

  withdraw(organizationId: string, userId: string, id: string): Promise<void> {
    return this.organizations.actAs(organizationId, userId, 'admin', async (organization, role) => {
      assertOutranks(role, (await this.take({ id, organizationId })).role);
      await this.recordWithdrawal(organization, id);
    });
  }

  accept(id: string, userId: string): Promise<Affiliation> {
    return this.answer(id, userId, async (organization, { role }) => {
      const at = this.clock.now();
      if (
        !(await this.database.insertIfAbsent(MembershipEntity, {
          id: randomUUID(),
          organizationId: organization.id,
          userId,
          role,
          createdAt: at,
        }))
      ) {
        throw new Conflict('ALREADY_MEMBER', 'You are already a member.');
      }
      await this.events.dispatch(new MemberJoined(organization, { at, userId, after: { role } }));
      return { ...organization, role };
    });
  }

  decline(id: string, userId: string): Promise<void> {
    return this.answer(id, userId, (organization) => this.recordWithdrawal(organization, id, 'Declined'));
  }

  private answer<T>(
    id: string,
    userId: string,
    work: (organization: Organization, invitation: InvitationEntity) => Promise<T>,
  ): Promise<T> {
    return this.users.whileActive(userId, async (account) => {
      const { organizationId, email } = await this.find({ id });
      if (email !== account.email) throw new AccessDenied('The invitation is for another e-mail address.');
      const organization = await this.organizations.lock(organizationId);
      return work(organization, await this.take({ id }));
    });
  }

  private async find(where: { id: string; organizationId?: string }): Promise<InvitationEntity> {
    const invitation = await this.database
      .table(InvitationEntity)
      .findOneBy({ ...where, expiresAt: MoreThan(this.clock.now()) });
    if (!invitation)
      throw new NotFound(
        'INVITATION_NOT_FOUND',
        'The invitation has expired, was withdrawn, or was already answered.',
      );
    return invitation;
  }

  private async take(where: { id: string; organizationId?: string }): Promise<InvitationEntity> {
    const invitation = await this.find(where);
    await this.database.table(InvitationEntity).delete({ id: invitation.id });
    return invitation;
  }

  private recordWithdrawal(organization: Organization, invitationId: string, reason?: string): Promise<void> {
    return this.events.dispatch(
      new InvitationWithdrawn(organization, { at: this.clock.now(), before: { invitationId }, reason }),
    );
  }

  private async list(
    where: { organizationId: string } | { email: string },
    page: PageRequest,
  ): Promise<Page<Invitation>> {
    const query = this.database.table(InvitationEntity).createQueryBuilder('invitation');
    const { items, nextCursor } = await paginate(
      query.where({ ...where, expiresAt: MoreThan(this.clock.now()) }),
      page,
    );
    const names = new Map<string, string>();
    for (const id of new Set(items.map(({ organizationId }) => organizationId)))
      names.set(id, (await this.organizations.get(id)).name);
    return {
      items: items.map((item) => ({ ...item, organizationName: names.get(item.organizationId) ?? '' })),
      nextCursor,
    };
  }
}
