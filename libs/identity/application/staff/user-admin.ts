import { Injectable } from '@nestjs/common';
import { AccessDenied, Conflict, type Permission } from '#platform/domain';
import { UserDisabled, UserEnabled, UserRoleChanged } from '../../domain/events.js';
import type { Role } from '../../domain/roles.js';
import type { Account } from '../../domain/user.js';
import { Users } from '../account/users.js';
import { SignIns } from '../sign-in/sign-ins.js';

@Injectable()
export class UserAdmin {
  constructor(
    private readonly users: Users,
    private readonly signIns: SignIns,
  ) {}

  changeRole(id: string, role: Role, reason: string): Promise<void> {
    return this.users.withLocked(id, async (account) => {
      assertNotDeleted(account);
      if (role !== 'admin') await this.users.assertNotLastAdmin(account);
      await this.users.apply(account, { role }, UserRoleChanged, reason);
    });
  }

  /** `permissions` are the caller's: only an administrator may switch staff off or on. */
  setEnabled(
    id: string,
    enabled: boolean,
    reason: string,
    permissions: readonly Permission[],
  ): Promise<void> {
    return this.users.withLocked(id, async (account) => {
      assertNotDeleted(account);
      if (account.role !== 'user' && !permissions.includes('access:manage')) {
        throw new AccessDenied('Disabling or enabling staff needs the permission access:manage.');
      }
      if (enabled) return this.users.apply(account, { status: 'ACTIVE' }, UserEnabled, reason);
      await this.users.assertNotLastAdmin(account);
      await this.signIns.endAll(account);
      return this.users.apply(account, { status: 'DISABLED' }, UserDisabled, reason);
    });
  }
}

function assertNotDeleted({ status }: Account): void {
  if (status === 'DELETED') throw new Conflict('ACCOUNT_DELETED', 'The account has been deleted.');
}
