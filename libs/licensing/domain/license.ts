import { randomUUID } from 'node:crypto';
import { AggregateRoot, Conflict, InvalidInput } from '#platform/domain';
import {
  type Activation,
  type DeactivationReason,
  type Device,
  newActivation,
  openSession,
} from './activation.js';
import { holdsSlot, type Room, roomFor } from './devices.js';
import * as events from './events.js';
import { newLicenseKey } from './license-key.js';
import type { LicenseState, Owner } from './license-state.js';
import { replaceOfflineToken, type SignedOfflineToken, takeOfflineTokens } from './offline-tokens.js';
import { endOfGrace, type Policy, type UsageCategory } from './policy.js';
import { Refusal, refusalFor } from './refusal.js';
import { isUsable, type LicenseStatus, nextTransition, statusAt, statusByDates } from './status.js';

/** A plan, ready to be licensed. */
export interface Offer {
  productId: string;
  planId: string;
  policy: Policy;
}

export interface NewLicense extends Offer, Owner {
  validFrom: Date;
  validUntil: Date | null;
  usageCategory?: UsageCategory;
  sourceOrderId?: string;
  reason?: string;
}

export interface OfflineRevocation {
  tokenHash: string;
  activationId: string;
  deviceFingerprint: string;
  reason: string;
  createdAt: Date;
}

export type Resolution = 'OK' | 'AUTO_RECOVERED';

const EVENT_ON_REACHING: Partial<Record<LicenseStatus, events.LicenseEventClass>> = {
  ACTIVE: events.LicenseStarted,
  EXPIRED_GRACE: events.LicenseGraceBegan,
  EXPIRED_HARD: events.LicenseExpired,
};

/** Every command first catches up with the time, so none depends on the expiry job having run. */
export class License extends AggregateRoot {
  private revocations: OfflineRevocation[] = [];

  /** `devices` must hold every ACTIVE activation, and that of the calling device if it has one. */
  constructor(
    private readonly data: LicenseState,
    private readonly devices: Activation[],
  ) {
    super();
  }

  static issue(details: NewLicense, now: Date): License {
    const {
      policy,
      reason,
      usageCategory = 'COMMERCIAL',
      sourceOrderId = null,
      validFrom,
      validUntil,
    } = details;
    if (validUntil !== null && validUntil <= validFrom)
      throw InvalidInput.of('validUntil', 'must be after validFrom');
    const { ownerType, ownerId, productId, planId } = details;
    const data: LicenseState = {
      ...{ ownerType, ownerId, productId, planId, usageCategory, sourceOrderId, validFrom, validUntil },
      id: randomUUID(),
      licenseKey: newLicenseKey(),
      licenseType: policy.licenseType,
      policySnapshot: policy,
      graceUntil: endOfGrace(policy, validUntil),
      status: 'PENDING',
      statusReason: null,
      nextTransitionAt: null,
      createdAt: now,
      updatedAt: now,
    };
    const license = new License(data, []);
    license.setStatus(statusAt(data, now), now);
    const after = { ...license.standing(), planCode: policy.planCode, sourceOrderId };
    license.raise(new events.LicenseIssued(data, { at: now, after, reason }));
    return license;
  }

  get state(): Readonly<LicenseState> {
    return this.data;
  }

  get activations(): readonly Readonly<Activation>[] {
    return this.devices;
  }

  statusAt(now: Date): LicenseStatus {
    return statusAt(this.data, now);
  }

  /** Stores what time has done since the last change, and raises its event. */
  catchUp(now: Date): void {
    const status = this.statusAt(now);
    const Event = EVENT_ON_REACHING[status];
    // Another instance, whose clock runs a little ahead, may have got here first: never step back.
    const due = this.data.nextTransitionAt !== null && this.data.nextTransitionAt <= now;
    if (due && Event) this.change(Event, { status }, now);
  }

  suspend(reason: string, now: Date): void {
    this.prepareChange(now);
    if (this.data.status === 'SUSPENDED')
      throw new Conflict('INVALID_LICENSE_STATE', 'The licence is already suspended.');
    this.revokeOfflineTokens(this.devices, now, 'LICENSE_SUSPENDED', now);
    this.change(events.LicenseSuspended, { status: 'SUSPENDED', statusReason: reason }, now, reason);
  }

