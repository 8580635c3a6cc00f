import { type Activation, isStale } from './activation.js';
import type { Terms } from './policy.js';

export type Room =
  | { kind: 'free' }
  | { kind: 'after-closing'; stale: Activation }
  | { kind: 'no-session' | 'no-device-slot'; occupants: Activation[] };

export function holdsSlot(activation: Activation): boolean {
  return activation.status === 'ACTIVE';
}

/** Whether a device fits among a licence's activations, and what stands in its way if not. */
export function roomFor(fingerprint: string, activations: Activation[], terms: Terms, now: Date): Room {
  const devices = activations
    .filter(holdsSlot)
    .sort((a, b) => a.lastSeenAt.getTime() - b.lastSeenAt.getTime());
  const own = devices.find((activation) => activation.deviceFingerprint === fingerprint);
  if (!own && devices.length >= terms.maxActivations) return { kind: 'no-device-slot', occupants: devices };

  const sessions = devices.filter((activation) => activation.sessionOpen);
  if (own?.sessionOpen || sessions.length < terms.maxConcurrentSessions) return { kind: 'free' };

  const stale = sessions.find((activation) => isStale(activation, now));
  return stale ? { kind: 'after-closing', stale } : { kind: 'no-session', occupants: sessions };
}
