import { Injectable } from '@nestjs/common';
import { Organizations } from '#identity';
import { Clock, Transactions } from '#platform';
import type { Principal } from '#platform/domain';
import type { Activation, Device } from '../domain/activation.js';
import { entitlementsOf } from '../domain/allowance.js';
import { chooseLicense, licenseInUse } from '../domain/choose-license.js';
import type { Need } from '../domain/devices.js';
import type { License, Resolution } from '../domain/license.js';
import { isOfflineTokenDue } from '../domain/offline-tokens.js';
import { Refusal } from '../domain/refusal.js';
import type { UsableStatus } from '../domain/status.js';
import { offlineTokenEnd, sessionTokenEnd } from '../domain/token-lives.js';
import { LicenseTokens, type TokenSubject } from '../infrastructure/license-tokens.js';
import { LicenseRepository, type LicenseSelector } from '../infrastructure/license.repository.js';
import { OpenSessions, type Standing } from '../infrastructure/open-sessions.js';
import { FreePlans } from './free-plans.js';

export type DeviceCall = LicenseSelector & Device;

export interface Admission extends Standing {
  resolution: Resolution;
  sessionToken: string;
}

export interface Rehearsal {
  /** Null for a free plan's licence that is yet to be issued. */
  licenseId: string | null;
  resolution: Resolution;
}

interface Decision {
  license: License;
  activation: Readonly<Activation>;
  resolution: Resolution;
  now: Date;
}

interface Admitted {
  standing: Standing;
  resolution: Resolution;
  now: Date;
}

type Narrowing = (licenses: License[], now: Date, caller: Principal) => License[];

/** What a desktop application asks for. Every method throws a `Refusal` if the answer is no. */
@Injectable()
export class DeviceAccess {
  constructor(
    private readonly transactions: Transactions,
    private readonly licenses: LicenseRepository,
    private readonly openSessions: OpenSessions,
    private readonly tokens: LicenseTokens,
    private readonly freePlans: FreePlans,
    private readonly organizations: Organizations,
    private readonly clock: Clock,
  ) {}

  async validate(call: DeviceCall): Promise<Admission> {
    const now = this.clock.now();
    const standing = await this.openSessions.touchIfBest(
      call,
      await this.organizations.memberOf(call.userId),
    );
    if (this.isCurrent(standing)) return this.withSessionToken(call, { standing, resolution: 'OK', now });

    const admitted = await this.admit(call, 'session').catch(async (error: unknown) => {
      if (mayFallBack(error, call) && (await this.freePlans.ensure(call.userId, call)))
        return this.admit(call, 'session');
      throw error;
    });
    return this.withSessionToken(call, admitted);
  }

  /** Decides as `validate` does and saves nothing, so no row changes and no event is dispatched. */
  async rehearse(call: DeviceCall): Promise<Rehearsal> {
    const decide = (narrow?: Narrowing): Promise<Decision> =>
      this.transactions.run(() => this.decide(call, 'session', narrow));
    try {
      const { license, resolution } = await decide();
      return { licenseId: license.state.id, resolution };
    } catch (error) {
      const free = mayFallBack(error, call) && (await this.freePlans.unissued(call.userId, call));
      if (!free) throw error;
      const { license, resolution } = await decide((licenses) => [...licenses, free]);
      return { licenseId: license === free ? null : license.state.id, resolution };
    }
  }

  /** If the device still does not fit, the transaction is undone and the others stay. */
  async force(call: DeviceCall & { licenseId: string }, evictIds: string[]): Promise<Admission> {
    const evict: Narrowing = (licenses, now, caller) => {
      for (const license of licenses) license.evict(evictIds, caller, now);
      return licenses;
    };
    return this.withSessionToken(call, await this.admit(call, 'session', evict));
  }

  async heartbeat(call: DeviceCall): Promise<Admission> {
    const now = this.clock.now();
    const standing = await this.openSessions.touch(call);
    if (this.isCurrent(standing)) return this.withSessionToken(call, { standing, resolution: 'OK', now });
    return this.withSessionToken(
      call,
      await this.admit(call, 'session', (licenses, lockedAt) => [licenseInUse(licenses, call, lockedAt)]),
    );
  }

