import type { Principal } from '#platform/domain';
import { type Device, isStale } from './activation.js';
import type { Need } from './devices.js';
import { type LicenseState, mayHandle } from './license-state.js';
import type { License } from './license.js';
import { type Occupant, Refusal, refusalFor, withoutSeat } from './refusal.js';
import { offlineTokenEnd } from './token-lives.js';
import { isUsable } from './status.js';

export interface Request {
  fingerprint: string;
  caller: Principal;
  need: Need;
}

/** Paid licences come first, then trials and others given for nothing, then the product's free plan. */
export function rankOf({ isFree, isFallback }: LicenseState): number {
  return Number(isFree) + Number(isFallback);
}

/** The licence that should admit a device. Throws the refusal that tells the user what to do if there is none. */
export function chooseLicense(
  reachable: License[],
  { fingerprint, caller, need }: Request,
  now: Date,
): License {
  const licenses = reachable.filter((license) => license.admits(caller.userId));
  if (licenses.length === 0 && reachable.length > 0) throw withoutSeat();
  const usable = licenses.filter((license) => isUsable(license.statusAt(now)));
  if (usable.length === 0) throw refusalFor(licenses.map((license) => license.statusAt(now)));
  const suitable = usable.filter(
    ({ state }) => need === 'session' || offlineTokenEnd(state.policySnapshot, state.validUntil, now),
  );
  if (suitable.length === 0) throw new Refusal('OFFLINE_NOT_ALLOWED');

  const candidates = sortBy(suitable, (license) => [
    license.statusAt(now) === 'ACTIVE' ? 1 : 0,
    license.activationOf(fingerprint)?.status === 'ACTIVE' ? 1 : 0,
    license.state.validUntil?.getTime() ?? Number.MAX_SAFE_INTEGER,
  ]).map((license) => ({
    license,
    room: license.roomFor({ ...caller, deviceFingerprint: fingerprint }, need, now),
  }));

  for (const rank of [0, 1, 2]) {
    const tier = candidates.filter(({ license }) => rankOf(license.state) === rank);
    const chosen =
      tier.find(({ room }) => room.kind === 'free') ?? tier.find(({ room }) => room.kind === 'after-closing');
    if (chosen) return chosen.license;
  }

  const full = candidates.flatMap(({ license: { state }, room }) =>
    room.kind === 'none' ? [{ state, ...room }] : [],
  );
  const code = (['ALL_LICENSES_FULL', 'ACTIVATION_LIMIT_EXCEEDED'] as const).find((easiest) =>
    full.some(({ refusal }) => refusal === easiest),
  );
  if (!code) throw new Refusal('TRANSFER_LIMIT_EXCEEDED');
  const occupants = full.flatMap(({ state, occupants: devices }) =>
    devices
      .filter((activation) => mayHandle(caller, state, activation))
      .map((activation): Occupant => ({
        productId: state.productId,
        planName: state.policySnapshot.planName,
        activation,
        isStale: isStale(activation, now),
      })),
  );
  throw new Refusal(code, occupants);
}

/**
 * The licence that a heartbeat is about: the one the device used last. A heartbeat never moves to
 * another licence, so that the loss of a paid one is not hidden by a trial.
 */
export function licenseInUse(
  licenses: License[],
  { userId, deviceFingerprint: fingerprint }: Device,
  now: Date,
): License {
  const [license] = sortBy(
    licenses.filter((candidate) => candidate.activationOf(fingerprint)?.userId === userId),
    (candidate) => [
      candidate.activationOf(fingerprint)?.lastSeenAt.getTime() ?? 0,
      candidate.state.createdAt.getTime(),
    ],
  );
  if (!license) {
    const statuses = licenses.map((candidate) => candidate.statusAt(now));
    throw statuses.some(isUsable) ? new Refusal('ACTIVATION_NOT_FOUND') : refusalFor(statuses);
  }

  license.assertUsable(now);
  const status = license.activationOf(fingerprint)?.status;
  if (status !== 'ACTIVE')
    throw new Refusal(status === 'INACTIVE' ? 'ACTIVATION_DEACTIVATED' : 'ACTIVATION_NOT_FOUND');
  return license;
}

/** Highest scores first; a later score only breaks a tie. */
function sortBy(licenses: License[], scores: (license: License) => number[]): License[] {
  return licenses.toSorted((a, b) => {
    const theirs = scores(b);
    return (
      scores(a)
        .map((score, index) => (theirs[index] ?? 0) - score)
        .find((gap) => gap !== 0) ?? 0
    );
  });
}
