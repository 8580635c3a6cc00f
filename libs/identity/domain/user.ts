import { DomainError, type Language } from '#platform/domain';
import type { Role } from './roles.js';

export { type Language, LANGUAGES } from '#platform/domain';

export const USER_STATUSES = ['ACTIVE', 'DISABLED', 'DELETED'] as const;
export type UserStatus = (typeof USER_STATUSES)[number];

export const DEFAULT_COUNTRY = 'KR';

export const DEFAULT_PREFERENCES = {
  marketingMail: false,
  expiryReminders: true,
  newDeviceAlerts: true,
  quotaAlerts: true,
  showEmailToMembers: true,
};

/** What users may change themselves. */
export type Profile = typeof DEFAULT_PREFERENCES & {
  name: string | null;
  phone: string | null;
  countryCode: string;
  language: Language;
};

/** What may be known of a user outside Identity. */
export interface User extends Profile {
  id: string;
  email: string;
  role: Role;
  status: UserStatus;
  createdAt: Date;
}

export interface Account extends User {
  passwordHash: string | null;
  secondFactorEnabled: boolean;
  /** Goes up whenever all sign-ins are ended, which also voids those that are half done. */
  epoch: number;
  updatedAt: Date;
}

export function languageOf(countryCode: string): Language {
  return countryCode === 'KR' ? 'ko' : 'en';
}

export function assertActive({ status }: User): void {
  if (status === 'DISABLED')
    throw new DomainError(
      'forbidden',
      'ACCOUNT_DISABLED',
      'The account is disabled. Please contact the vendor.',
    );
  if (status === 'DELETED')
    throw new DomainError('unauthenticated', 'UNAUTHORIZED', 'The account has been deleted.');
}

/** The row stays, because orders and licences name its id. */
export function erased({ id }: User): Partial<Account> {
  return {
    ...DEFAULT_PREFERENCES,
    ...{
      email: `${id}@deleted.invalid`,
      name: null,
      phone: null,
      countryCode: DEFAULT_COUNTRY,
      language: 'ko',
    },
    ...{ status: 'DELETED', role: 'user', passwordHash: null, secondFactorEnabled: false },
  };
}
