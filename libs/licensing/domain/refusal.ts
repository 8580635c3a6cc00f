import { DomainError, type ErrorKind } from '#platform/domain';
import type { Activation } from './activation.js';
import type { LicenseStatus, UsableStatus } from './status.js';

const REFUSALS = {
  LICENSE_NOT_FOUND: ['not-found', 'No such licence was found.'],
  ACTIVATION_NOT_FOUND: ['not-found', 'This device is not activated on the licence. Validate it first.'],
  LICENSE_PENDING: ['forbidden', 'The licence has not started yet.'],
  LICENSE_EXPIRED: ['forbidden', 'The licence has expired.'],
  LICENSE_SUSPENDED: ['forbidden', 'The licence is suspended.'],
  LICENSE_REVOKED: ['forbidden', 'The licence has been revoked.'],
  ACTIVATION_DEACTIVATED: ['forbidden', 'This device was removed from the licence.'],
  ACTIVATION_LIMIT_EXCEEDED: ['forbidden', 'Every device slot is taken. Remove a device to use this one.'],
  TRANSFER_LIMIT_EXCEEDED: [
    'forbidden',
    'The licence has moved to other devices too often in the last 30 days.',
  ],
  OFFLINE_NOT_ALLOWED: ['forbidden', 'The licence allows no offline use, or only its grace is left.'],
  ACCESS_DENIED: ['forbidden', 'The licence or device belongs to someone else.'],
  ALL_LICENSES_FULL: ['conflict', 'Every session is in use. End one to use this device.'],
  INVALID_ACTIVATION_IDS: ['invalid', 'deactivateActivationIds must name active devices of this licence.'],
} as const satisfies Record<string, [ErrorKind, string]>;

export type RefusalCode = keyof typeof REFUSALS;

export const REFUSAL_CODES = Object.keys(REFUSALS) as RefusalCode[];

/** A device whose removal would make room. */
export interface Occupant {
  productId: string;
  planName: string;
  activation: Readonly<Activation>;
  isStale: boolean;
}

/** Why a device may not use a licence. */
export class Refusal extends DomainError {
  constructor(
    override readonly code: RefusalCode,
    readonly occupants?: Occupant[],
  ) {
    super(REFUSALS[code][0], code, REFUSALS[code][1]);
  }
}

/** The code is that of having no licence, which is what it comes to. */
export function withoutSeat(): Refusal {
  const message = "You have no seat on your organization's licence. Ask one of its admins.";
  return Object.assign(new Refusal('LICENSE_NOT_FOUND'), { message });
}

/** From the nearest to usable to the farthest. */
const REFUSAL_OF_STATUS: Record<Exclude<LicenseStatus, UsableStatus>, RefusalCode> = {
  PENDING: 'LICENSE_PENDING',
  SUSPENDED: 'LICENSE_SUSPENDED',
  EXPIRED_HARD: 'LICENSE_EXPIRED',
  REVOKED: 'LICENSE_REVOKED',
};

/** For a caller whose licences are in these states, none of them usable. */
export function refusalFor(statuses: LicenseStatus[]): Refusal {
  const nearest = Object.entries(REFUSAL_OF_STATUS).find(([status]) =>
    statuses.some((held) => held === status),
  );
  return new Refusal(nearest?.[1] ?? 'LICENSE_NOT_FOUND');
}
