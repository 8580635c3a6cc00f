import { plus } from '#platform/domain';

export const ACTIVATION_STATUSES = ['ACTIVE', 'INACTIVE', 'EXPIRED'] as const;
export type ActivationStatus = (typeof ACTIVATION_STATUSES)[number];

export const DEACTIVATION_REASONS = [
  'FORCE_VALIDATE',
  'USER_REQUEST',
  'ADMIN_REQUEST',
  'MEMBER_LEFT',
  'LICENSE_TRANSFERRED',
  'LICENSE_EXPIRED',
  'PLAN_CHANGED',
  'SEAT_WITHDRAWN',
] as const;
export type DeactivationReason = (typeof DEACTIVATION_REASONS)[number];

const STALE_AFTER_MINUTES = 30;

/** What a client says of itself, who is signed in there, and where it called from. */
export interface Device {
  userId: string;
  deviceFingerprint: string;
  deviceDisplayName?: string;
  clientVersion?: string;
  clientOs?: string;
  ip?: string;
}

export interface IssuedOfflineToken {
  hash: string;
  /** ISO 8601, in business time. */
  endsAt: string;
}

/** One device on one licence. While ACTIVE it holds a device slot; while its session is open, a session too. */
export interface Activation {
  id: string;
  licenseId: string;
  /** Who used it last. */
  userId: string;
  /** They hold a guest seat. It is kept here so that a heartbeat need not look. */
  isGuest: boolean;
  deviceFingerprint: string;
  deviceDisplayName: string | null;
  clientVersion: string | null;
  clientOs: string | null;
  lastIp: string | null;
  status: ActivationStatus;
  sessionOpen: boolean;
  activatedAt: Date;
  lastSeenAt: Date;
  deactivatedAt: Date | null;
  deactivatedReason: DeactivationReason | null;
  offlineToken: string | null;
  /** The current token's `exp`. */
  offlineTokenExpiresAt: Date | null;
  /** When the offline token must be looked at again; null if it need not be. */
  offlineTokenDueAt: Date | null;
  /** The current token and the replaced ones that have not ended yet: all must be revocable. */
  liveOfflineTokens: IssuedOfflineToken[];
}

export function isStale({ lastSeenAt }: Pick<Activation, 'lastSeenAt'>, now: Date): boolean {
  return lastSeenAt <= staleBy(now);
}

/** A session last heard from at this moment, or before it, is stale. */
export function staleBy(now: Date): Date {
  return plus(now, { minutes: -STALE_AFTER_MINUTES });
}

export function holdsSlot({ status }: Pick<Activation, 'status'>): boolean {
  return status === 'ACTIVE';
}

export function newActivation(id: string, licenseId: string, device: Device, now: Date): Activation {
  return {
    id,
    licenseId,
    userId: device.userId,
    isGuest: false,
    deviceFingerprint: device.deviceFingerprint,
    deviceDisplayName: device.deviceDisplayName ?? null,
    clientVersion: null,
    clientOs: null,
    lastIp: null,
    status: 'ACTIVE',
    sessionOpen: false,
    activatedAt: now,
    lastSeenAt: now,
    deactivatedAt: null,
    deactivatedReason: null,
    offlineToken: null,
    offlineTokenExpiresAt: null,
    offlineTokenDueAt: now,
    liveOfflineTokens: [],
  };
}

/** Details that a call leaves out keep their earlier values. */
export function describe(activation: Activation, device: Device): void {
  activation.deviceDisplayName = device.deviceDisplayName ?? activation.deviceDisplayName;
  activation.clientVersion = device.clientVersion ?? activation.clientVersion;
  activation.clientOs = device.clientOs ?? activation.clientOs;
  activation.lastIp = device.ip ?? activation.lastIp;
}
