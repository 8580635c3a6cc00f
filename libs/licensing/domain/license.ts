import {
  AggregateRoot,
  Conflict,
  difference,
  InvalidInput,
  type Owner,
  type Principal,
} from '#platform/domain';
import { type Activation, type DeactivationReason, type Device, describe, holdsSlot } from './activation.js';
import { Devices, type Need, type OfflineRevocation, type Room } from './devices.js';
import * as events from './events.js';
import {
  type LicenseState,
  mayHandle,
  type NewLicense,
  newLicenseKey,
  newLicenseState,
} from './license-state.js';
import { replaceOfflineToken, type SignedOfflineToken } from './offline-tokens.js';
import { endOfGrace, type GraceRule, type Override } from './policy.js';
import { Refusal, refusalFor } from './refusal.js';
import { isUsable, type LicenseStatus, nextTransition, statusAt, statusByDates } from './status.js';

export type Resolution = 'OK' | 'AUTO_RECOVERED';

const EVENT_ON_REACHING: Partial<Record<LicenseStatus, events.LicenseEventClass>> = {
  ACTIVE: events.LicenseStarted,
  EXPIRED_GRACE: events.LicenseGraceBegan,
  EXPIRED_HARD: events.LicenseExpired,
};

/** Every command first catches up with the time, so none depends on the expiry job having run. */
export class License extends AggregateRoot {
  private readonly devices: Devices;

  constructor(
    private readonly data: LicenseState,
    activations: Activation[],
  ) {
    super();
    this.devices = new Devices(data, activations);
  }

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

  get state(): Readonly<LicenseState> {
    return this.data;
  }

  get activations(): readonly Readonly<Activation>[] {
    return this.devices.all;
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
    if (this.data.statusReason !== null) throw wrongState('The licence is already suspended.');
    this.devices.revokeOfflineTokens(now, 'LICENSE_SUSPENDED', now);
    this.change(events.LicenseSuspended, { status: 'SUSPENDED', statusReason: reason }, now, reason);
  }

  reinstate(reason: string, now: Date): void {
    this.prepareChange(now);
    if (this.data.statusReason === null) throw wrongState('The licence is not suspended by staff.');
    const status = this.data.isPaused ? 'SUSPENDED' : statusByDates(this.data, now);
    this.change(events.LicenseReinstated, { status, statusReason: null }, now, reason);
  }

  pause(now: Date): void {
    this.assertUsable(now);
    this.devices.revokeOfflineTokens(now, 'LICENSE_SUSPENDED', now);
    this.change(events.LicensePaused, { status: 'SUSPENDED', isPaused: true }, now);
  }

  resume(validUntil: Date, now: Date): void {
    this.prepareChange(now);
    const { policySnapshot, graceRule, statusReason } = this.data;
    const moved = validUntil.getTime() !== this.data.validUntil?.getTime();
    const dates = moved ? { validUntil, graceUntil: endOfGrace(policySnapshot, graceRule, validUntil) } : {};
    const status = statusReason === null ? statusByDates({ ...this.data, ...dates }, now) : 'SUSPENDED';
    this.change(events.LicenseResumed, { ...dates, status, isPaused: false }, now);
  }

  revoke(reason: string, now: Date): void {
    this.prepareChange(now);
    this.devices.closeSessionsBeyond(0);
    this.devices.revokeOfflineTokens(now, 'LICENSE_REVOKED', now);
    this.change(events.LicenseRevoked, { status: 'REVOKED', statusReason: reason }, now, reason);
  }

  extend(validUntil: Date, reason: string, now: Date): void {
    this.prepareChange(now);
    const current = this.data.validUntil;
    if (this.data.isPaused) throw wrongState('Its subscription is paused. Resume that first.');
    if (current === null) throw wrongState('The licence has no end to extend.');
    if (validUntil <= current) throw InvalidInput.of('validUntil', `must be after ${current.toISOString()}`);
    this.moveEnd(events.LicenseExtended, { validUntil, grace: true }, reason, now);
  }

  renew(
    { validUntil, isFree }: { validUntil: Date | null; isFree: boolean },
    reason: string,
    now: Date,
  ): void {
    this.prepareChange(now);
    this.data.isFree &&= isFree;
    this.moveEnd(events.LicenseRenewed, { validUntil, grace: true }, reason, now);
  }

