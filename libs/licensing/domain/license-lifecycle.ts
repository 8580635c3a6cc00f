import { AggregateRoot, Conflict, InvalidInput } from '#platform/domain';
import type { Activation } from './activation.js';
import { Devices } from './devices.js';
import * as events from './events.js';
import type { LicenseState } from './license-state.js';
import { endOfGrace, type GraceRule } from './policy.js';
import { refusalFor } from './refusal.js';
import { isUsable, type LicenseStatus, nextTransition, statusAt, statusByDates } from './status.js';

const EVENT_ON_REACHING: Partial<Record<LicenseStatus, events.LicenseEventClass>> = {
  ACTIVE: events.LicenseStarted,
  EXPIRED_GRACE: events.LicenseGraceBegan,
  EXPIRED_HARD: events.LicenseExpired,
};

/**
 * The part of `License` that keeps its status and dates. Every command first catches up with the time,
 * so none depends on the expiry job having run.
 */
export abstract class LicenseLifecycle extends AggregateRoot {
  protected readonly devices: Devices;

  constructor(
    protected readonly data: LicenseState,
    activations: Activation[],
  ) {
    super();
    this.devices = new Devices(data, activations);
  }

  get state(): Readonly<LicenseState> {
    return this.data;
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
    this.data.isTrial = false;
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

  assertUsable(now: Date): void {
    this.catchUp(now);
    if (!isUsable(this.data.status)) throw refusalFor([this.data.status]);
  }

  protected prepareChange(now: Date): void {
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

  protected change(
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

  protected setStatus(status: LicenseStatus, now: Date): void {
    this.data.status = status;
    this.data.nextTransitionAt = nextTransition(this.data);
    this.data.updatedAt = now;
    if (status !== 'EXPIRED_HARD') return;
    for (const activation of this.devices.active) this.devices.deactivate(activation, 'LICENSE_EXPIRED', now);
  }

  protected standing(): object {
    const { status, validFrom, validUntil, graceUntil } = this.data;
    return { status, validFrom, validUntil, graceUntil };
  }
}

function wrongState(message: string): Conflict {
  return new Conflict('INVALID_LICENSE_STATE', message);
}
