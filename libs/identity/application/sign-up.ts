import { Injectable } from '@nestjs/common';
import { DomainEvents } from '#platform';
import { UserSignedUp } from '../domain/events.js';
import { noCodePending } from '../domain/verification.js';
import { hashPassword } from '../infrastructure/passwords.js';
import { SignIns, type TokenPair } from './sign-ins.js';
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

  async execute({
    code,
    password,
    ...details
  }: NewUser & { code: string; password: string }): Promise<TokenPair> {
    if (details.countryCode !== undefined) await this.users.assertCountry(details.countryCode);
    const passwordHash = await hashPassword(password);
    return this.verifications.redeem(details.email, code, async () => {
      const user = await this.users.add(details, 'user', passwordHash);
      if (!user) throw noCodePending();
      await this.events.dispatch(new UserSignedUp(user.id, { at: user.createdAt }));
      return this.signIns.start(user);
    });
  }
}
