import { Injectable } from '@nestjs/common';
import { type Caller, Clock, Database, DomainEvents } from '#platform';
import { EmailChanged, PasswordChanged } from '../../domain/events.js';
import { type Account } from '../../domain/user.js';
import { noCodePending } from '../../domain/verification.js';
import { hashPassword } from '../../infrastructure/passwords.js';
import { VerificationEntity } from '../../infrastructure/verification.entity.js';
import { PasswordChecks } from '../sign-in/password-checks.js';
import { SignIns } from '../sign-in/sign-ins.js';
import { Users } from './users.js';
import { Verifications } from './verifications.js';

/** Changing the password and the e-mail address. */
@Injectable()
export class Credentials {
  constructor(
    private readonly database: Database,
    private readonly events: DomainEvents,
    private readonly users: Users,
    private readonly verifications: Verifications,
    private readonly passwordChecks: PasswordChecks,
    private readonly signIns: SignIns,
    private readonly clock: Clock,
  ) {}

  /** Ends every other sign-in. */
  async changePassword(caller: Caller, password: string | undefined, newPassword: string): Promise<void> {
    await this.passwordChecks.reconfirm(caller, password);
    await this.setPassword(
      caller.id,
      await hashPassword(newPassword),
      'Changed by the user',
      caller.signInId,
    );
  }

  /** Ends every sign-in and starts none, so a second factor is still asked for afterwards. */
  async resetPassword(email: string, code: string, newPassword: string): Promise<void> {
    const passwordHash = await hashPassword(newPassword);
    await this.verifications.redeem({ email, purpose: 'PASSWORD_RESET' }, code, async () => {
      const account = await this.users.findByEmail(email);
      if (!account) throw noCodePending();
      await this.setPassword(account.id, passwordHash, 'Reset with a mailed code');
    });
  }

  async beginEmailChange(caller: Caller, password: string | undefined, email: string): Promise<void> {
    const { language } = await this.passwordChecks.reconfirm(caller, password);
    await this.verifications.send({ email, purpose: 'EMAIL_CHANGE', userId: caller.id }, language);
  }

  finishEmailChange(userId: string, email: string, code: string): Promise<Account> {
    return this.verifications.redeem({ email, purpose: 'EMAIL_CHANGE', userId }, code, () =>
      this.users.whileActive(userId, async (account) => {
        if (await this.users.findByEmail(email)) throw noCodePending();
        // A reset code for the old address must not work on whoever registers it next.
        await this.database.table(VerificationEntity).delete({ email: account.email });
        await this.users.apply(account, { email }, EmailChanged);
        return account;
      }),
    );
  }

  private setPassword(
    userId: string,
    passwordHash: string,
    reason: string,
    keptSignInId?: string,
  ): Promise<void> {
    return this.users.whileActive(userId, async (account) => {
      const before = { hasPassword: account.passwordHash !== null };
      Object.assign(account, { passwordHash, updatedAt: this.clock.now() });
      await this.signIns.endAll(account, keptSignInId);
      await this.events.dispatch(
        new PasswordChanged(account, { at: account.updatedAt, before, after: { hasPassword: true }, reason }),
      );
    });
  }
}
