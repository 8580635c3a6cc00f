import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { allPages, AuditTrail, type Caller, Clock, Database, DomainEvents } from '#platform';
import { AccountDeleted } from '../../domain/events.js';
import { erased, type User } from '../../domain/user.js';
import { InvitationEntity, OrganizationEntity } from '../../infrastructure/organization.entities.js';
import { SignInEntity } from '../../infrastructure/sign-in.entities.js';
import { SecondFactorEntity, SocialAccountEntity } from '../../infrastructure/user.entities.js';
import { VerificationEntity } from '../../infrastructure/verification.entity.js';
import { Members } from '../organizations/members.js';
import { PasswordChecks } from '../sign-in/password-checks.js';
import { SignIns } from '../sign-in/sign-ins.js';
import { Users } from './users.js';

@Injectable()
export class AccountDeletion {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
    private readonly audit: AuditTrail,
    private readonly users: Users,
    private readonly passwordChecks: PasswordChecks,
    private readonly signIns: SignIns,
    private readonly members: Members,
    private readonly clock: Clock,
  ) {}

  /** All or nothing, across every context. */
  async delete(caller: Caller, password: string | undefined): Promise<void> {
    await this.passwordChecks.reconfirm(caller, password);
    await this.users.whileActive(caller.id, async (account) => {
      // It erases all of the user's usage, and reads the whole audit trail.
      await this.database.takeTime();
      await this.users.assertNotLastAdmin(account);
      await this.members.leaveAll(account.id);
      await this.signIns.endAll(account);
      await this.events.dispatch(new AccountDeleted(account, { at: this.clock.now() }));

      const [userId, addresses] = [account.id, await this.addressesOf(account)];
      for (const entity of [SocialAccountEntity, SecondFactorEntity])
        await this.database.table(entity).delete({ userId });
      for (const entity of [VerificationEntity, InvitationEntity])
        await this.database.table(entity).delete({ email: In(addresses) });
      await this.database
        .table(OrganizationEntity)
        .update({ billingEmail: In(addresses) }, { billingEmail: null });
      await this.database.table(SignInEntity).update({ userId }, { ip: null, userAgent: null });
      Object.assign(account, erased(account), { updatedAt: this.clock.now() });
      await this.audit.redact(userId, addresses);
    });
  }

  /** The present one, and the former ones that nobody else has taken since. */
  private async addressesOf({ id: userId, email }: User): Promise<string[]> {
    const addresses = [email];
    for (const { before } of await allPages((page) =>
      this.audit.search({ ...page, userId, action: 'user.email-changed' }),
    )) {
      const former = (before as { email: string }).email;
      if (!(await this.users.findByEmail(former))) addresses.push(former);
    }
    return addresses;
  }
}
