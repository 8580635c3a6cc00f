import { AccessDenied, InvalidInput } from '#platform/domain';

export const MEMBER_ROLES = ['owner', 'admin', 'member'] as const;
export type MemberRole = (typeof MEMBER_ROLES)[number];

export interface OrganizationDetails {
  name: string;
  countryCode: string;
  billingEmail: string | null;
  businessNumber: string | null;
}

export interface Organization extends OrganizationDetails {
  id: string;
  createdAt: Date;
  updatedAt: Date;
}

function rank(role: MemberRole): number {
  return MEMBER_ROLES.length - MEMBER_ROLES.indexOf(role);
}

export function isAtLeast(role: MemberRole, needed: MemberRole): boolean {
  return rank(role) >= rank(needed);
}

/** One may invite and remove only those of a lower role. */
export function assertOutranks(actor: MemberRole, subject: MemberRole): void {
  if (rank(actor) <= rank(subject))
    throw new AccessDenied(`An organization's ${actor} cannot invite or remove its ${subject}s.`);
}

const KOREAN_WEIGHTS = [1, 3, 7, 1, 3, 7, 1, 3, 5, 1];

/** A Korean number is checked by its last digit and written 123-45-67890. Others are kept as typed. */
export function normalBusinessNumber(typed: string, countryCode: string): string {
  if (countryCode !== 'KR') return typed;
  const number = typed.replace(/[\s.-]/g, '');
  const digits = Array.from(number, Number);
  const sum = digits.reduce((total, digit, index) => total + digit * (KOREAN_WEIGHTS[index] ?? 0), 0);
  if (!/^\d{10}$/.test(number) || (sum + Math.floor((digits[8] ?? 0) / 2)) % 10 !== 0) {
    throw InvalidInput.of(
      'businessNumber',
      'must be a Korean business registration number: ten digits, with a correct last one',
    );
  }
  return number.replace(/^(\d{3})(\d{2})/, '$1-$2-');
}
