import { Injectable } from '@nestjs/common';
import { Database, DomainEvents } from '#platform';
import { EmailChanged, UserSignedUp } from '../../domain/events.js';
import type { User } from '../../domain/user.js';
import { Users } from './users.js';

/**
 * For whatever waits until an address has an account. Both sides take the address's lock, so what
 * is put aside during a sign-up is either seen by it or finds its user.
 */
@Injectable()
export class VerifiedAddresses {
  constructor(
    private readonly database: Database,
    private readonly users: Users,
    private readonly events: DomainEvents,
  ) {}

  /** Call it in the transaction that would put something aside for `email`. */
  async ownerOf(email: string): Promise<User | null> {
    await this.lock(email);
    return this.users.findByEmail(email);
  }

  /** User ids by address, for the addresses that have an account. It takes no lock. */
  async idsOf(emails: string[]): Promise<Map<string, string>> {
    const users = await this.database.query<{ email: string; id: string }>(
      `SELECT email, id FROM identity.users WHERE email = ANY($1) AND status <> 'DELETED'`,
      [emails],
    );
    return new Map(users.map(({ email, id }) => [email, id]));
  }

  /** `claim` runs in the transaction of each sign-up and each change of address. */
  onVerified(claim: (user: User) => Promise<void>): void {
    const handle = async ({ user }: { user: User }): Promise<void> => {
      await this.lock(user.email);
      await claim(user);
    };
    this.events.on(UserSignedUp, handle);
    this.events.on(EmailChanged, handle);
  }

  private lock(email: string): Promise<void> {
    return this.database.lockName(`address:${email}`);
  }
}
