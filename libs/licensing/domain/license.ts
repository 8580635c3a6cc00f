import { Conflict, InvalidInput, type Owner, type Principal } from '#platform/domain';
import { type Activation, type Device, describe, holdsSlot } from './activation.js';
import type { Need, OfflineRevocation, Room } from './devices.js';
import * as events from './events.js';
import { mayHandle, type NewLicense, newLicenseKey, newLicenseState } from './license-state.js';
import { LicenseTerms } from './license-terms.js';
import { replaceOfflineToken, type SignedOfflineToken } from './offline-tokens.js';
import { Refusal } from './refusal.js';
import { statusAt } from './status.js';

export type Resolution = 'OK' | 'AUTO_RECOVERED';

/** The aggregate root: its owner and the use of its devices, on top of its terms, status and dates. */
export class License extends LicenseTerms {
  static issue(details: NewLicense, now: Date): License {
    const data = newLicenseState(details, now);
    const license = new License(data, []);
    license.setStatus(statusAt(data, now), now);
    const after = {
      ...license.standing(),
      planCode: details.policy.planCode,
      sourceOrderId: data.sourceOrderId,
    };
    license.raise(new events.LicenseIssued(data, { at: now, after, reason: details.reason }));
    return license;
  }

  get activations(): readonly Readonly<Activation>[] {
    return this.devices.all;
  }

  replaceKey(reason: string, now: Date): void {
    this.prepareChange(now);
    Object.assign(this.data, { licenseKey: newLicenseKey(), updatedAt: now });
    this.raise(new events.LicenseKeyReplaced(this.data, { at: now, reason }));
  }

  /** The former owner keeps neither a device nor the key. */
  transferTo({ ownerType, ownerId }: Owner, reason: string, now: Date): void {
    this.prepareChange(now);
    if (ownerId === this.data.ownerId) throw InvalidInput.of('ownerId', 'already owns the licence');
    if (this.data.isFallback)
      throw new Conflict('INVALID_LICENSE_STATE', "A free plan's licence stays with its user.");
    this.deactivate(this.devices.active, 'LICENSE_TRANSFERRED', now);
    this.clearSeats(now);
    const before = { ownerType: this.data.ownerType, ownerId: this.data.ownerId };
    Object.assign(this.data, {
      ownerType,
      ownerId,
      licenseKey: newLicenseKey(),
      transferredAt: now,
      updatedAt: now,
    });
    this.raise(
      new events.LicenseTransferred(this.data, { at: now, before, after: { ownerType, ownerId }, reason }),
    );
  }

  activationOf(fingerprint: string): Readonly<Activation> | undefined {
    return this.devices.find(fingerprint);
  }

  roomFor(device: Pick<Device, 'userId' | 'deviceFingerprint'>, need: Need, now: Date): Room {
    return this.devices.roomFor(device, need, now);
  }

  /** Gives the device a slot if it has none, and a session if it needs one. A shared machine passes to whoever uses it. */
  admit(device: Device, need: Need, now: Date): { activation: Readonly<Activation>; resolution: Resolution } {
    this.assertUsable(now);
    if (!this.admits(device.userId)) throw new Refusal('ACCESS_DENIED');
    const room = this.roomFor(device, need, now);
    if (room.kind === 'none') throw new Refusal(room.refusal);
    if (room.kind === 'after-closing') {
      room.stale.sessionOpen = false;
      this.raise(new events.StaleSessionClosed(this.data, room.stale, now));
    }
    let activation = this.devices.find(device.deviceFingerprint);
    if (!activation || !holdsSlot(activation)) {
      activation = this.devices.activate(device, now);
      this.raise(new events.DeviceActivated(this.data, activation, now));
    }
    if (activation.userId !== device.userId) this.devices.handOver(activation, device.userId, now);
    describe(activation, device);
    activation.isGuest = this.seating.find(device.userId)?.isGuest ?? false;
    if (need === 'session') Object.assign(activation, { sessionOpen: true, lastSeenAt: now });
    else this.raise(new events.OfflineGrantIssued(this.data, activation, now));
    return { activation, resolution: room.kind === 'free' ? 'OK' : 'AUTO_RECOVERED' };
  }

  /** Closes the device's session; it keeps its slot. */
  release(fingerprint: string, caller: Principal): void {
    this.deviceFor(fingerprint, caller).sessionOpen = false;
  }

  removeDevice(fingerprint: string, caller: Principal | 'staff', now: Date): void {
    this.catchUp(now);
    const activation = this.deviceFor(fingerprint, caller);
    if (holdsSlot(activation))
      this.deactivate([activation], caller === 'staff' ? 'ADMIN_REQUEST' : 'USER_REQUEST', now);
  }

  /** Removes all the named devices, or none if one of them is not there or not the caller's to remove. */
  evict(activationIds: string[], caller: Principal, now: Date): void {
    this.assertUsable(now);
    const named = this.devices.active.filter(({ id }) => activationIds.includes(id));
    if (named.length === 0 || named.length !== new Set(activationIds).size)
      throw new Refusal('INVALID_ACTIVATION_IDS');
    if (!named.every((activation) => mayHandle(caller, this.data, activation)))
      throw new Refusal('ACCESS_DENIED');
    this.deactivate(named, 'FORCE_VALIDATE', now);
  }

  /** The device keeps its slot, and gets a new token when it next signs in and calls. */
  revokeOfflineTokens(fingerprint: string, reason: string, now: Date): void {
    const activation = this.deviceFor(fingerprint, 'staff');
    this.devices.revokeOfflineTokens(now, 'ADMIN_REQUEST', now, [activation]);
    this.raise(new events.OfflineTokensRevoked(this.data, activation, now, reason));
  }

  setOfflineToken(fingerprint: string, signed: SignedOfflineToken | null, now: Date): void {
    const activation = this.devices.find(fingerprint);
    if (activation) replaceOfflineToken(activation, signed, now);
    if (signed && signed.endsAt > (this.data.offlineUntil ?? now)) this.data.offlineUntil = signed.endsAt;
  }

  /** Hands over the offline tokens revoked since the last call. */
  pullRevocations(): OfflineRevocation[] {
    return this.devices.pullRevocations();
  }

  private deviceFor(fingerprint: string, caller: Principal | 'staff'): Activation {
    const activation = this.devices.find(fingerprint);
    if (!activation) throw new Refusal('ACTIVATION_NOT_FOUND');
    if (caller !== 'staff' && !mayHandle(caller, this.data, activation)) throw new Refusal('ACCESS_DENIED');
    return activation;
  }
}
