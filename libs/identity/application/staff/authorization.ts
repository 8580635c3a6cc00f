import { Injectable } from '@nestjs/common';
import { AccessDenied, DomainError, METERING, type Permission } from '#platform/domain';
import { actAs, type Caller, isSameSecret, RateLimits, requestContext } from '#platform';
import { permissionsOf } from '../../domain/roles.js';
import { type Account, assertActive } from '../../domain/user.js';
import { IdentitySettings } from '../../infrastructure/identity-settings.js';
import { Users } from '../account/users.js';
import { SignIns } from '../sign-in/sign-ins.js';
import { ApiKeys } from './api-keys.js';

/** Decides from the database, on each request, what a caller may do: a demotion or a revocation bites at once. */
@Injectable()
export class Authorization {
  constructor(
    private readonly users: Users,
    private readonly signIns: SignIns,
    private readonly apiKeys: ApiKeys,
    private readonly rateLimits: RateLimits,
    private readonly settings: IdentitySettings,
  ) {}

  async customer({ id }: Caller): Promise<Account> {
    const account = await this.users.getCaller(id);
    assertActive(account);
    return account;
  }

  async firstParty(caller: Caller): Promise<Account> {
    const account = await this.customer(caller);
    const signIn = await this.signIns.findLive(caller.signInId);
    if (!signIn)
      throw new DomainError('unauthenticated', 'UNAUTHORIZED', 'This sign-in has ended. Sign in again.');
    if (signIn.clientId !== null)
      throw new AccessDenied('A token that was given to an application cannot do this. Sign in directly.');
    return account;
  }

  /** Answers all of the caller's permissions. */
  async staff(caller: Caller, needed: Permission): Promise<readonly Permission[]> {
    const account = await this.firstParty(caller);
    if (needed === METERING) throw new AccessDenied(`This needs an API key with the scope ${needed}.`);
    const permissions = permissionsOf(account.role);
    assertHolds(permissions, needed);
    if (this.settings.staffNeedSecondFactor && !account.secondFactorEnabled) {
      throw new DomainError(
        'forbidden',
        'SECOND_FACTOR_REQUIRED',
        'Staff must turn on a second factor first: POST /api/v1/me/second-factor.',
      );
    }
    actAs(account.id, { asStaff: true });
    await this.limit(account.id);
    return permissions;
  }

  /** A key never allows more than its creator may do today, so it is no way round their demotion. */
  async apiKey(presented: string, needed: Permission | undefined): Promise<readonly Permission[]> {
    const { id, scopes, createdBy } = await this.apiKeys.authenticate(presented);
    if (needed === undefined) throw new AccessDenied('An API key works only on admin routes.');
    const { role, status } = await this.users.get(createdBy);
    const permissions = scopes.filter((scope) => status === 'ACTIVE' && permissionsOf(role).includes(scope));
    assertHolds(permissions, needed);
    actAs(createdBy, { asStaff: true, apiKeyId: id });
    // Metering comes with every call that the service itself serves, far more often than admin work.
    if (needed !== METERING) await this.limit(id);
    return permissions;
  }

  /** Also takes ADMIN_API_KEY, which has no creator: the audit trail shows it as staff without an actor. */
  async automation(presented: string, needed: Permission): Promise<readonly Permission[]> {
    const { adminApiKey } = this.settings;
    if (adminApiKey === undefined || !isSameSecret(presented, adminApiKey))
      return this.apiKey(presented, needed);
    Object.assign(requestContext.getStore() ?? {}, { asStaff: true });
    await this.limit('ADMIN_API_KEY');
    return [needed];
  }

  private async limit(subject: string): Promise<void> {
    await this.rateLimits.consume(
      { name: 'admin-minute', attempts: this.settings.adminCallsPerMinute, perSeconds: 60 },
      subject,
    );
    await this.rateLimits.consume(
      { name: 'admin-hour', attempts: this.settings.adminCallsPerHour, perSeconds: 3600 },
      subject,
    );
  }
}

function assertHolds(permissions: readonly Permission[], needed: Permission): void {
  if (!permissions.includes(needed)) throw new AccessDenied(`This needs the permission ${needed}.`);
}
