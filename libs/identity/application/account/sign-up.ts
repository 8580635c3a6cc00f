import { Injectable } from '@nestjs/common';
import { DomainEvents } from '#platform';
import { UserSignedUp } from '../../domain/events.js';
import { proofOf } from '../../domain/proof.js';
import type { Account } from '../../domain/user.js';
import { noCodePending } from '../../domain/verification.js';
import { hashPassword } from '../../infrastructure/passwords.js';
import { SignIns, type TokenPair } from '../sign-in/sign-ins.js';
import { type NewUser, Users } from './users.js';
import { Verifications } from './verifications.js';

@Injectable()
export class SignUp {
  constructor(
    private readonly verifications: Verifications,
    private readonly users: Users,
    private readonly signIns: SignIns,
    private readonly events: DomainEvents,
  ) {}

  async withPassword({
    code,
    password,
    ...details
  }: NewUser & { code: string; password: string }): Promise<TokenPair> {
    await this.users.assertCountry(details.countryCode);
    const passwordHash = await hashPassword(password);
    return this.verifications.redeem({ email: details.email, purpose: 'SIGN_UP' }, code, async () => {
      const account = await this.register(details, passwordHash);
      if (!account) throw noCodePending();
      return this.signIns.start(proofOf(account, 'password'));
    });
  }

  /** For an address that is known to be theirs. Null if it is taken. */
  async register(details: NewUser, passwordHash: string | null): Promise<Account | null> {
    const account = await this.users.add(details, 'user', passwordHash);
    if (account) await this.events.dispatch(new UserSignedUp(account, { at: account.createdAt }));
    return account;
  }
}
