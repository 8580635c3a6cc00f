import { randomUUID } from 'node:crypto';
import { plus } from '#platform/domain';
import {
  type Activation,
  type DeactivationReason,
  type Device,
  holdsSlot,
  isStale,
  newActivation,
} from './activation.js';
import { deviceLimitsOf, guestSeatsOf, hasNamedSeats, type Holder, poolLimitsOf } from './allowance.js';
import type { LicenseState } from './license-state.js';
import { takeOfflineTokens } from './offline-tokens.js';
import type { RefusalCode } from './refusal.js';

export const TRANSFER_WINDOW_DAYS = 30;

/** What the customer did themselves. A removal by staff, or by expiry, uses up no transfer. */
const COUNTED_REMOVALS: DeactivationReason[] = [
  'USER_REQUEST',
  'FORCE_VALIDATE',
  'MEMBER_LEFT',
  'SEAT_WITHDRAWN',
];

/** A running application needs a slot and a session; a machine that stays offline, only the slot. */
export type Need = 'session' | 'slot';

export type Room =
  | { kind: 'free' }
  | { kind: 'after-closing'; stale: Activation }
  /** `occupants` are the devices whose removal would help. */
  | { kind: 'none'; refusal: RefusalCode; occupants: Activation[] };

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

  /** `all` must hold every ACTIVE activation, the calling device's, and under a transfer limit those removed lately. */
  constructor(
    private readonly license: Readonly<LicenseState>,
    readonly all: Activation[],
  ) {}

  /** The longest silent first. */
  get active(): Activation[] {
    return this.all.filter(holdsSlot).sort((a, b) => a.lastSeenAt.getTime() - b.lastSeenAt.getTime());
  }

  find(fingerprint: string): Activation | undefined {
    return this.all.find((activation) => activation.deviceFingerprint === fingerprint);
  }

  roomFor(
    { userId, deviceFingerprint: fingerprint }: Pick<Device, 'userId' | 'deviceFingerprint'>,
    need: Need,
    now: Date,
  ): Room {
    const inPool = (activation: Activation): boolean =>
      !hasNamedSeats(this.license) || activation.userId === userId;
    const [devices, terms] = [this.active.filter(inPool), poolLimitsOf(this.license)];
    const own = devices.find((activation) => activation.deviceFingerprint === fingerprint);
    if (!own && devices.length >= terms.maxActivations)
      return { kind: 'none', refusal: 'ACTIVATION_LIMIT_EXCEEDED', occupants: devices };
    if (!own && !this.transferAllowed(inPool, fingerprint, now))
      return { kind: 'none', refusal: 'TRANSFER_LIMIT_EXCEEDED', occupants: [] };

    const sessions = devices.filter((activation) => activation.sessionOpen);
    if (need === 'slot' || own?.sessionOpen || sessions.length < terms.maxConcurrentSessions)
      return { kind: 'free' };
    const stale = sessions.find((activation) => isStale(activation, now));
    return stale
      ? { kind: 'after-closing', stale }
      : { kind: 'none', refusal: 'ALL_LICENSES_FULL', occupants: sessions };
  }

  /** A device that comes back takes up its old record, so there is only ever one per device. */
  activate(device: Device, now: Date): Activation {
    const earlier = this.find(device.deviceFingerprint);
    const fresh = newActivation(earlier?.id ?? randomUUID(), this.license.id, device, now);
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

  /** Nothing of the former user stays with a shared machine. */
  handOver(activation: Activation, userId: string, now: Date): void {
    this.revokeOfflineTokens(now, 'USER_CHANGED', now, [activation]);
    Object.assign(activation, { userId, deviceDisplayName: null, lastIp: null, offlineTokenDueAt: now });
    // The session was counted against the former user's seat.
    if (hasNamedSeats(this.license)) activation.sessionOpen = false;
  }

  /** Tokens that carry the other kind's entitlements are revoked. */
  setGuest(userId: string, isGuest: boolean, now: Date): void {
    const changed = this.active.filter((device) => device.userId === userId && device.isGuest !== isGuest);
    this.revokeOfflineTokens(now, 'POLICY_CHANGED', now, changed);
    for (const activation of changed) Object.assign(activation, { isGuest, offlineTokenDueAt: now });
  }

  /** The longest silent of those that `next` has no slot for. */
  beyond(next: Holder): Activation[] {
    const { maxActivations } = poolLimitsOf(next);
    return poolsOf(this.active, next).flatMap((pool) => pool.slice(0, -maxActivations));
  }

  /** Keeps, in each pool, the sessions that were heard from last. */
  closeSessionsBeyond(limit: number): void {
    const sessions = this.active.filter(({ sessionOpen }) => sessionOpen);
    for (const pool of poolsOf(sessions, this.license)) {
      for (const activation of pool.slice(0, Math.max(0, pool.length - limit)))
        activation.sessionOpen = false;
    }
  }

  /** Has each device's offline token signed anew at its next call. */
  outdateOfflineTokens(now: Date): void {
    for (const activation of this.active) activation.offlineTokenDueAt = now;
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

  /**
   * A removed device may still hold an offline token, so it is counted for 30 days more: in that
   * time a licence sees at most its slots plus its transfers in different devices.
   */
  private transferAllowed(
    inPool: (activation: Activation) => boolean,
    fingerprint: string,
    now: Date,
  ): boolean {
    const { policySnapshot: terms, transferredAt, seats } = this.license;
    if (terms.maxTransfersPer30Days === null) return true;
    const counted = this.all.filter(({ status, deactivatedAt, deactivatedReason }) => {
      if (!deactivatedAt || !deactivatedReason) return status === 'ACTIVE';
      const underThisOwner = transferredAt === null || deactivatedAt > transferredAt;
      return (
        COUNTED_REMOVALS.includes(deactivatedReason) &&
        underThisOwner &&
        now < plus(deactivatedAt, { days: TRANSFER_WINDOW_DAYS })
      );
    });
    const hasRoom = (devices: Activation[], limit: number): boolean =>
      devices.length < limit || devices.some((known) => known.deviceFingerprint === fingerprint);
    const [transfers, places] = [terms.maxTransfersPer30Days, seats + guestSeatsOf(this.license)];
    // A named seat has its own share, and passing it round brings the licence no more than all the shares.
    return (
      hasRoom(counted, deviceLimitsOf(this.license).maxActivations + transfers * places) &&
      (!hasNamedSeats(this.license) ||
        hasRoom(counted.filter(inPool), poolLimitsOf(this.license).maxActivations + transfers))
    );
  }
}

function poolsOf(activations: Activation[], holder: Holder): Activation[][] {
  if (!hasNamedSeats(holder)) return [activations];
  const pools = new Map<string, Activation[]>();
  for (const activation of activations)
    pools.set(activation.userId, [...(pools.get(activation.userId) ?? []), activation]);
  return [...pools.values()];
}
