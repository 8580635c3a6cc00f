import { Injectable } from '@nestjs/common';
import { Clock, Database, DomainEvents, Transactions } from '#platform';
import { Conflict } from '#platform/domain';
import { AdminCreated, UserRoleChanged } from '../domain/events.js';
import type { Role } from '../domain/roles.js';
import type { User } from '../domain/user.js';
import { hashPassword } from '../infrastructure/passwords.js';
import { UserEntity } from '../infrastructure/user.entity.js';
import { type NewUser, Users } from './users.js';

@Injectable()
export class Staff {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  async createAdmin({ password, ...details }: NewUser & { password: string }): Promise<User> {
    const passwordHash = await hashPassword(password);
    return this.transactions.run(async () => {
      const user = await this.users.add(details, 'admin', passwordHash);
      if (!user) throw new Conflict('EMAIL_TAKEN', `${details.email} already has an account.`);
      await this.events.dispatch(new AdminCreated(user.id, { at: user.createdAt }));
      return user;
    });
  }

  async changeRole(id: string, role: Role, reason: string): Promise<User> {
    return this.transactions.run(async () => {
      await this.database.lockName('administrators');
      const user = await this.users.get(id);
      if (user.role === role) return user;
      const users = this.database.table(UserEntity);
      if (user.role === 'admin' && (await users.countBy({ role: 'admin' })) === 1) {
        throw new Conflict('LAST_ADMIN', 'This is the only administrator. Appoint another one first.');
      }
      const at = this.clock.now();
      await users.update({ id }, { role, updatedAt: at });
      await this.events.dispatch(
        new UserRoleChanged(id, { at, before: { role: user.role }, after: { role }, reason }),
      );
      return { ...user, role };
    });
  }
}
