export const LICENSE_STATUSES = [
  'PENDING',
  'ACTIVE',
  'EXPIRED_GRACE',
  'EXPIRED_HARD',
  'SUSPENDED',
  'REVOKED',
] as const;
export type LicenseStatus = (typeof LICENSE_STATUSES)[number];
export type UsableStatus = 'ACTIVE' | 'EXPIRED_GRACE';

export interface Validity {
  /** As last stored. Only SUSPENDED and REVOKED are binding; the dates decide the others. */
  status: LicenseStatus;
  validFrom: Date;
  validUntil: Date | null;
  graceUntil: Date | null;
}

export function statusAt(license: Validity, now: Date): LicenseStatus {
  const { status } = license;
  return status === 'REVOKED' || status === 'SUSPENDED' ? status : statusByDates(license, now);
}

export function statusByDates({ validFrom, validUntil, graceUntil }: Validity, now: Date): LicenseStatus {
  if (now < validFrom) return 'PENDING';
  if (validUntil === null || now < validUntil) return 'ACTIVE';
  return graceUntil !== null && now < graceUntil ? 'EXPIRED_GRACE' : 'EXPIRED_HARD';
}

export function isUsable(status: LicenseStatus): status is UsableStatus {
  return status === 'ACTIVE' || status === 'EXPIRED_GRACE';
}

/** When time alone will change the stored status. */
export function nextTransition({ status, validFrom, validUntil, graceUntil }: Validity): Date | null {
  if (status === 'PENDING') return validFrom;
  if (status === 'ACTIVE') return validUntil;
  return status === 'EXPIRED_GRACE' ? graceUntil : null;
}