  reinstate(reason: string, now: Date): void {
    this.prepareChange(now);
    if (this.data.status !== 'SUSPENDED')
      throw new Conflict('INVALID_LICENSE_STATE', 'The licence is not suspended.');
    this.change(
      events.LicenseReinstated,
      { status: statusByDates(this.data, now), statusReason: null },
      now,
      reason,
    );
  }

  revoke(reason: string, now: Date): void {
    this.prepareChange(now);
    for (const activation of this.devices) activation.sessionOpen = false;
    this.revokeOfflineTokens(this.devices, now, 'LICENSE_REVOKED', now);
    this.change(events.LicenseRevoked, { status: 'REVOKED', statusReason: reason }, now, reason);
  }

  extend(validUntil: Date, reason: string, now: Date): void {
    this.prepareChange(now);
    const current = this.data.validUntil;
    if (current === null) throw new Conflict('INVALID_LICENSE_STATE', 'The licence has no end to extend.');
    if (validUntil <= current) throw InvalidInput.of('validUntil', `must be after ${current.toISOString()}`);
    this.moveEnd(events.LicenseExtended, { validUntil, grace: true }, reason, now);
  }

  renew(validUntil: Date | null, reason: string, now: Date): void {
    this.prepareChange(now);
    this.moveEnd(events.LicenseRenewed, { validUntil, grace: true }, reason, now);
  }

  shorten(end: { validUntil: Date; grace: boolean }, reason: string, now: Date): void {
    this.prepareChange(now);
    this.revokeOfflineTokens(this.devices, end.validUntil, 'LICENSE_SHORTENED', now);
    this.moveEnd(events.LicenseShortened, end, reason, now);
  }

  activationOf(fingerprint: string): Readonly<Activation> | undefined {
    return this.find(fingerprint);
  }

  roomFor(fingerprint: string, now: Date): Room {
    return roomFor(fingerprint, this.devices, this.data.policySnapshot, now);
  }

  assertUsable(now: Date): void {
    this.catchUp(now);
    if (!isUsable(this.data.status)) throw refusalFor([this.data.status]);
  }

  /** Gives the device a slot, if it has none, and a session. */
  admit(device: Device, now: Date): { activation: Readonly<Activation>; resolution: Resolution } {
    this.assertUsable(now);
    const room = this.roomFor(device.deviceFingerprint, now);
    if ('occupants' in room) {
      throw new Refusal(room.kind === 'no-session' ? 'ALL_LICENSES_FULL' : 'ACTIVATION_LIMIT_EXCEEDED');
    }
    if (room.kind === 'after-closing') {
      room.stale.sessionOpen = false;
      this.raise(
        new events.StaleSessionClosed(this.data, { at: now, before: events.describeDevice(room.stale) }),
      );
    }
    const known = this.find(device.deviceFingerprint);
    const activation = known && holdsSlot(known) ? known : this.activate(device, known, now);
    openSession(activation, device, now);
    return { activation, resolution: room.kind === 'free' ? 'OK' : 'AUTO_RECOVERED' };
  }

  /** Closes the device's session; it keeps its slot. */
  release(fingerprint: string): void {
    const activation = this.find(fingerprint);
    if (!activation) throw new Refusal('ACTIVATION_NOT_FOUND');
    activation.sessionOpen = false;
  }

  removeDevice(fingerprint: string, reason: DeactivationReason, now: Date): void {
    this.catchUp(now);
    const activation = this.find(fingerprint);
    if (!activation) throw new Refusal('ACTIVATION_NOT_FOUND');
    if (holdsSlot(activation)) this.deactivate(activation, reason, now);
  }

  /** Removes all the named devices, or none if one of them is not an active device of this licence. */
  evict(activationIds: string[], now: Date): void {
    this.assertUsable(now);
    const named = this.devices.filter(
      (activation) => holdsSlot(activation) && activationIds.includes(activation.id),
    );
    if (named.length !== new Set(activationIds).size) throw new Refusal('INVALID_ACTIVATION_IDS');
    for (const activation of named) this.deactivate(activation, 'FORCE_VALIDATE', now);
  }

