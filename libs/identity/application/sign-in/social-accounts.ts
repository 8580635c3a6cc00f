import { Injectable } from '@nestjs/common';
import { type Caller, Clock, Database, DomainEvents, Transactions } from '#platform';
import { Conflict, NotFound } from '#platform/domain';
import { SocialAccountLinked, SocialAccountUnlinked } from '../../domain/events.js';
import { assertSufficient, type Proof, type Provider, type SocialIdentity } from '../../domain/proof.js';
import type { Account, Language } from '../../domain/user.js';
import { SocialProviders } from '../../infrastructure/social/social-providers.js';
import { SocialAccountEntity } from '../../infrastructure/user.entities.js';
import { SignUp } from '../account/sign-up.js';
import { Users } from '../account/users.js';
import { PasswordChecks } from './password-checks.js';
import { SignIns } from './sign-ins.js';

/** A social identity is found by provider and id, and never by its e-mail address. */
@Injectable()
export class SocialAccounts {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly providers: SocialProviders,
    private readonly users: Users,
    private readonly signUp: SignUp,
    private readonly passwordChecks: PasswordChecks,
    private readonly signIns: SignIns,
    private readonly clock: Clock,
  ) {}

  async ownerOf({ provider, providerId }: SocialIdentity): Promise<Account | null> {
    const link = await this.database.table(SocialAccountEntity).findOneBy({ provider, providerId });
    return link && this.users.get(link.userId);
  }

  list(userId: string): Promise<SocialAccountEntity[]> {
    return this.database.table(SocialAccountEntity).find({ where: { userId }, order: { provider: 'ASC' } });
  }

  /** Makes an account for an address that is known to be theirs. Null if the address has one already. */
  register(identity: SocialIdentity, email: string, language: Language): Promise<Account | null> {
    return this.transactions.run(async () => {
      await this.database.lockName(`social ${identity.provider} ${identity.providerId}`);
      const meanwhile = await this.ownerOf(identity);
      if (meanwhile) return meanwhile;
      const account = await this.signUp.register({ email, name: identity.name, language }, null);
      if (account) await this.add(account, identity);
      return account;
    });
  }

  link(proof: Proof, identity: SocialIdentity): Promise<void> {
    return this.users.withLocked(proof.userId, async (account) => {
      assertSufficient(proof, account);
      if ((await this.ownerOf(identity))?.id !== account.id) await this.add(account, identity);
    });
  }

  /** The provider's account may be in the wrong hands, so the other sign-ins made through it end. */
  async unlink(caller: Caller, provider: Provider, password: string | undefined): Promise<void> {
    const { id: userId } = await this.passwordChecks.reconfirm(caller, password);
    return this.users.withLocked(userId, async (account) => {
      const linked = (await this.list(userId)).map((link) => link.provider);
      if (!linked.includes(provider))
        throw new NotFound('SOCIAL_ACCOUNT_NOT_FOUND', `No ${provider} account is linked.`);
      const another = linked.some((other) => other !== provider && this.providers.configured.includes(other));
      if (account.passwordHash === null && !another) {
        throw new Conflict(
          'LAST_SIGN_IN_METHOD',
          'This is your only way to sign in. Set a password or link another account first.',
        );
      }
      await this.database.table(SocialAccountEntity).delete({ userId, provider });
      await this.signIns.endAll(account, caller.signInId, provider);
      await this.events.dispatch(
        new SocialAccountUnlinked(account, { at: this.clock.now(), before: { provider } }),
      );
    });
  }

  private async add(account: Account, { provider, providerId }: SocialIdentity): Promise<void> {
    const at = this.clock.now();
    if (
      !(await this.database.insertIfAbsent(SocialAccountEntity, {
        provider,
        providerId,
        userId: account.id,
        createdAt: at,
      }))
    ) {
      throw new Conflict(
        'SOCIAL_ACCOUNT_TAKEN',
        `That ${provider} account is linked elsewhere, or you have linked another.`,
      );
    }
    await this.events.dispatch(new SocialAccountLinked(account, { at, after: { provider } }));
  }
}
