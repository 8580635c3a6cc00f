import { randomUUID } from 'node:crypto';
import {
  type Activation,
  type DeactivationReason,
  type Device,
  holdsSlot,
  isStale,
  newActivation,
} from './activation.js';
import { takeOfflineTokens } from './offline-tokens.js';
import type { Terms } from './policy.js';

export type Room =
  | { kind: 'free' }
  | { kind: 'after-closing'; stale: Activation }
  | { kind: 'no-session' | 'no-device-slot'; occupants: Activation[] };

export interface OfflineRevocation {
  tokenHash: string;
  activationId: string;
  deviceFingerprint: string;
  reason: string;
  createdAt: Date;
}

/** A licence's activations. Only `License` changes them. */
export class Devices {
  private readonly revocations: OfflineRevocation[] = [];

  /** `all` must hold every ACTIVE activation, and that of the calling device if it has one. */
  constructor(
    private readonly licenseId: string,
    readonly all: Activation[],
  ) {}

  get active(): Activation[] {
    return this.all.filter(holdsSlot);
  }

  find(fingerprint: string): Activation | undefined {
    return this.all.find((activation) => activation.deviceFingerprint === fingerprint);
  }

  /** Whether a device fits, and what stands in its way if not. */
  roomFor(fingerprint: string, terms: Terms, now: Date): Room {
    const devices = this.active.sort((a, b) => a.lastSeenAt.getTime() - b.lastSeenAt.getTime());
    const own = devices.find((activation) => activation.deviceFingerprint === fingerprint);
    if (!own && devices.length >= terms.maxActivations) return { kind: 'no-device-slot', occupants: devices };

    const sessions = devices.filter((activation) => activation.sessionOpen);
    if (own?.sessionOpen || sessions.length < terms.maxConcurrentSessions) return { kind: 'free' };

    const stale = sessions.find((activation) => isStale(activation, now));
    return stale ? { kind: 'after-closing', stale } : { kind: 'no-session', occupants: sessions };
  }

  /** A device that comes back takes up its old record, so there is only ever one per device. */
  activate(device: Device, now: Date): Activation {
    const earlier = this.find(device.deviceFingerprint);
    const fresh = newActivation(earlier?.id ?? randomUUID(), this.licenseId, device, now);
    if (earlier) return Object.assign(earlier, fresh);
    this.all.push(fresh);
    return fresh;
  }

  deactivate(activation: Activation, reason: DeactivationReason, now: Date): void {
    activation.status = reason === 'LICENSE_EXPIRED' ? 'EXPIRED' : 'INACTIVE';
    activation.sessionOpen = false;
    activation.deactivatedAt = now;
    activation.deactivatedReason = reason;
    this.revokeOfflineTokens(now, reason, now, [activation]);
  }

  /** Revokes the tokens that would still work after `limit`. */
  revokeOfflineTokens(limit: Date, reason: string, now: Date, activations = this.all): void {
    for (const activation of activations.filter((device) => device.liveOfflineTokens.length > 0)) {
      const { id: activationId, deviceFingerprint } = activation;
      for (const { hash } of takeOfflineTokens(activation, limit, now)) {
        this.revocations.push({ tokenHash: hash, activationId, deviceFingerprint, reason, createdAt: now });
      }
    }
  }

  pullRevocations(): OfflineRevocation[] {
    return this.revocations.splice(0);
  }
}