  setOfflineToken(fingerprint: string, signed: SignedOfflineToken | null, now: Date): void {
    const activation = this.find(fingerprint);
    if (activation) replaceOfflineToken(activation, signed, now);
  }

  /** Hands over the offline tokens revoked since the last call. */
  pullRevocations(): OfflineRevocation[] {
    return this.revocations.splice(0);
  }

  private find(fingerprint: string): Activation | undefined {
    return this.devices.find((activation) => activation.deviceFingerprint === fingerprint);
  }

  /** A device that comes back takes up its old record, so there is only ever one per device. */
  private activate(device: Device, earlier: Activation | undefined, now: Date): Activation {
    const fresh = newActivation(earlier?.id ?? randomUUID(), this.data.id, device.deviceFingerprint, now);
    fresh.deviceDisplayName = device.deviceDisplayName ?? earlier?.deviceDisplayName ?? null;
    if (!earlier) this.devices.push(fresh);
    this.raise(new events.DeviceActivated(this.data, { at: now, after: events.describeDevice(fresh) }));
    return earlier ? Object.assign(earlier, fresh) : fresh;
  }

  private deactivate(activation: Activation, reason: DeactivationReason, now: Date): void {
    const expired = reason === 'LICENSE_EXPIRED';
    activation.status = expired ? 'EXPIRED' : 'INACTIVE';
    activation.sessionOpen = false;
    activation.deactivatedAt = now;
    activation.deactivatedReason = reason;
    this.revokeOfflineTokens([activation], now, reason, now);
    if (expired) return;
    this.raise(
      new events.DeviceDeactivated(this.data, { at: now, before: events.describeDevice(activation), reason }),
    );
  }

  /** Revokes the tokens that would still work after `limit`. */
  private revokeOfflineTokens(activations: Activation[], limit: Date, reason: string, now: Date): void {
    for (const activation of activations.filter((device) => device.liveOfflineTokens.length > 0)) {
      const { id: activationId, deviceFingerprint } = activation;
      for (const { hash } of takeOfflineTokens(activation, limit, now)) {
        this.revocations.push({ tokenHash: hash, activationId, deviceFingerprint, reason, createdAt: now });
      }
    }
  }

  private prepareChange(now: Date): void {
    this.catchUp(now);
    if (this.data.status === 'REVOKED')
      throw new Conflict('INVALID_LICENSE_STATE', 'A revoked licence cannot change.');
  }

  private moveEnd(
    Event: events.LicenseEventClass,
    { validUntil, grace }: { validUntil: Date | null; grace: boolean },
    reason: string,
    now: Date,
  ): void {
    const dates = {
      validUntil,
      graceUntil: grace ? endOfGrace(this.data.policySnapshot, validUntil) : validUntil,
    };
    for (const activation of this.devices.filter(holdsSlot)) activation.offlineTokenDueAt = now;
    this.change(Event, { ...dates, status: statusAt({ ...this.data, ...dates }, now) }, now, reason);
  }

  private change(
    Event: events.LicenseEventClass,
    changes: Partial<LicenseState> & { status: LicenseStatus },
    now: Date,
    reason?: string,
  ): void {
    const before = this.standing();
    Object.assign(this.data, changes);
    this.setStatus(changes.status, now);
    this.raise(new Event(this.data, { at: now, before, after: this.standing(), reason }));
  }

  private setStatus(status: LicenseStatus, now: Date): void {
    this.data.status = status;
    this.data.nextTransitionAt = nextTransition(this.data);
    this.data.updatedAt = now;
    if (status !== 'EXPIRED_HARD') return;
    for (const activation of this.devices.filter(holdsSlot))
      this.deactivate(activation, 'LICENSE_EXPIRED', now);
  }

  private standing(): object {
    const { status, validFrom, validUntil, graceUntil } = this.data;
    return { status, validFrom, validUntil, graceUntil };
  }
}
