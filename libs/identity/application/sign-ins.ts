import { randomBytes, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { actAs, Clock, Database, DomainEvents, sha256, Transactions } from '#platform';
import { DomainError, plus } from '#platform/domain';
import { RefreshTokenReused, UserLoggedIn, UserLoggedOut } from '../domain/events.js';
import type { User } from '../domain/user.js';
import { ACCESS_TOKEN_SECONDS, AccessTokens } from '../infrastructure/access-tokens.js';
import { RefreshTokenEntity, SignInEntity } from '../infrastructure/sign-in.entity.js';
import { Users } from './users.js';

const REFRESH_TOKEN_DAYS = 30;

export interface TokenPair {
  accessToken: string;
  refreshToken: string;
  expiresIn: number;
  user: User;
}

/** Issues and rotates tokens. Their lives run on real time, like those of the clients that hold them. */
@Injectable()
export class SignIns {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly accessTokens: AccessTokens,
    private readonly users: Users,
    private readonly clock: Clock,
  ) {}

  async start(user: User): Promise<TokenPair> {
    return this.transactions.run(async () => {
      const now = this.clock.now();
      const signIn: SignInEntity = { id: randomUUID(), userId: user.id, createdAt: now, endedAt: null };
      await this.database.store(SignInEntity, signIn);
      actAs(user.id);
      await this.events.dispatch(new UserLoggedIn(user.id, { at: now }));
      return this.issuePair(signIn, user);
    });
  }

  /** A token that comes a second time was copied. Nobody can tell by whom, so the whole family ends. */
  async refresh(refreshToken: string): Promise<TokenPair> {
    const pair = await this.transactions.run(async () => {
      const { token, signIn } = (await this.lock(refreshToken)) ?? {};
      const now = this.clock.now();
      if (!token || !signIn) return null;
      if (token.usedAt !== null) {
        await this.close(signIn, RefreshTokenReused);
        return null;
      }
      if (token.expiresAt <= this.clock.toRealTime(now)) return null;
      await this.database.store(RefreshTokenEntity, Object.assign(token, { usedAt: now }));
      return this.issuePair(signIn, await this.users.get(signIn.userId));
    });
    if (pair) return pair;
    const message = 'The refresh token is unknown, expired or already used. Sign in again.';
    throw new DomainError('unauthenticated', 'INVALID_REFRESH_TOKEN', message);
  }

  async end(refreshToken: string): Promise<void> {
    await this.transactions.run(async () => {
      const { signIn } = (await this.lock(refreshToken)) ?? {};
      if (!signIn) return;
      actAs(signIn.userId);
      await this.close(signIn, UserLoggedOut);
    });
  }

  /** Null for an unknown token, and for one whose sign-in has ended. */
  private async lock(
    refreshToken: string,
  ): Promise<{ token: RefreshTokenEntity; signIn: SignInEntity } | null> {
    const [token] = await this.database.lock(RefreshTokenEntity, { where: { hash: sha256(refreshToken) } });
    if (!token) return null;
    const [signIn] = await this.database.lock(SignInEntity, { where: { id: token.signInId } });
    return signIn?.endedAt === null ? { token, signIn } : null;
  }

  private async close(
    signIn: SignInEntity,
    Event: typeof UserLoggedOut | typeof RefreshTokenReused,
  ): Promise<void> {
    signIn.endedAt = this.clock.now();
    await this.database.store(SignInEntity, signIn);
    await this.events.dispatch(new Event(signIn.userId, { at: signIn.endedAt }));
  }

  private async issuePair(signIn: SignInEntity, user: User): Promise<TokenPair> {
    const refreshToken = randomBytes(32).toString('base64url');
    await this.database.store(RefreshTokenEntity, {
      hash: sha256(refreshToken),
      signInId: signIn.id,
      expiresAt: plus(this.clock.toRealTime(this.clock.now()), { days: REFRESH_TOKEN_DAYS }),
      usedAt: null,
    });
    return {
      accessToken: await this.accessTokens.issue(user),
      refreshToken,
      expiresIn: ACCESS_TOKEN_SECONDS,
      user,
    };
  }
}
