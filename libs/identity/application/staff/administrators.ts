import { Injectable } from '@nestjs/common';
import { DomainEvents, Transactions } from '#platform';
import { Conflict } from '#platform/domain';
import { AdminCreated } from '../../domain/events.js';
import type { User } from '../../domain/user.js';
import { hashPassword } from '../../infrastructure/passwords.js';
import { type NewUser, Users } from '../account/users.js';

/** Makes an administrator without a mailed code. Only an operator's command reaches it. */
@Injectable()
export class Administrators {
  constructor(
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly users: Users,
  ) {}

  async create({ password, ...details }: NewUser & { password: string }): Promise<User> {
    const passwordHash = await hashPassword(password);
    return this.transactions.run(async () => {
      const user = await this.users.add(details, 'admin', passwordHash);
      if (!user) throw new Conflict('EMAIL_TAKEN', `${details.email} already has an account.`);
      await this.events.dispatch(new AdminCreated(user, { at: user.createdAt }));
      return user;
    });
  }
}
