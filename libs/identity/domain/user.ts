import type { Role } from './roles.js';

export const LANGUAGES = ['ko', 'en'] as const;
export type Language = (typeof LANGUAGES)[number];

export const DEFAULT_COUNTRY = 'KR';

/** What may be known of a user outside Identity. */
export interface User {
  id: string;
  email: string;
  name: string | null;
  phone: string | null;
  countryCode: string;
  language: Language;
  role: Role;
  createdAt: Date;
}

export function languageOf(countryCode: string): Language {
  return countryCode === 'KR' ? 'ko' : 'en';
}
