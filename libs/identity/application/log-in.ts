import { Injectable } from '@nestjs/common';
import { Database, type RateLimit, RateLimits } from '#platform';
import { DomainError } from '#platform/domain';
import { passwordMatches } from '../infrastructure/passwords.js';
import { UserEntity } from '../infrastructure/user.entity.js';
import { SignIns, type TokenPair } from './sign-ins.js';
import { Users } from './users.js';

/** The tight limit includes the network address, so that a stranger cannot cheaply lock the owner out. */
const FROM_ONE_PLACE: RateLimit = { name: 'login-place', attempts: 10, perSeconds: 15 * 60 };
const FROM_ANYWHERE: RateLimit = { name: 'login-account', attempts: 100, perSeconds: 60 * 60 };

@Injectable()
export class LogIn {
  constructor(
    private readonly database: Database,
    private readonly rateLimits: RateLimits,
    private readonly users: Users,
    private readonly signIns: SignIns,
  ) {}

  async execute(email: string, password: string, ip: string): Promise<TokenPair> {
    await this.rateLimits.consume(FROM_ONE_PLACE, `${email} ${ip}`);
    await this.rateLimits.consume(FROM_ANYWHERE, email);

    const account = await this.database
      .table(UserEntity)
      .findOne({ where: { email }, select: { id: true, passwordHash: true } });
    if (!(await passwordMatches(account?.passwordHash, password)) || !account) {
      throw new DomainError(
        'unauthenticated',
        'INVALID_CREDENTIALS',
        'The e-mail address or password is wrong.',
      );
    }

    await this.rateLimits.reset(FROM_ONE_PLACE, `${email} ${ip}`);
    await this.rateLimits.reset(FROM_ANYWHERE, email);
    return this.signIns.start(await this.users.get(account.id));
  }
}
