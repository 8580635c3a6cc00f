import { type Currency, toMajorUnits } from './money.js';

export const LANGUAGES = ['ko', 'en'] as const;
export type Language = (typeof LANGUAGES)[number];

export function moneyIn(language: Language, amount: number, currency: Currency): string {
  return toMajorUnits(amount, currency).toLocaleString(language, { style: 'currency', currency });
}

/** It names the zone, since the reader may live in another. */
export function timeIn(language: Language, date: Date, timeZone: string): string {
  return date.toLocaleString(language, {
    ...{ year: 'numeric', month: 'long', day: 'numeric' },
    ...{ hour: '2-digit', minute: '2-digit', hourCycle: 'h23', timeZone, timeZoneName: 'short' },
  });
}