  /** For a machine that never connects: a device slot and a fresh offline token, but no session. */
  async grantOffline(call: DeviceCall): Promise<Standing> {
    return (await this.admit(call, 'slot')).standing;
  }

  release(userId: string, licenseId: string, fingerprint: string): Promise<void> {
    return this.changeOwn(userId, licenseId, fingerprint, (license, caller) =>
      license.release(fingerprint, caller),
    );
  }

  removeDevice(userId: string, licenseId: string, fingerprint: string): Promise<void> {
    return this.changeOwn(userId, licenseId, fingerprint, (license, caller) =>
      license.removeDevice(fingerprint, caller, this.clock.now()),
    );
  }

  private isCurrent(standing: Standing | undefined): standing is Standing {
    return standing !== undefined && !this.tokens.isOfFormerKey(standing.offlineToken);
  }

  /** Admits the device in memory. Call it in a transaction. */
  private async decide(
    call: DeviceCall,
    need: Need,
    narrow: Narrowing = (licenses) => licenses,
  ): Promise<Decision> {
    const fingerprint = call.deviceFingerprint;
    const caller = await this.organizations.principal(call.userId);
    const licenses = await this.licenses.lockOwned(caller.memberOf, call, fingerprint);
    const now = this.clock.now();
    const license = chooseLicense(narrow(licenses, now, caller), { fingerprint, caller, need }, now);
    return { license, now, ...license.admit(call, need, now) };
  }

  private admit(call: DeviceCall, need: Need, narrow?: Narrowing): Promise<Admitted> {
    const fingerprint = call.deviceFingerprint;
    return this.transactions.run(async () => {
      const { license, activation, resolution, now } = await this.decide(call, need, narrow);
      const { id: licenseId, status, validUntil, graceUntil, policySnapshot } = license.state;
      const { productCode, values } = policySnapshot;
      const claims = {
        licenseId,
        productCode,
        values,
        entitlements: entitlementsOf(license.state, activation.isGuest),
      };
      if (
        need === 'slot' ||
        isOfflineTokenDue(activation, now) ||
        this.tokens.isOfFormerKey(activation.offlineToken)
      ) {
        await this.renewOfflineToken(license, { ...claims, deviceFingerprint: fingerprint }, now);
      }
      await this.licenses.save(license);

      const { offlineToken, offlineTokenExpiresAt } = activation;
      const terms = { ...claims, status: status as UsableStatus, validUntil, graceUntil };
      return { standing: { ...terms, offlineToken, offlineTokenExpiresAt }, resolution, now };
    });
  }

  private async renewOfflineToken(license: License, subject: TokenSubject, now: Date): Promise<void> {
    const { policySnapshot: policy, validUntil } = license.state;
    const endsAt = offlineTokenEnd(policy, validUntil, now);
    const signed = endsAt && (await this.tokens.offline(subject, now, endsAt));
    license.setOfflineToken(subject.deviceFingerprint, signed, now);
  }

  private async withSessionToken(
    { deviceFingerprint }: Device,
    { standing, resolution, now }: Admitted,
  ): Promise<Admission> {
    const sessionToken = await this.tokens.session(
      { ...standing, deviceFingerprint },
      now,
      sessionTokenEnd(standing.graceUntil, now),
    );
    return { ...standing, resolution, sessionToken };
  }

  private async changeOwn(
    userId: string,
    licenseId: string,
    fingerprint: string,
    change: (license: License, caller: Principal) => void,
  ): Promise<void> {
    await this.transactions.run(async () => {
      const caller = await this.organizations.principal(userId);
      const [license] = await this.licenses.lockOwned(caller.memberOf, { licenseId }, fingerprint);
      if (!license) throw new Refusal('LICENSE_NOT_FOUND');
      change(license, caller);
      await this.licenses.save(license);
    });
  }
}

function mayFallBack(error: unknown, { licenseId }: LicenseSelector): boolean {
  return error instanceof Refusal && licenseId === undefined;
}
