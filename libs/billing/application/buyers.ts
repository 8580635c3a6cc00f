import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { AccountDeleted, OrganizationClosed, Organizations, Users } from '#identity';
import { Database, DomainEvents } from '#platform';
import { AccessDenied, Conflict, type Owner } from '#platform/domain';
import type { Buyer } from '../domain/orders/order-state.js';
import { CustomerEntity, OrderEntity } from '../infrastructure/order.entities.js';

/** Whose purchases a user may make and see, and what is left of a buyer who goes. */
@Injectable()
export class Buyers {
  constructor(
    private readonly database: Database,
    private readonly organizations: Organizations,
    private readonly users: Users,
    events: DomainEvents,
  ) {
    events.on(OrganizationClosed, ({ organization }) => this.assertNoPaymentUnderWay(organization.id));
    events.on(AccountDeleted, async ({ user }) => {
      await this.assertNoPaymentUnderWay(user.id);
      await database.table(OrderEntity).update({ placedBy: user.id }, { buyerEmail: null, buyerName: null });
    });
  }

  /** The user, or an organization that they own or administer. */
  async actingFor(userId: string, organizationId: string | undefined): Promise<Owner> {
    if (organizationId === undefined) return { ownerType: 'USER', ownerId: userId };
    if (organizationId === userId) throw denied();
    await this.assertManages(userId, { ownerId: organizationId });
    return { ownerType: 'ORG', ownerId: organizationId };
  }

  async assertManages(userId: string, { ownerId }: Pick<Owner, 'ownerId'>): Promise<void> {
    if (ownerId !== userId && !(await this.organizations.principal(userId)).managerOf.includes(ownerId))
      throw denied();
  }

  /** A user's orders are in their own name, whoever makes them. An organization's are in `userId`'s, or else its owner's. */
  async buyer({ ownerType, ownerId }: Owner, userId?: string): Promise<Buyer> {
    const personId =
      ownerType === 'USER' ? ownerId : (userId ?? (await this.organizations.ownerOf(ownerId)).id);
    const { id: placedBy, status, email, name } = await this.users.get(personId);
    const person =
      status === 'DELETED' ? { buyerEmail: null, buyerName: null } : { buyerEmail: email, buyerName: name };
    return { ...person, ownerType, ownerId, placedBy };
  }

  /** Made when it is first asked for. */
  async customerKey(ownerId: string): Promise<string> {
    const [known] = await this.database.find(CustomerEntity, { where: { ownerId } });
    if (known) return known.customerKey;
    await this.database.insertIfAbsent(CustomerEntity, { ownerId, customerKey: randomUUID() });
    return this.customerKey(ownerId);
  }

  async ownerOf(customerKey: string): Promise<string | undefined> {
    return (await this.database.findOne(CustomerEntity, { customerKey }))?.ownerId;
  }

  /** The money would arrive with nobody left to license. */
  private async assertNoPaymentUnderWay(ownerId: string): Promise<void> {
    const open = await this.database.table(OrderEntity).findOneBy([
      { ownerId, status: 'WAITING_FOR_DEPOSIT' },
      { ownerId, attempt: Not(IsNull()) },
    ]);
    if (!open) return;
    const message = 'A payment is still under way. Try again once it is paid or has lapsed.';
    throw new Conflict('PAYMENT_IN_PROGRESS', message, { orderId: open.id, expiresAt: open.expiresAt });
  }
}

function denied(): AccessDenied {
  return new AccessDenied(
    'This belongs to someone else, or to an organization that you do not own or administer.',
  );
}
