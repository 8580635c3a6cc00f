import { Injectable } from '@nestjs/common';
import { type Caller, Clock, type RateLimit, RateLimits } from '#platform';
import { DomainError, InvalidInput, plus } from '#platform/domain';
import { type Proof, proofOf } from '../../domain/proof.js';
import { type Account, assertActive } from '../../domain/user.js';
import { passwordMatches } from '../../infrastructure/passwords.js';
import { Users } from '../account/users.js';
import { SignIns } from './sign-ins.js';

/** The tight limit includes the network address, so that a stranger cannot cheaply lock the owner out. */
const FROM_ONE_PLACE: RateLimit = { name: 'login-place', attempts: 10, perSeconds: 15 * 60 };
const FROM_ANYWHERE: RateLimit = { name: 'login-account', attempts: 100, perSeconds: 60 * 60 };
const RECONFIRMING: RateLimit = { name: 'reconfirm', attempts: 10, perSeconds: 15 * 60 };
const RECENT_MINUTES = 10;

@Injectable()
export class PasswordChecks {
  constructor(
    private readonly rateLimits: RateLimits,
    private readonly users: Users,
    private readonly signIns: SignIns,
    private readonly clock: Clock,
  ) {}

  async prove(email: string, password: string, address: string): Promise<Proof> {
    await this.rateLimits.consume(FROM_ONE_PLACE, `${email} ${address}`);
    await this.rateLimits.consume(FROM_ANYWHERE, email);
    const account = await this.users.findByEmail(email);
    if (!(await passwordMatches(account?.passwordHash, password)) || !account) {
      throw new DomainError(
        'unauthenticated',
        'INVALID_CREDENTIALS',
        'The e-mail address or password is wrong.',
      );
    }
    await this.rateLimits.reset(FROM_ONE_PLACE, `${email} ${address}`);
    await this.rateLimits.reset(FROM_ANYWHERE, email);
    assertActive(account);
    return proofOf(account, 'password');
  }

  /** Before a change that a stolen token must not be enough for. Without a password, a fresh sign-in stands in for it. */
  async reconfirm({ id, signInId }: Caller, password: string | undefined): Promise<Account> {
    const account = await this.users.get(id);
    if (account.passwordHash === null) {
      const signIn = await this.signIns.findLive(signInId);
      if (signIn && this.clock.realNow() < plus(signIn.createdAt, { minutes: RECENT_MINUTES }))
        return account;
      throw new DomainError(
        'forbidden',
        'RECENT_SIGN_IN_REQUIRED',
        `Sign in again, then repeat this within ${RECENT_MINUTES} minutes.`,
      );
    }
    if (password === undefined) throw InvalidInput.of('password', 'is required: your current password');
    await this.rateLimits.consume(RECONFIRMING, id);
    if (!(await passwordMatches(account.passwordHash, password))) {
      throw new DomainError('forbidden', 'WRONG_PASSWORD', 'The current password is wrong.');
    }
    await this.rateLimits.reset(RECONFIRMING, id);
    return account;
  }
}
