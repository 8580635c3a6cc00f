import { Injectable } from '@nestjs/common';
import { Organizations } from '#identity';
import { Clock, Transactions } from '#platform';
import type { Principal } from '#platform/domain';
import type { Device } from '../domain/activation.js';
import { chooseLicense, licenseInUse } from '../domain/choose-license.js';
import type { License, Resolution } from '../domain/license.js';
import { isOfflineTokenDue } from '../domain/offline-tokens.js';
import { Refusal } from '../domain/refusal.js';
import type { UsableStatus } from '../domain/status.js';
import { offlineTokenEnd, sessionTokenEnd } from '../domain/token-lives.js';
import { LicenseTokens } from '../infrastructure/license-tokens.js';
import { LicenseRepository, type LicenseSelector } from '../infrastructure/license.repository.js';
import { OpenSessions, type Session } from '../infrastructure/open-sessions.js';

export type DeviceCall = LicenseSelector & Device;

export interface Admission extends Session {
  resolution: Resolution;
  sessionToken: string;
}

/** What a desktop application asks for. Every method throws a `Refusal` if the answer is no. */
@Injectable()
export class DeviceAccess {
  constructor(
    private readonly transactions: Transactions,
    private readonly licenses: LicenseRepository,
    private readonly openSessions: OpenSessions,
    private readonly tokens: LicenseTokens,
    private readonly organizations: Organizations,
    private readonly clock: Clock,
  ) {}

  validate(call: DeviceCall): Promise<Admission> {
    return this.admit(call, (licenses) => licenses);
  }

  /** If the device still does not fit, the transaction is undone and the others stay. */
  force(call: DeviceCall & { licenseId: string }, evictIds: string[]): Promise<Admission> {
    return this.admit(call, (licenses, now, caller) => {
      for (const license of licenses) license.evict(evictIds, caller, now);
      return licenses;
    });
  }

  async heartbeat(call: DeviceCall): Promise<Admission> {
    const now = this.clock.now();
    const session = await this.openSessions.touch(call, now);
    if (session) return this.withSessionToken(session, 'OK', call, now);
    return this.admit(call, (licenses, lockedAt) => [licenseInUse(licenses, call, lockedAt)]);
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

  private async admit(
    call: DeviceCall,
    candidatesAmong: (licenses: License[], now: Date, caller: Principal) => License[],
  ): Promise<Admission> {
    const { session, resolution, now } = await this.transactions.run(async () => {
      const caller = await this.organizations.principal(call.userId);
      const licenses = await this.licenses.lockOwned(caller.memberOf, call, call.deviceFingerprint);
      const now = this.clock.now();
      const license = chooseLicense(
        candidatesAmong(licenses, now, caller),
        call.deviceFingerprint,
        caller,
        now,
      );
      const { activation, resolution } = license.admit(call, now);
      if (isOfflineTokenDue(activation, now))
        await this.renewOfflineToken(license, call.deviceFingerprint, now);
      await this.licenses.save(license);

      const { id: licenseId, status, validUntil, graceUntil, policySnapshot } = license.state;
      const { offlineToken, offlineTokenExpiresAt } = activation;
      const { productCode, entitlements } = policySnapshot;
      const terms = {
        licenseId,
        status: status as UsableStatus,
        validUntil,
        graceUntil,
        productCode,
        entitlements,
      };
      return { session: { ...terms, offlineToken, offlineTokenExpiresAt }, resolution, now };
    });
    return this.withSessionToken(session, resolution, call, now);
  }

  private async renewOfflineToken(license: License, deviceFingerprint: string, now: Date): Promise<void> {
    const { id: licenseId, policySnapshot: policy, validUntil } = license.state;
    const endsAt = offlineTokenEnd(policy, validUntil, now);
    const signed =
      endsAt && (await this.tokens.offline({ ...policy, licenseId, deviceFingerprint }, now, endsAt));
    license.setOfflineToken(deviceFingerprint, signed, now);
  }

  private async withSessionToken(
    session: Session,
    resolution: Resolution,
    { deviceFingerprint }: Device,
    now: Date,
  ): Promise<Admission> {
    const endsAt = sessionTokenEnd(session.graceUntil, now);
    const sessionToken = await this.tokens.session({ ...session, deviceFingerprint }, now, endsAt);
    return { ...session, resolution, sessionToken };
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
