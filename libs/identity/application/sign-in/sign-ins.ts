import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull, MoreThan, Not } from 'typeorm';
import {
  actAs,
  Clock,
  Database,
  DomainEvents,
  type Page,
  type PageRequest,
  paginate,
  randomToken,
  requestContext,
  sha256,
  Transactions,
} from '#platform';
import { AccessDenied, DomainError, NotFound, plus } from '#platform/domain';
import { CredentialReused, type UserEventClass, UserLoggedIn, UserLoggedOut } from '../../domain/events.js';
import { assertSufficient, type Proof, type SignInMethod } from '../../domain/proof.js';
import type { Account } from '../../domain/user.js';
import { ACCESS_TOKEN_SECONDS, AccessTokens } from '../../infrastructure/access-tokens.js';
import { RefreshTokenEntity, SignInEntity } from '../../infrastructure/sign-in.entities.js';
import { Users } from '../account/users.js';

export const REFRESH_TOKEN_DAYS = 30;

export type SignIn = Readonly<SignInEntity>;

export interface TokenPair {
  accessToken: string;
  refreshToken: string;
  expiresIn: number;
  signInId: string;
  user: Account;
}

/** The one token service, behind password, social and OAuth sign-in alike. */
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

  start(proof: Proof, clientId: string | null = null): Promise<TokenPair> {
    return this.users.withLocked(proof.userId, async (account) => {
      assertSufficient(proof, account);
      const { ip = null, userAgent = null } = requestContext.getStore() ?? {};
      const [{ userId, method }, now] = [proof, this.clock.realNow()];
      const signIn = {
        id: randomUUID(),
        userId,
        method,
        clientId,
        ip,
        userAgent,
        createdAt: now,
        lastUsedAt: now,
        endedAt: null,
      };
      await this.database.store(SignInEntity, signIn);
      actAs(userId);
      await this.events.dispatch(
        new UserLoggedIn(account, { at: this.clock.now(), after: { method, clientId } }),
      );
      return this.issuePair(signIn, account);
    });
  }

  /** `clientIds` are those whose tokens the caller may present. */
  async refresh(refreshToken: string, clientIds: (string | null)[]): Promise<TokenPair> {
    const pair = await this.present(refreshToken, clientIds, async (token, signIn) => {
      await this.database.store(RefreshTokenEntity, Object.assign(token, { usedAt: signIn.lastUsedAt }));
      return this.issuePair(signIn, await this.users.get(signIn.userId));
    });
    if (pair) return pair;
    throw new DomainError(
      'unauthenticated',
      'INVALID_REFRESH_TOKEN',
      'The refresh token is unknown, expired or already used. Sign in again.',
    );
  }

  /**
   * For a token in a browser's cookie, which is prolonged and not replaced: tabs share it, and a reload
   * may lose any answer, so a replaced one would come again and end the sign-in.
   */
  resume(refreshToken: string): Promise<TokenPair | null> {
    return this.present(refreshToken, [null], async (token, signIn) => {
      await this.database.store(RefreshTokenEntity, Object.assign(token, { expiresAt: endOf(signIn) }));
      return this.pairOf(signIn, await this.users.get(signIn.userId), refreshToken);
    });
  }

  /** Takes a refresh token or an access token. An unknown one is no error. */
  async logOut(token: string, clientId?: string): Promise<void> {
    const stored = await this.database.table(RefreshTokenEntity).findOneBy({ hash: sha256(token) });
    const id = stored?.signInId ?? (await this.accessTokens.signInIdOf(token));
    if (id === undefined) return;
    await this.transactions.run(async () => {
      const signIn = await this.lockLive(id);
      if (!signIn || (clientId !== undefined && signIn.clientId !== clientId)) return;
      actAs(signIn.userId);
      await this.close(signIn, UserLoggedOut);
    });
  }

  /** For a sign-in whose authorization code turned out to be copied. */
  async endCompromised(id: string): Promise<void> {
    await this.transactions.run(async () => {
      const signIn = await this.lockLive(id);
      if (signIn) await this.close(signIn, CredentialReused);
    });
  }

  async endOwn(id: string, userId: string): Promise<void> {
    await this.transactions.run(async () => {
      const signIn = await this.lockLive(id);
      if (!signIn) throw new NotFound('SIGN_IN_NOT_FOUND', 'No such sign-in is live.');
      if (signIn.userId !== userId) throw new AccessDenied("The sign-in is someone else's.");
      return this.close(signIn, UserLoggedOut);
    });
  }

  /** The account must be locked. With `method`, only the sign-ins made that way end. */
  async endAll(account: Account, keptId?: string, method?: SignInMethod): Promise<void> {
    account.epoch += 1;
    const where = {
      userId: account.id,
      endedAt: IsNull(),
      ...(keptId && { id: Not(keptId) }),
      ...(method && { method }),
    };
    await this.database.table(SignInEntity).update(where, { endedAt: this.clock.realNow() });
  }

  async endOthers(userId: string, keptId: string): Promise<void> {
    await this.users.withLocked(userId, async (account) => {
      await this.endAll(account, keptId);
      await this.events.dispatch(
        new UserLoggedOut(account, { at: this.clock.now(), reason: 'All other sign-ins' }),
      );
    });
  }

  async endOfClient(clientId: string): Promise<void> {
    await this.database
      .table(SignInEntity)
      .update({ clientId, endedAt: IsNull() }, { endedAt: this.clock.realNow() });
  }

  findLive(id: string): Promise<SignIn | null> {
    return this.database.findOne(SignInEntity, { id, endedAt: IsNull() });
  }

  listLive(userId: string, page: PageRequest): Promise<Page<SignIn>> {
    const lastUsedAt = MoreThan(plus(this.clock.realNow(), { days: -REFRESH_TOKEN_DAYS }));
    return paginate(
      this.database
        .table(SignInEntity)
        .createQueryBuilder('signIn')
        .where({ userId, endedAt: IsNull(), lastUsedAt }),
      page,
    );
  }

  /** A spent token that comes again was copied. Nobody can tell by whom, so the whole family ends. */
  private present(
    refreshToken: string,
    clientIds: (string | null)[],
    use: (token: RefreshTokenEntity, signIn: SignInEntity) => Promise<TokenPair>,
  ): Promise<TokenPair | null> {
    return this.transactions.run(async () => {
      const [token] = await this.database.lock(RefreshTokenEntity, { where: { hash: sha256(refreshToken) } });
      const signIn = token && (await this.lockLive(token.signInId));
      const now = this.clock.realNow();
      if (!token || !signIn || !clientIds.includes(signIn.clientId)) return null;
      if (token.usedAt !== null) {
        await this.close(signIn, CredentialReused);
        return null;
      }
      if (token.expiresAt <= now) return null;
      await this.database.store(SignInEntity, Object.assign(signIn, { lastUsedAt: now }));
      return use(token, signIn);
    });
  }

  private async lockLive(id: string): Promise<SignInEntity | undefined> {
    const [signIn] = await this.database.lock(SignInEntity, { where: { id, endedAt: IsNull() } });
    return signIn;
  }

  private async close(signIn: SignInEntity, Event: UserEventClass): Promise<void> {
    signIn.endedAt = this.clock.realNow();
    await this.database.store(SignInEntity, signIn);
    await this.events.dispatch(new Event(await this.users.get(signIn.userId), { at: this.clock.now() }));
  }

  private async issuePair(signIn: SignInEntity, user: Account): Promise<TokenPair> {
    const refreshToken = randomToken();
    await this.database.store(RefreshTokenEntity, {
      hash: sha256(refreshToken),
      signInId: signIn.id,
      expiresAt: endOf(signIn),
      usedAt: null,
    });
    return this.pairOf(signIn, user, refreshToken);
  }

  private async pairOf(signIn: SignInEntity, user: Account, refreshToken: string): Promise<TokenPair> {
    const accessToken = await this.accessTokens.issue(user, signIn);
    return { accessToken, refreshToken, expiresIn: ACCESS_TOKEN_SECONDS, signInId: signIn.id, user };
  }
}

function endOf({ lastUsedAt }: SignIn): Date {
  return plus(lastUsedAt, { days: REFRESH_TOKEN_DAYS });
}
