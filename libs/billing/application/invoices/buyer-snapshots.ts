import { Injectable } from '@nestjs/common';
import { AccountDeleted, OrganizationClosed, Organizations, type User } from '#identity';
import { allPages, AuditTrail, Database, DomainEvents } from '#platform';
import { NotFound } from '#platform/domain';
import type { Party } from '../../domain/invoices/invoice.js';
import type { Buyer } from '../../domain/orders/order-state.js';
import { Buyers } from '../buyers.js';

const ERASE_PERSON = `
  UPDATE billing.invoices SET buyer = buyer || '{"name": null, "email": null}' WHERE owner_id = $1`;

const ERASE_EMAIL = `UPDATE billing.invoices SET buyer = buyer || '{"email": null}'`;

/** What an invoice keeps of its buyer, and what it forgets when they go. */
@Injectable()
export class BuyerSnapshots {
  constructor(
    private readonly database: Database,
    private readonly organizations: Organizations,
    private readonly audit: AuditTrail,
    // Depending on it makes it subscribe first. Its erasure waits for any order that is being invoiced.
    _runsAfter: Buyers,
    events: DomainEvents,
  ) {
    events.on(AccountDeleted, ({ user }) => this.erase(user));
    events.on(OrganizationClosed, async ({ organization }) => {
      await database.query(`${ERASE_EMAIL} WHERE owner_id = $1`, [organization.id]);
    });
  }

  async of({ ownerType, ownerId, buyerName, buyerEmail }: Buyer): Promise<Party> {
    if (ownerType === 'USER') return { name: buyerName, email: buyerEmail, businessNumber: null };
    try {
      const { name, billingEmail, businessNumber } = await this.organizations.get(ownerId);
      return { name, email: billingEmail, businessNumber };
    } catch (error) {
      // Money that arrives after the organization was closed must still be recorded.
      if (error instanceof NotFound) return { name: null, email: null, businessNumber: null };
      throw error;
    }
  }

  /** An organization may have been billed at any address that the user ever had. */
  private async erase({ id: userId, email }: Pick<User, 'id' | 'email'>): Promise<void> {
    const changes = await allPages((page) =>
      this.audit.search({ ...page, userId, action: 'user.email-changed' }),
    );
    const addresses = [email, ...changes.map(({ before }) => (before as Pick<User, 'email'>).email)];
    await this.database.query(ERASE_PERSON, [userId]);
    await this.database.query(`${ERASE_EMAIL} WHERE owner_type = 'ORG' AND buyer ->> 'email' = ANY($1)`, [
      addresses,
    ]);
  }
}
