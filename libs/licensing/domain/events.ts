import { AuditedEvent, type Change } from '#platform/domain';
import type { Activation } from './activation.js';
import type { LicenseState } from './license-state.js';

export type LicenseChange = Pick<Change, 'at' | 'userId' | 'before' | 'after' | 'reason'>;

export abstract class LicenseEvent extends AuditedEvent {
  /** The licence just after the event. */
  readonly license: Readonly<LicenseState>;

  constructor(license: LicenseState, change: LicenseChange) {
    super({ userId: license.ownerId, ...change, targetType: 'license', targetId: license.id });
    this.license = { ...license };
  }
}

export type LicenseEventClass = new (license: LicenseState, change: LicenseChange) => LicenseEvent;

export class LicenseIssued extends LicenseEvent {
  readonly name = 'license.issued';
}

export class LicenseStarted extends LicenseEvent {
  readonly name = 'license.started';
}

export class LicenseGraceBegan extends LicenseEvent {
  readonly name = 'license.grace-began';
}

export class LicenseExpired extends LicenseEvent {
  readonly name = 'license.expired';
}

/** Paid time was added. */
export class LicenseRenewed extends LicenseEvent {
  readonly name = 'license.renewed';
}

/** Staff added time. */
export class LicenseExtended extends LicenseEvent {
  readonly name = 'license.extended';
}

export class LicensePlanChanged extends LicenseEvent {
  readonly name = 'license.plan-changed';
}

export class SeatAssigned extends LicenseEvent {
  readonly name = 'license.seat-assigned';
}

export class SeatWithdrawn extends LicenseEvent {
  readonly name = 'license.seat-withdrawn';
}

export class LicenseGraceChanged extends LicenseEvent {
  readonly name = 'license.grace-changed';
}

export class LicensePaused extends LicenseEvent {
  readonly name = 'license.paused';
}

export class LicenseResumed extends LicenseEvent {
  readonly name = 'license.resumed';
}

/** Paid time was taken back. */
export class LicenseShortened extends LicenseEvent {
  readonly name = 'license.shortened';
}

export class LicenseSuspended extends LicenseEvent {
  readonly name = 'license.suspended';
}

export class LicenseReinstated extends LicenseEvent {
  readonly name = 'license.reinstated';
}

export class LicenseRevoked extends LicenseEvent {
  readonly name = 'license.revoked';
}

export class LicenseOverridden extends LicenseEvent {
  readonly name = 'license.overridden';
}

export class LicenseKeyReplaced extends LicenseEvent {
  readonly name = 'license.key-replaced';
}

export class LicenseTransferred extends LicenseEvent {
  readonly name = 'license.transferred';
}

/** Filed under the device's user, who for an organization's licence is not its owner. */
export abstract class DeviceEvent extends LicenseEvent {
  constructor(
    license: LicenseState,
    { id, userId, deviceFingerprint, deviceDisplayName }: Activation,
    at: Date,
    reason?: string,
  ) {
    super(license, { at, userId, after: { activationId: id, deviceFingerprint, deviceDisplayName }, reason });
  }
}

export class DeviceActivated extends DeviceEvent {
  readonly name = 'license.device-activated';
}

export class DeviceDeactivated extends DeviceEvent {
  readonly name = 'license.device-deactivated';
}

export class OfflineGrantIssued extends DeviceEvent {
  readonly name = 'license.offline-grant-issued';
}

export class OfflineTokensRevoked extends DeviceEvent {
  readonly name = 'license.offline-tokens-revoked';
}

export class StaleSessionClosed extends DeviceEvent {
  readonly name = 'license.stale-session-closed';
}