  shorten(end: { validUntil: Date; grace: boolean }, reason: string, now: Date): void {
    this.prepareChange(now);
    this.devices.revokeOfflineTokens(end.validUntil, 'LICENSE_SHORTENED', now);
    this.moveEnd(events.LicenseShortened, end, reason, now);
  }

  /** A licence that is past its grace is not revived by a longer one. */
  setGraceRule(graceRule: GraceRule, now: Date): void {
    this.catchUp(now);
    this.data.graceRule = graceRule;
    if (this.data.status === 'REVOKED' || statusByDates(this.data, now) === 'EXPIRED_HARD') return;
    const graceUntil = endOfGrace(this.data.policySnapshot, graceRule, this.data.validUntil);
    if (graceUntil?.getTime() === this.data.graceUntil?.getTime()) return;
    this.change(events.LicenseGraceChanged, { graceUntil, status: this.data.status }, now);
    this.catchUp(now);
  }

  /** Sessions beyond a lower limit are closed. Which devices go is for a person to choose, so that is refused. */
  override(edit: Override, reason: string, now: Date): void {
    this.prepareChange(now);
    if (Object.values<unknown>(edit).every((value) => value === undefined))
      throw InvalidInput.of('body', 'must name a limit or the entitlements to change');
    const change = difference(this.data.policySnapshot, edit);
    if (!change) return;
    const terms = { ...this.data.policySnapshot, ...change.after };
    const excess = this.devices.active.length - terms.maxActivations;
    if (excess > 0)
      throw new Conflict('DEVICES_OVER_LIMIT', `Remove ${excess} of the licence's devices first.`, {
        excess,
      });

    Object.assign(this.data, { policySnapshot: terms, updatedAt: now });
    this.devices.closeSessionsBeyond(terms.maxConcurrentSessions);
    if ('entitlements' in change.after || 'allowOfflineDays' in change.after)
      this.devices.revokeOfflineTokens(now, 'POLICY_CHANGED', now);
    this.devices.outdateOfflineTokens(now);
    this.raise(new events.LicenseOverridden(this.data, { ...change, at: now, reason }));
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
    this.deactivate(this.devices.active, 'LICENSE_TRANSFERRED', now);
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

  roomFor(fingerprint: string, need: Need, now: Date): Room {
    return this.devices.roomFor(fingerprint, need, now);
  }

  assertUsable(now: Date): void {
    this.catchUp(now);
    if (!isUsable(this.data.status)) throw refusalFor([this.data.status]);
  }

  /** Gives the device a slot if it has none, and a session if it needs one. A shared machine passes to whoever uses it. */
  admit(device: Device, need: Need, now: Date): { activation: Readonly<Activation>; resolution: Resolution } {
    this.assertUsable(now);
    const room = this.roomFor(device.deviceFingerprint, need, now);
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

  removeDevicesOf(userId: string, now: Date): void {
    this.catchUp(now);
    this.deactivate(
      this.devices.active.filter((activation) => activation.userId === userId),
      'MEMBER_LEFT',
      now,
    );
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

  private deactivate(activations: Activation[], reason: DeactivationReason, now: Date): void {
    for (const activation of activations) {
      this.devices.deactivate(activation, reason, now);
      this.raise(new events.DeviceDeactivated(this.data, activation, now, reason));
    }
  }

  private prepareChange(now: Date): void {
    this.catchUp(now);
    if (this.data.status === 'REVOKED') throw wrongState('A revoked licence cannot change.');
  }

  private moveEnd(
    Event: events.LicenseEventClass,
    { validUntil, grace }: { validUntil: Date | null; grace: boolean },
    reason: string,
    now: Date,
  ): void {
    const dates = {
      validUntil,
      graceUntil: grace ? endOfGrace(this.data.policySnapshot, this.data.graceRule, validUntil) : validUntil,
    };
    this.devices.outdateOfflineTokens(now);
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
    for (const activation of this.devices.active) this.devices.deactivate(activation, 'LICENSE_EXPIRED', now);
  }

  private standing(): object {
    const { status, validFrom, validUntil, graceUntil } = this.data;
    return { status, validFrom, validUntil, graceUntil };
  }
}

function wrongState(message: string): Conflict {
  return new Conflict('INVALID_LICENSE_STATE', message);
}
